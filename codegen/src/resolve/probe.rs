//! A board's probe, from its section.

use std::time::Duration;

use super::names::unknown_name;
use crate::diagnostic::{Diagnostic, Report};
use crate::literal;
use crate::model::{KnownAnswer, Probe, ProbeRead};
use crate::syntax::{self, At, ProbeSection, RevisionEntry, time_or};

pub fn probe(
    section: &At<ProbeSection>,
    revisions: &[RevisionEntry],
    report: &mut Report,
) -> Option<Probe> {
    let reads: Vec<_> = section.reads.iter().map(|entry| read(entry, revisions, report)).collect();
    let syntax::ProbeReset { high, low, settle } = &section.reset;
    let times = [time_or(high.as_deref(), Duration::ZERO), low.time(), settle.time()];
    let [high, low, settle] = times.map(|time| report.keep(time));
    let reads = reads.into_iter().collect::<Option<_>>()?;
    Some(Probe { reset: [high?, low?, settle?], reads, span: section.span })
}

fn read(
    entry: &syntax::ProbeRead,
    revisions: &[RevisionEntry],
    report: &mut Report,
) -> Option<ProbeRead> {
    let answers = entry.answers.iter().map(|(bytes, name)| answer(bytes, name, revisions));
    let answers: Vec<_> = answers.map(|answer| report.keep(answer)).collect();
    Some(ProbeRead {
        opcode: entry.opcode.0,
        pause: report.keep(time_or(entry.pause.as_deref(), Duration::ZERO))?,
        length: entry.length.0,
        answers: answers.into_iter().collect::<Option<_>>()?,
        span: entry.opcode.span,
    })
}

fn answer(
    text: &At<String>,
    name: &At<String>,
    revisions: &[RevisionEntry],
) -> Result<KnownAnswer, Diagnostic> {
    let mut bytes = Vec::new();
    for word in text.split_whitespace() {
        match word {
            "??" => bytes.push(None),
            _ => bytes.extend(literal::bytes(word, text.span)?.into_iter().map(Some)),
        }
    }
    let ids = || revisions.iter().map(|revision| &revision.id);
    let Some(id) = ids().find(|id| id.eq_ignore_ascii_case(name)) else {
        return Err(unknown_name("revision", name, ids()));
    };
    Ok(KnownAnswer { bytes, revision: id.to_lowercase(), span: text.span })
}

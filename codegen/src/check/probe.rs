//! A board's probe only reads, and each of its answers names one revision.

use inkspec_runtime::Answer;

use crate::diagnostic::{Diagnostic, Report, Rule};
use crate::model::{Board, KnownAnswer, Probe, ProbeRead, Revision};

pub fn probe(board: &Board, probe: &Probe, report: &mut Report) {
    let mut fail = |rule: Rule, message: &str, help: &str| {
        report.add(rule.at(probe.span, message).help(help));
    };
    if board.wires.reset.is_none() {
        let help = "add the pin: a chip in deep sleep answers nothing until it is reset";
        fail(Rule::MissingKey, "there is a `probe`, but no `reset` pin", help);
    }
    if probe.reset[1..].iter().any(|time| time.is_zero()) {
        let help = "give the times that a working driver uses";
        fail(Rule::BadValue, "a probe's `low` and `settle` cannot be zero", help);
    }
    if probe.reads.is_empty() || probe.reads.iter().any(|read| read.answers.is_empty()) {
        let help = "give each of `reads` its `answers`, such as `{ FF = \"first\" }`";
        fail(Rule::MissingKey, "this probe has a read with no answers, or no reads", help);
    }
    let total: usize = probe.reads.iter().map(|read| usize::from(read.length)).sum();
    if total > Answer::MOST_BYTES {
        let help = format!("read at most {} in all", Answer::MOST_BYTES);
        fail(Rule::Limit, &format!("this probe reads {total} bytes"), &help);
    }

    let mut candidates: Vec<&Revision> = board.revisions.iter().collect();
    for (index, read) in probe.reads.iter().enumerate() {
        for revision in &candidates {
            report.keep(only_reads(read, revision));
        }
        for (at, answer) in read.answers.iter().enumerate() {
            report.keep(can_be_told(answer, read, &read.answers[..at]));
        }
        // A chip hears the later reads unless this is the last that can name it.
        let later = &probe.reads[index + 1..];
        candidates.retain(|revision| {
            !names(read, revision) || later.iter().any(|read| names(read, revision))
        });
    }
}

fn names(read: &ProbeRead, revision: &Revision) -> bool {
    read.answers.iter().any(|answer| answer.revision == revision.id)
}

/// The same opcode may turn the supplies on, or program OTP, on another revision's chip.
fn only_reads(read: &ProbeRead, revision: &Revision) -> Result<(), Diagnostic> {
    let Some(panel) = revision.panel() else { return Ok(()) };
    let mut commands = panel.controller.commands.iter();
    match commands.find(|command| command.opcode == read.opcode) {
        Some(command) if command.reply.rows.is_empty() => {
            let message = format!(
                "0x{:02X} is `{}` on the {}, which is no read",
                read.opcode, command.name, panel.controller.name
            );
            Err(Rule::BadValue
                .at(read.span, message)
                .related(revision.span, "this revision would be sent it")
                .help("choose a command that each chip either answers or lacks"))
        }
        _ => Ok(()),
    }
}

fn can_be_told(
    answer: &KnownAnswer,
    read: &ProbeRead,
    earlier: &[KnownAnswer],
) -> Result<(), Diagnostic> {
    let fail = |message: &str| Rule::BadValue.at(answer.span, message);
    if answer.bytes.iter().all(Option::is_none) {
        let help = "give at least one byte, so that an unknown panel is not taken for this one";
        return Err(fail("every reply fits this answer").help(help));
    }
    if answer.bytes.len() > read.length.into() {
        let message = format!("this answer is longer than the `length` of {}", read.length);
        return Err(fail(&message).help("read more bytes, or shorten the answer"));
    }
    match earlier.iter().find(|other| other.revision != answer.revision && other.overlaps(answer)) {
        Some(other) => Err(fail("one reply could fit the answers of two revisions")
            .related(other.span, "the other one")
            .help("add bytes until they differ")),
        None => Ok(()),
    }
}

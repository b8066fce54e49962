//! Where a trace and a panel's own driver treat the glass differently.

use std::collections::BTreeSet;
use std::fmt;

use inkspec_codegen::model::Panel;

use super::own_driver::run_own_driver;
use super::settings::{self, Settings};
use inkspec_sim::history::History;
use inkspec_sim::{Error, Trace};

/// One setting that differs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference {
    /// Which refresh, and the mode that it was held against; or the end.
    pub place: String,
    /// A command's name, `waveform`, `sleep`, `supplies` or `refresh`.
    pub subject: String,
    part: String,
    traced: String,
    own: String,
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { subject, part, traced, own, .. } = self;
        write!(f, "{subject}{part}: {traced} in the trace, and {own} in the panel's driver")
    }
}

/// A refresh of the panel's own driver.
struct Own<'a> {
    mode: &'a str,
    during: Settings,
    afterwards: Settings,
}

/// Holds each refresh of a trace against the nearest one of any of the panel's modes.
pub fn diff(panel: &Panel, trace: &Trace) -> Result<Vec<Difference>, Error> {
    let controller = &panel.controller;
    let mut candidates = Vec::new();
    for mode in &panel.modes {
        let history = History::of(panel, &run_own_driver(panel, mode, trace)?.trace());
        for refresh in &history.refreshes {
            let (during, afterwards) =
                (settings::at_refresh(controller, refresh), settings::at_end(controller, &history));
            candidates.push(Own { mode: &mode.name, during, afterwards });
        }
    }

    let history = History::of(panel, trace);
    let ending = settings::at_end(controller, &history);
    let (mut differences, mut seen, mut last_match) = (Vec::new(), Vec::new(), candidates.first());
    for (number, refresh) in (1..).zip(&history.refreshes) {
        let traced = settings::at_refresh(controller, refresh);
        last_match = candidates
            .iter()
            .min_by_key(|own| (distance(&traced, &own.during), distance(&ending, &own.afterwards)));
        if let Some(own) = last_match.filter(|_| !seen.contains(&traced)) {
            let line = refresh.line.map(|line| format!(" (line {line})")).unwrap_or_default();
            differences.extend(between(
                &format!("refresh {number}{line}, against mode `{}`", own.mode),
                &traced,
                &own.during,
            ));
            seen.push(traced);
        }
    }
    if history.refreshes.is_empty() {
        let refreshes =
            |count: &str| Settings::from([(("refresh".into(), String::new()), count.into())]);
        differences.extend(between("throughout", &refreshes("none"), &refreshes("one")));
    }
    differences.extend(
        last_match.into_iter().flat_map(|own| between("at the end", &ending, &own.afterwards)),
    );
    Ok(differences)
}

/// The differences as text, each subject with any reason that the description records for it.
pub fn report(panel: &Panel, differences: &[Difference]) -> String {
    let mut lines = Vec::new();
    for at_place in differences.chunk_by(|one, next| one.place == next.place) {
        lines.push(format!("{}:", at_place[0].place));
        for of_subject in at_place.chunk_by(|one, next| one.subject == next.subject) {
            lines.extend(of_subject.iter().map(|difference| format!("  {difference}")));
            for source in &panel.sources {
                let recorded = source
                    .differences
                    .iter()
                    .filter(|recorded| recorded.subject == of_subject[0].subject);
                lines.extend(recorded.map(|recorded| {
                    format!("    recorded for {}: {}", source.driver, recorded.reason)
                }));
            }
        }
    }
    lines.dedup();
    if lines.is_empty() { "no differences\n".into() } else { lines.join("\n") + "\n" }
}

/// The kind of refresh counts most, then how many commands differ, and then how many of their parts.
fn distance(one: &Settings, other: &Settings) -> (usize, usize, usize) {
    let differences = between("", one, other);
    let subjects: BTreeSet<&str> =
        differences.iter().map(|difference| difference.subject.as_str()).collect();
    let of_kind =
        ["waveform", "update_options"].iter().filter(|subject| subjects.contains(*subject)).count();
    (of_kind, subjects.len(), differences.len())
}

fn between(place: &str, traced: &Settings, own: &Settings) -> Vec<Difference> {
    let has_subject =
        |settings: &Settings, subject: &str| settings.keys().any(|key| key.0 == subject);
    let keys: BTreeSet<_> =
        traced.keys().chain(own.keys()).filter(|key| traced.get(*key) != own.get(*key)).collect();
    let mut differences: Vec<Difference> = Vec::new();
    for key @ (subject, part) in keys {
        // A waveform that only one side sends is one difference, and not one for each group.
        let is_one_sided =
            part.starts_with(',') && !(has_subject(traced, subject) && has_subject(own, subject));
        if is_one_sided && differences.last().is_some_and(|last| last.subject == *subject) {
            continue;
        }
        let value = |settings: &Settings| match settings.get(key) {
            Some(_) if is_one_sided => "set".to_owned(),
            Some(value) => value.clone(),
            None => "not set".to_owned(),
        };
        let part = if is_one_sided { String::new() } else { part.clone() };
        differences.push(Difference {
            place: place.into(),
            subject: subject.clone(),
            part,
            traced: value(traced),
            own: value(own),
        });
    }
    differences
}

//! Holds what `diff` finds against what a description records.

use inkspec_codegen::model::{Family, Panel, Role, Source};
use inkspec_traces::{Difference, Moment, Subject};

/// One trace of a driver, against its panel.
pub struct Compared<'a> {
    pub driver: &'a str,
    pub scenario: &'a str,
    /// From `inkspec_traces::compare`, so with the notes.
    pub differences: Vec<Difference>,
    /// What the caller found besides, as a subject and words.
    pub further: Vec<(&'static str, String)>,
}

/// Each difference that has no reason, and each reason that has no difference, so that none outlives
/// its cause. A source with no trace here is passed over.
pub fn faults(panel: &Panel, traces: &[Compared]) -> Vec<String> {
    let mut faults = Vec::new();
    for source in &panel.sources {
        let own: Vec<_> = traces.iter().filter(|trace| trace.driver == source.driver).collect();
        let mut unseen: Vec<_> = source.differences.iter().filter(|_| !own.is_empty()).collect();
        for trace in own {
            let weighty = trace.differences.iter().filter(|difference| {
                !difference.is_note || is_shared_pause(panel, traces, difference.subject)
            });
            let found = weighty.map(|one| {
                let text = format!("{:?}: {}", one.place, one.words(&panel.controller));
                (one.subject.name(&panel.controller), text)
            });
            let further = trace.further.iter().map(|(name, text)| (name.to_string(), text.clone()));
            for (subject, text) in found.chain(further) {
                let covers = |one: &inkspec_codegen::model::Difference| {
                    one.subject == subject && ["", trace.scenario].contains(&&*one.scenario)
                };
                unseen.retain(|one| !covers(one));
                if !source.differences.iter().any(covers) {
                    let place = name(panel, source);
                    faults.push(format!("{place}.{} [{subject}]: {text}", trace.scenario));
                }
            }
        }
        faults.extend(unseen.iter().map(|one| {
            format!("{}: `{}` is recorded, and does not differ", name(panel, source), one.subject)
        }));
    }
    faults
}

fn name(panel: &Panel, source: &Source) -> String {
    format!("{}, {}", panel.id, source.driver)
}

/// Whether every driver of the panel has this pause, and no shorter time is known to be enough.
/// Such a pause is kept even where `diff` only notes it.
fn is_shared_pause(panel: &Panel, traces: &[Compared], subject: Subject) -> bool {
    let is_ssd = panel.controller.family == Family::Ssd16xx;
    let has_shorter_time = match subject {
        Subject::PauseAfter(Moment::Reset) => true,
        Subject::PauseBefore(Moment::Reset) => is_ssd,
        Subject::PauseAfter(Moment::Work(opcode)) => {
            is_ssd && panel.controller.role(opcode) == Some(Role::SoftReset)
        }
        Subject::PauseBefore(_) | Subject::PauseAfter(_) => false,
        _ => return false,
    };
    let has_it = |driver: &str| {
        let own = traces.iter().filter(|trace| trace.driver == driver);
        own.flat_map(|trace| &trace.differences).any(|difference| difference.subject == subject)
    };
    !has_shorter_time && traces.iter().all(|trace| has_it(trace.driver))
}

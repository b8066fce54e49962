//! Proves that each mode shows the picture that was drawn, whatever that picture is.
//!
//! A [`scenario`] is a run of updates. The [`machine`] carries its steps out on pictures whose inks
//! are unknowns, and the [`glass`] follows a few pixels back through the wiring, RAM and the planes.
//! Where the [`verdict`] is a wrong picture, [`blame`] finds the field that mends it.

mod area;
mod blame;
mod chip;
mod glass;
mod handover;
mod machine;
mod pixel;
mod ram;
mod report;
mod response;
mod scenario;
mod stray;
mod verdict;
mod wiring;

use self::handover::Handover;
use self::machine::Shared;
use self::response::Luts;
use self::scenario::{Outcome, Scenario};
use super::findings::Findings;
use crate::diagnostic::{Rule, Span};
use crate::limits;
use crate::model::{Mode, Panel};
use crate::picture::Flaws;

/// Once one of these is broken there is no picture to speak of.
const FOUNDATIONS: &[Rule] = &[
    Rule::BadValue,
    Rule::Limit,
    Rule::DataLength,
    Rule::PanelTooLarge,
    Rule::PlaneCodes,
    Rule::OutOfRange,
    Rule::WhileAsleep,
    Rule::NoPower,
    Rule::NoWaveform,
    Rule::NoRefresh,
    Rule::Discarded,
    Rule::RamLost,
];

/// These name the cause of a wrong picture already, and lack only what becomes of it.
const CAUSES: &[Rule] = &[Rule::Window, Rule::Resolution, Rule::GateCount, Rule::ColourMode];

pub fn pictures_are_right(panel: &Panel, findings: &mut Findings) {
    if findings.has_broken(FOUNDATIONS) {
        return;
    }
    let mut shared = Shared { luts: Luts::default(), fuel: limits::PROOF_STEPS };
    let mut blamed = Vec::new();
    for mode in &panel.modes {
        match first_failure(panel, mode, &mut shared) {
            Some((scenario, Outcome { fault: Some(fault), .. })) => {
                let flaws = Flaws(fault.verdict.flaws.clone());
                let steps = mode.all_steps().into_iter().map(|step| step.span);
                let places: Vec<Span> = steps.chain([panel.span]).collect();
                if !findings.explain(CAUSES, &places, &flaws) {
                    for charge in blame::blame(&scenario, fault, &mut shared) {
                        report::report(&scenario, charge, &mut blamed, findings);
                    }
                }
            }
            Some((_, Outcome { stray: Some(stray), .. })) if !findings.has_broken(CAUSES) => {
                stray::report(&stray, findings);
            }
            _ => {}
        }
        if shared.fuel == 0 {
            let message = format!("mode `{}` has too many steps to prove its picture", mode.name);
            let error = Rule::Limit.at(mode.span, message).strict();
            return findings.add(error.help("use fewer `each_row` steps and `read` cases"));
        }
    }
}

/// The first run with a wrong picture, or failing that the first with stray pixels.
fn first_failure<'a>(
    panel: &'a Panel,
    mode: &'a Mode,
    shared: &mut Shared,
) -> Option<(Scenario<'a>, Outcome<'a>)> {
    let mut with_stray = None;
    for mut scenario in Scenario::all(panel, mode) {
        for handover in Handover::ALL {
            scenario.handover = handover;
            let outcome = scenario.play(&[], shared);
            let has_handed_over = outcome.has_handed_over;
            if outcome.fault.is_some() {
                return Some((scenario, outcome));
            } else if shared.fuel == 0 {
                return None;
            } else if outcome.stray.is_some() && with_stray.is_none() {
                with_stray = Some((scenario.clone(), outcome));
            }
            if !has_handed_over {
                break;
            }
        }
    }
    with_stray
}

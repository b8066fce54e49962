//! Proves that each mode shows the picture that was drawn, whatever that picture is.
//!
//! A [`scenario`] is a run of updates. The [`machine`] carries its steps out on pictures whose inks
//! are unknowns, and the [`glass`] follows a few pixels back through the wiring, RAM and the planes.
//! Where the [`verdict`] is a wrong picture, [`blame`] finds the field that mends it.

mod area;
mod blame;
mod chip;
mod glass;
mod machine;
mod pixel;
mod ram;
mod registers;
mod report;
mod response;
mod scenario;
mod verdict;
mod wiring;

use self::machine::{Handover, Shared};
use self::response::Luts;
use self::scenario::{Fault, Scenario};
use super::findings::Findings;
use crate::diagnostic::{Diagnostic, Rule, Span};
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
        if let Some((scenario, fault)) = first_fault(panel, mode, &mut shared) {
            let flaws = Flaws(fault.verdict.flaws.clone());
            let steps = mode.all_steps().into_iter().map(|step| step.span);
            let places: Vec<Span> = steps.chain([panel.span]).collect();
            if !findings.explain(CAUSES, &places, &flaws) {
                for charge in blame::blame(&scenario, fault, &mut shared) {
                    report::report(&scenario, charge, &mut blamed, findings);
                }
            }
        }
        if shared.fuel == 0 {
            let message = format!("mode `{}` has too many steps to prove its picture", mode.name);
            let error = Diagnostic::new(Rule::Limit, mode.span, message).strict();
            return findings.add(error.help("use fewer `each_row` steps and `read` cases"));
        }
    }
}

fn first_fault<'a>(
    panel: &'a Panel,
    mode: &'a Mode,
    shared: &mut Shared,
) -> Option<(Scenario<'a>, Fault<'a>)> {
    for mut scenario in Scenario::all(panel, mode) {
        for handover in [Handover::Neither, Handover::Swap, Handover::Copy] {
            scenario.handover = handover;
            let outcome = scenario.play(&[], shared);
            if let Some(fault) = outcome.fault {
                return Some((scenario, fault));
            } else if shared.fuel == 0 {
                return None;
            } else if !outcome.has_handed_over {
                break;
            }
        }
    }
    None
}

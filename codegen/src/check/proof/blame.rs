//! Finding the fields that make a picture wrong, by trying other values for them.

use std::cmp::Reverse;

use super::chip::Trial;
use super::glass::BadRam;
use super::machine::Shared;
use super::scenario::{Fault, Scenario};
use super::verdict::vagueness;
use crate::model::{FieldRole, ModeKind};
use crate::picture::Flaw;

/// The fields that bear on a picture and not on its window, with the codes to try for each.
const SUSPECTS: &[(FieldRole, &[u64])] = &[
    (FieldRole::TwoDataLines, &[0]),
    (FieldRole::GatesBackward, &[0, 1]),
    (FieldRole::InterlacedGates, &[0, 1]),
    (FieldRole::SwappedGates, &[0, 1]),
    (FieldRole::GatesForward, &[0, 1]),
    (FieldRole::SourcesForward, &[0, 1]),
    (FieldRole::SkipsSources, &[0, 1]),
    (FieldRole::SecondMode, &[0, 1]),
    (FieldRole::TwoInks, &[0, 1]),
    (FieldRole::Polarity, &[1, 0, 3, 2]),
    (FieldRole::FirstRamUse, &[0, 8]),
    (FieldRole::SecondRamUse, &[0, 8, 4]),
    (FieldRole::NewIsConstant, &[0]),
    (FieldRole::OldIsConstant, &[0]),
    (FieldRole::NewIsInverted, &[0, 1]),
    (FieldRole::OldIsInverted, &[0, 1]),
];

/// Some flaws, and the change that mends them if there is one.
pub struct Charge<'a> {
    pub fault: Fault<'a>,
    pub remedy: Option<Trial>,
}

/// Shares the flaws of a fault out among their causes.
pub fn blame<'a>(
    scenario: &Scenario<'a>,
    fault: Fault<'a>,
    shared: &mut Shared,
) -> Vec<Charge<'a>> {
    let (mut charges, mut trials, mut next) = (Vec::new(), Vec::new(), Some(fault));
    while let Some(mut fault) = next.take() {
        let mut best: Option<(Trial, Option<Fault>)> = None;
        for trial in candidates(scenario, &fault) {
            let rest = scenario.play(&[&trials[..], &[trial]].concat(), shared).fault;
            let to_beat = best.as_ref().map_or(Some(&fault), |best| best.1.as_ref());
            if is_progress(trial, &fault, rest.as_ref())
                && weight(rest.as_ref()) < weight(to_beat)
                && shared.fuel > 0
            {
                best = Some((trial, rest));
            }
        }
        let remedy = best.as_ref().map(|best| best.0);
        next = best.and_then(|best| best.1);
        if let Some(rest) = &next {
            let is_left =
                |flaw: &Flaw| rest.update == fault.update && rest.verdict.flaws.contains(flaw);
            fault.verdict.flaws.retain(|flaw| !is_left(flaw));
        }
        trials.extend(remedy);
        charges.push(Charge { fault, remedy });
    }
    charges
}

/// Whether a change mends something, and does not just give the fault another form.
fn is_progress(trial: Trial, fault: &Fault, rest: Option<&Fault>) -> bool {
    let Some(rest) = rest else { return true };
    let adds_none = rest.verdict.flaws.iter().all(|flaw| fault.verdict.flaws.contains(flaw));
    // A setting such as a bypass hides other flaws, which show once it is back to normal.
    let registers = fault.refresh.as_ref().map(|refresh| &refresh.registers);
    let is_normal = registers.and_then(|it| it.field(trial.field)?.1.default) == Some(trial.code);
    !has_wrong_content(fault) && (adds_none || is_normal)
}

/// A fault is the graver the sooner it comes, and the more that it may hide.
fn weight(fault: Option<&Fault>) -> Option<(Reverse<usize>, usize)> {
    fault.map(|it| (Reverse(it.update), it.verdict.flaws.iter().map(vagueness).sum()))
}

/// Whether all that is wrong is what the steps have put in RAM.
fn has_wrong_content(fault: &Fault) -> bool {
    let is_bad = matches!(fault.verdict.bad_ram, Some(BadRam::Unwritten(_) | BadRam::Outdated));
    is_bad && fault.verdict.flaws.iter().all(|flaw| vagueness(flaw) > 1)
}

/// The changes that are worth a try. Those to fields that a step sets come first.
fn candidates(scenario: &Scenario, fault: &Fault) -> Vec<Trial> {
    let Some(registers) = fault.refresh.as_ref().map(|it| &it.registers) else { return Vec::new() };
    let scan = scenario.panel.glass.scan.unwrap_or_default();
    let (gate, source) = ([scan.first_gate.into()], [scan.first_source.into()]);
    let starts = [(FieldRole::FirstGate, &gate[..]), (FieldRole::FirstSource, &source)];
    let is_garbled = fault.verdict.bad_ram == Some(BadRam::Garbled);
    let is_partial = scenario.mode.kind == ModeKind::Partial;
    let is_stale = fault.verdict.flaws == [Flaw::Stale];

    let mut trials = Vec::new();
    for (field, codes) in SUSPECTS.iter().copied().chain(starts) {
        let Some(present) = registers.code(field) else { continue };
        let is_normal = registers.field(field).and_then(|(_, it)| it.default) == Some(present);
        for code in codes.iter().copied().filter(|code| *code != present) {
            let hides = match field {
                _ if is_garbled => field != FieldRole::TwoDataLines,
                FieldRole::SecondMode => is_partial && code == 0 || !is_partial && code == 1,
                FieldRole::TwoInks => (code == 1) != (scenario.mode.inks.len() != 3),
                // To ignore a RAM would only hide that the wrong thing is in it.
                FieldRole::Polarity | FieldRole::FirstRamUse | FieldRole::SecondRamUse
                    if has_wrong_content(fault) =>
                {
                    true
                }
                FieldRole::Polarity => is_stale && is_normal && code ^ present != 1,
                FieldRole::FirstRamUse | FieldRole::SecondRamUse => is_stale && is_normal,
                _ => false,
            };
            let chips =
                [0b11, 1 << registers.chip].into_iter().take(scenario.panel.chips.len().max(1));
            trials.extend(chips.filter(|_| !hides).map(|chips| Trial { field, code, chips }));
        }
    }
    trials.sort_by_key(|trial| registers.setter(trial.field).is_none());
    trials
}

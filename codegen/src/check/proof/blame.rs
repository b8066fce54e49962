//! Finding the fields that make a picture wrong, by trying other values for them.

use std::cmp::Reverse;

use super::glass::BadRam;
use super::machine::Shared;
use super::registers::Trial;
use super::scenario::{Fault, Scenario};
use super::verdict::vagueness;
use crate::model::{ModeKind, Role};
use crate::picture::Flaw;

/// The fields that bear on a picture and not on its window, with the codes to try for each.
const SUSPECTS: &[(Role, &str, &[u64])] = &[
    (Role::DualSpi, "dual", &[0]),
    (Role::GateScan, "tb", &[0, 1]),
    (Role::GateScan, "sm", &[0, 1]),
    (Role::GateScan, "gd", &[0, 1]),
    (Role::PanelSetting, "ud", &[0, 1]),
    (Role::PanelSetting, "shl", &[0, 1]),
    (Role::RamOptions, "source_shift", &[0, 1]),
    (Role::UpdateOptions, "mode2", &[0, 1]),
    (Role::PanelSetting, "black_white", &[0, 1]),
    (Role::DataInterval, "ddx", &[1, 0, 3, 2]),
    (Role::RamOptions, "ram1", &[0, 8]),
    (Role::RamOptions, "ram2", &[0, 8, 4]),
    (Role::RamOptions, "bypass_new", &[0]),
    (Role::RamOptions, "bypass_old", &[0]),
    (Role::RamOptions, "invert_new", &[0, 1]),
    (Role::RamOptions, "invert_old", &[0, 1]),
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
    let is_normal =
        registers.and_then(|it| it.default(trial.role, trial.field)) == Some(trial.code);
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
    let starts = [
        (Role::GateStart, "gate", &gate[..]),
        (Role::StartPosition, "gate", &gate),
        (Role::StartPosition, "source", &source),
    ];
    let is_garbled = fault.verdict.bad_ram == Some(BadRam::Garbled);
    let is_partial = scenario.mode.kind == ModeKind::Partial;
    let is_stale = fault.verdict.flaws == [Flaw::Stale];

    let mut trials = Vec::new();
    for (role, field, codes) in SUSPECTS.iter().copied().chain(starts) {
        let Some(present) = registers.code(role, field) else { continue };
        let is_normal = registers.default(role, field) == Some(present);
        for code in codes.iter().copied().filter(|code| *code != present) {
            let hides = match field {
                _ if is_garbled => field != "dual",
                "mode2" => is_partial && code == 0 || !is_partial && code == 1,
                "black_white" => (code == 1) != (scenario.mode.inks.len() != 3),
                // To ignore a RAM would only hide that the wrong thing is in it.
                "ddx" | "ram1" | "ram2" if has_wrong_content(fault) => true,
                "ddx" => is_stale && is_normal && code ^ present != 1,
                "ram1" | "ram2" => is_stale && is_normal,
                _ => false,
            };
            let chips =
                [0b11, 1 << registers.chip].into_iter().take(scenario.panel.chips.len().max(1));
            trials.extend(chips.filter(|_| !hides).map(|chips| Trial { role, field, code, chips }));
        }
    }
    trials.sort_by_key(|trial| registers.written(trial.role).is_none());
    trials
}

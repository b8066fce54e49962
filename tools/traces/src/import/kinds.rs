//! What kind each refresh of a trace is, and which of them become modes.

use std::collections::BTreeMap;

use inkspec_codegen::model::{Ink, Role};
use inkspec_sim::Event;
use inkspec_sim::history::{ChipState, Origin};

use super::request::GREYS;
use super::study::Study;
use super::windows::{Usage, Window};
use crate::settings::{Settings, covers_panel, is_addressing};

/// Each run becomes a mode, and a person has to read them.
const MOST_RUNS: usize = 8;
/// No glass works at this many °C, so a driver that claims them is after a shorter waveform.
const LEAST_PRETENDED: i8 = 60;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Full,
    Fast,
    Grey,
    Partial,
}

/// One refresh of each kind and settings.
pub fn choose(
    study: &Study,
    keys: &[(Kind, &Settings)],
    is_early: impl Fn(usize) -> bool,
    notes: &mut Vec<String>,
) -> Vec<usize> {
    let sent = |index: usize| -> BTreeMap<u8, &Vec<u8>> {
        let registers = study.chip(index).registers.iter();
        let settings = registers.filter(|(opcode, it)| {
            it.origin == Origin::Host && !is_addressing(study.probe.controller.role(**opcode))
        });
        settings.map(|(opcode, register)| (*opcode, &register.data)).collect()
    };
    // A recording that starts late shows only some of its first update's settings.
    let is_cut = |early: usize| {
        let has_more = |later: usize| {
            let (few, all) = (sent(early), sent(later));
            few.len() < all.len() && few.iter().all(|(opcode, data)| all.get(opcode) == Some(data))
        };
        let is_alike = |later: &usize| keys[*later].0 == keys[early].0 && !is_early(*later);
        is_early(early) && (early..keys.len()).filter(is_alike).any(has_more)
    };
    let (cut, whole): (Vec<usize>, Vec<usize>) = (0..keys.len()).partition(|index| is_cut(*index));
    if !cut.is_empty() {
        notes.push("The trace seems to start partway through an update. That one is left out, since a later one has all its settings and more.".into());
    }
    let best = study.layout.refresh;
    let main = whole
        .iter()
        .copied()
        .min_by_key(|index| (keys[*index].0, *index != best, is_early(*index)));
    let main = main.unwrap_or(best);
    // Of two updates that are alike, take one that is recorded from its reset on.
    let later = whole
        .iter()
        .copied()
        .find(|index| is_early(main) && !is_early(*index) && keys[*index] == keys[main]);
    let mut chosen = vec![later.unwrap_or(main)];
    let is_grey = |index: &usize| *index == best && keys[best].0 == Kind::Grey;
    for index in whole.iter().copied().filter(is_grey).chain(whole.iter().rev().copied()) {
        if chosen.iter().all(|other| keys[*other] != keys[index]) {
            chosen.push(index);
        }
    }
    let (count, kinds) = (keys.len() as u64 + study.history.omitted, chosen.len());
    if kinds > MOST_RUNS || study.history.omitted > 0 {
        notes.push(format!("Of the first {} refreshes, {kinds} differ. Only the first and the latest become modes, {MOST_RUNS} at most.", keys.len()));
    } else if whole.len() > kinds {
        notes.push(format!(
            "The trace has {count} refreshes. Those that repeat another's settings add no mode."
        ));
    }
    chosen.truncate(MOST_RUNS);
    chosen
}

pub fn kind(
    study: &Study,
    index: usize,
    usages: &[Usage],
    profiles: &[Settings],
    has_twin: bool,
) -> Kind {
    let (probe, refresh, chip) = (&study.probe, &study.history.refreshes[index], study.chip(index));
    // A waveform that seems to drive nothing has been misread, and says nothing.
    let drives = |chip: &&ChipState| chip.inks.iter().any(Option::is_some);
    let is_differential = refresh.chips.iter().filter(drives).any(|chip| chip.differential);
    if !probe.chips.is_empty() {
        // A known panel's steps fill the chips, and it may have none for a partial mode.
        let can_patch = probe.mode("partial").is_some() || !has_twin;
        let is_patch = can_patch && follows_a_patch(study, index);
        return if is_differential || is_patch { Kind::Partial } else { Kind::Full };
    }
    let has_greys = GREYS.iter().all(|ink| chip.inks.contains(&Some(*ink)));
    // The user's word counts where the simulator finds the greys nowhere.
    let is_asked_for =
        study.inks.contains(&Ink::Dark) && profiles[index] == profiles[study.layout.refresh];
    let has_window = |usage: &Usage| usage.at_refresh.is_some() || usage.with_refresh.is_some();
    let usage = &usages[index];
    let is_confined = has_window(usage) && !usages[..index].iter().all(has_window);
    let in_patch = Window::new(probe, usage.at_refresh.as_ref()).is_some_and(|it| it.is_patch())
        || usage.with_refresh.is_some_and(|size| !covers_panel(probe, size));
    if probe.inks.len() == 2 && (has_greys || is_asked_for) {
        Kind::Grey
    } else if is_differential || is_confined || in_patch || follows_a_patch(study, index) {
        Kind::Partial
    } else if study
        .forced_temperature(index)
        .is_some_and(|(_, degrees)| degrees as i8 >= LEAST_PRETENDED)
    {
        Kind::Fast
    } else {
        Kind::Full
    }
}

/// A refresh after a small write is a partial one, whatever its waveform seems to do.
fn follows_a_patch(study: &Study, index: usize) -> bool {
    let (probe, refreshes) = (&study.probe, &study.history.refreshes);
    let start = index.checked_sub(1).map_or(0, |before| refreshes[before].position);
    let mut writes =
        study.trace.events()[start..refreshes[index].position].iter().rev().filter_map(|event| {
            let Event::Command { opcode, data } = event else { return None };
            let role = probe.controller.role(*opcode)?;
            let is_pattern = matches!(role, Role::FillRam1 | Role::FillRam2);
            (!data.is_empty() && !is_pattern).then_some((role.ram()?, data.len()))
        });
    let Some((ram, last)) = writes.next() else { return false };
    // A driver may send a plane in rows or in pages, after clearing all of it.
    let sizes = writes.filter(|write| write.0 == ram).map(|write| write.1);
    let width = probe.chips.first().map_or(probe.width.into(), |chip| chip.columns.len());
    let plane = width * usize::from(probe.height) * study.chip(index).rams[ram].bits() / 8;
    last + sizes.take_while(|size| *size < plane).sum::<usize>() < plane * 3 / 4
}

//! What kind each refresh of a trace is, and which of them become modes.

use std::collections::BTreeMap;

use inkspec_codegen::model::{Ink, Role};
use inkspec_sim::history::{ChipState, Origin};

use super::items;
use super::replay::Replay;
use super::request::GREYS;
use super::windows::{Window, WindowUse};
use crate::settings::{Settings, covers_panel, is_addressing};

/// A person has to read them.
const MOST_MODES: usize = 8;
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
    replay: &Replay,
    keys: &[(Kind, &Settings)],
    is_early: impl Fn(usize) -> bool,
    notes: &mut Vec<String>,
) -> Vec<usize> {
    let sent = |index: usize| -> BTreeMap<u8, &Vec<u8>> {
        let registers = replay.chip(index).registers.iter();
        let settings = registers.filter(|(opcode, it)| {
            it.origin == Origin::Host && !is_addressing(replay.panel.controller.role(**opcode))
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
    let best = replay.layout.refresh;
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
    let (count, kinds) = (keys.len() as u64 + replay.history.omitted, chosen.len());
    if kinds > MOST_MODES || replay.history.omitted > 0 {
        notes.push(format!("Of the first {} refreshes, {kinds} differ. Only the first and the latest become modes, {MOST_MODES} at most.", keys.len()));
    } else if whole.len() > kinds {
        notes.push(format!(
            "The trace has {count} refreshes. Those that repeat another's settings add no mode."
        ));
    }
    chosen.truncate(MOST_MODES);
    chosen
}

pub fn kind(replay: &Replay, index: usize, profiles: &[Settings], has_parent: bool) -> Kind {
    let (panel, refresh, chip) =
        (&replay.panel, &replay.history.refreshes[index], replay.chip(index));
    // A waveform that seems to drive nothing has been misread, and says nothing.
    let drives = |chip: &&ChipState| chip.inks.iter().any(Option::is_some);
    let is_differential = refresh.chips.iter().filter(drives).any(|chip| chip.differential);
    if !panel.chips.is_empty() {
        // A known panel's steps fill the chips, and it may have none for a partial mode.
        let can_patch = panel.mode("partial").is_some() || !has_parent;
        let is_patch = can_patch && follows_a_patch(replay, index);
        return if is_differential || is_patch { Kind::Partial } else { Kind::Full };
    }
    let has_greys = GREYS.iter().all(|ink| chip.inks.contains(&Some(*ink)));
    // The user's word counts where the simulator finds the greys nowhere.
    let is_asked_for =
        replay.inks.contains(&Ink::Dark) && profiles[index] == profiles[replay.layout.refresh];
    let has_window = |usage: &WindowUse| usage.at_refresh.is_some() || usage.with_refresh.is_some();
    let usage = &replay.windows[index];
    let is_confined = has_window(usage) && !replay.windows[..index].iter().all(has_window);
    let in_patch = Window::new(panel, usage.at_refresh.as_ref()).is_some_and(|it| it.is_patch())
        || usage.with_refresh.is_some_and(|size| !covers_panel(panel, size));
    if panel.inks.len() == 2 && (has_greys || is_asked_for) {
        Kind::Grey
    } else if is_differential || is_confined || in_patch || follows_a_patch(replay, index) {
        Kind::Partial
    } else if replay
        .forced_temperature(index)
        .is_some_and(|(_, degrees)| degrees as i8 >= LEAST_PRETENDED)
    {
        Kind::Fast
    } else {
        Kind::Full
    }
}

/// A refresh after a small write is a partial one, whatever its waveform seems to do.
fn follows_a_patch(replay: &Replay, index: usize) -> bool {
    let (panel, refreshes) = (&replay.panel, &replay.history.refreshes);
    let start = index.checked_sub(1).map_or(0, |before| refreshes[before].position);
    let events = replay.trace.events()[start..refreshes[index].position].iter().rev();
    let mut writes = events.filter_map(|event| {
        let (command, data) = items::command(&panel.controller, event)?;
        let role = command.role.filter(|role| !matches!(role, Role::FillRam1 | Role::FillRam2))?;
        (!data.is_empty()).then_some((role.ram()?, data.len()))
    });
    let Some((ram, last)) = writes.next() else { return false };
    // A driver may send a plane in rows or in pages, after clearing all of it.
    let sizes = writes.filter(|write| write.0 == ram).map(|write| write.1);
    let plane =
        panel.chip_width() * usize::from(panel.height) * replay.chip(index).rams[ram].bits() / 8;
    last + sizes.take_while(|size| *size < plane).sum::<usize>() < plane * 3 / 4
}

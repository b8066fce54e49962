//! The different refreshes of a trace, each with the steps that lead to it.

use inkspec_codegen::model::{FieldRole, OWN_WINDOW, Panel, Role};
use inkspec_sim::history::{Origin, Refresh};

use super::items::{self, Item};
use super::kinds::{Kind, choose, kind};
use super::replay::Replay;
use super::script::ScriptEditor;
use super::windows::WindowUse;
use crate::settings::{self, Settings};

#[derive(Clone)]
pub struct TracedMode {
    /// Which refresh of the trace it is.
    pub index: usize,
    pub kind: Kind,
    pub wake: Vec<Item>,
    pub refresh: Vec<Item>,
    pub window: WindowUse,
    /// The ending follows a refresh like this one, so it is this mode's own.
    pub ends_trace: bool,
}

pub struct TracedModes {
    /// The full refresh first, and then the latest.
    pub modes: Vec<TracedMode>,
    /// What turns the panel off after a refresh.
    pub ending: Vec<Item>,
}

pub fn find(replay: &Replay, has_parent: bool, notes: &mut Vec<String>) -> TracedModes {
    let (panel, refreshes) = (&replay.panel, &replay.history.refreshes);
    let editor = ScriptEditor(panel);
    let (positions, items): (Vec<usize>, Vec<Item>) =
        items::items(panel, replay.trace.events()).into_iter().unzip();
    let start_of = |index: usize| {
        let start = positions.partition_point(|position| *position <= refreshes[index].position);
        // A data stop may start the refresh that the driver goes on to ask for.
        let is_asked_for = start > 0
            && editor.role(&items[start - 1]) == Some(Role::DataStop)
            && items.get(start).is_some_and(|next| editor.refreshes(next));
        start + usize::from(is_asked_for)
    };
    let end_of = |index: usize| start_of(index) + waiting(&editor, &items[start_of(index)..]);

    let profiles: Vec<Settings> =
        refreshes.iter().map(|refresh| settings::at_refresh(&panel.controller, refresh)).collect();
    let keys: Vec<_> = (0..refreshes.len())
        .map(|index| (kind(replay, index, &profiles, has_parent), &profiles[index]))
        .collect();
    let first_reset =
        items.iter().position(|item| matches!(item, Item::Reset { .. }) || editor.sleeps(item));
    let is_early = |index: usize| first_reset.is_some_and(|reset| start_of(index) <= reset);
    let chosen = choose(replay, &keys, is_early, notes);

    // A recording may stop before its last update does.
    let ending_of = |index: usize| {
        let next = if index + 1 < refreshes.len() { start_of(index + 1) } else { items.len() };
        editor.ending(&items[end_of(index).min(next)..next])
    };
    let last = refreshes.len() - 1;
    let turns_off = |item: &Item| editor.asserts_busy(item) || editor.sleeps(item);
    let sleeps = |index: &usize| ending_of(*index).iter().any(|item| editor.sleeps(item));
    let ended = if ending_of(last).iter().any(turns_off) {
        last
    } else {
        (0..last).rfind(sleeps).unwrap_or(last)
    };
    if ended != last {
        notes.push("The trace stops before its last update ends, so the sleep sequence is that of an earlier one.".into());
    }

    let traced = |index: usize| {
        let (mut wake, mut refresh) = editor.lead_up(&items[..start_of(index)]);
        wake.extend(carried_over(panel, &refreshes[index], &[&wake[..], &refresh].concat()));
        refresh.extend_from_slice(&items[start_of(index)..end_of(index)]);
        refresh.iter_mut().for_each(|item| widen(panel, item));
        if ignores_host_waveform(panel, &refreshes[index]) {
            let is_used = |item: &Item| editor.role(item) != Some(Role::Waveform);
            wake.retain(is_used);
            refresh.retain(is_used);
        }
        let (kind, ends_trace) = (keys[index].0, profiles[ended] == profiles[index]);
        let mut window = replay.windows[index].clone();
        if kind == Kind::Partial {
            window.carry_with_all_pixels(panel);
        }
        TracedMode { index, kind, wake, refresh, window, ends_trace }
    };
    let mut modes: Vec<TracedMode> = chosen.into_iter().map(traced).collect();
    borrow_full(replay, &mut modes, notes);
    TracedModes { modes, ending: ending_of(ended) }
}

/// Every panel has a full mode, so a trace with no such refresh lends it another.
fn borrow_full(replay: &Replay, modes: &mut Vec<TracedMode>, notes: &mut Vec<String>) {
    let is_differential = replay.chip(modes[0].index).differential && replay.panel.chips.is_empty();
    let note = match modes[0].kind {
        Kind::Grey => {
            "The trace has no black-and-white refresh, so `full` runs the four-grey one with two of its levels."
        }
        Kind::Partial if is_differential => {
            "The trace has no full refresh, so `full` runs its partial one on every pixel. Record a full refresh too, for the glass needs one now and then."
        }
        _ => {
            modes[0].kind = Kind::Full;
            return;
        }
    };
    notes.push(note.into());
    modes.insert(0, TracedMode { kind: Kind::Full, ..modes[0].clone() });
}

/// Gives a refresh with a window of its own the whole panel's, which its step then writes as variables.
fn widen(panel: &Panel, item: &mut Item) {
    let Item::Send(opcode, data) = item else { return };
    let Some(command) = panel.controller.command(*opcode) else { return };
    if command.refreshes_window(data) {
        for (role, variable) in OWN_WINDOW {
            let value = panel.whole_window().get(variable).into();
            command.layout.field_for(role).into_iter().for_each(|field| field.insert(value, data));
        }
    }
}

/// Some drivers send the tables of their partial mode, and then choose OTP after all.
fn ignores_host_waveform(panel: &Panel, refresh: &Refresh) -> bool {
    panel.controller.field_of_chip(FieldRole::HostLut, 0).is_some()
        && refresh.chips.iter().all(|chip| !chip.host_waveform)
}

/// How many of the items after a refresh's start belong to the wait for it.
fn waiting(editor: &ScriptEditor, items: &[Item]) -> usize {
    let is_aside = |item: &&Item| {
        let is_bare = matches!(item, Item::Send(_, data) if data.is_empty());
        is_bare && !editor.asserts_busy(item) && editor.role(item) != Some(Role::DeepSleep)
    };
    let asides = items.iter().take_while(is_aside).count();
    let timing = items[asides..]
        .iter()
        .take_while(|item| matches!(item, Item::Delay(_) | Item::Wait | Item::WaitBusy));
    let length = timing.clone().count();
    asides + timing.into_iter().position(|item| *item == Item::Wait).map_or(length, |wait| wait + 1)
}

/// Geometry that the vendor counts on outlasting a reset pulse. It would not outlast deep sleep.
fn carried_over(panel: &Panel, refresh: &Refresh, items: &[Item]) -> Vec<Item> {
    let carried = [Role::GateScan, Role::RamOptions].into_iter().filter_map(|role| {
        let opcode = panel.controller.command_for(role)?.opcode;
        let register = refresh.chips.first()?.registers.get(&opcode)?;
        let is_sent =
            items.iter().any(|item| matches!(item, Item::Send(sent, _) if *sent == opcode));
        (register.origin == Origin::Host && !is_sent)
            .then(|| Item::Send(opcode, register.data.clone()))
    });
    carried.collect()
}

//! The different refreshes of a trace, each with the steps that lead to it.

use inkspec_codegen::model::{Panel, Role};

use super::script::{self, Editor, Item};
use crate::settings::{self, writes_pixels};
use inkspec_sim::history::{History, Origin, Refresh};
use inkspec_sim::{Event, Trace};

/// Each run becomes a mode, and a person has to read them.
const MOST_RUNS: usize = 8;

pub struct Run {
    pub wake: Vec<Item>,
    pub refresh: Vec<Item>,
    pub is_partial: bool,
    /// The trace's last refresh is of this kind, so the trace's ending is this run's own.
    pub ends_trace: bool,
}

/// The runs, the full refresh first and then the latest; and what follows the last refresh.
pub fn find(
    probe: &Panel,
    trace: &Trace,
    history: &History,
    showing: Option<usize>,
) -> (Vec<Run>, Vec<Item>) {
    let editor = Editor(&probe.controller);
    let (positions, items): (Vec<usize>, Vec<Item>) =
        script::items(&probe.controller, trace.events()).into_iter().unzip();
    let refreshes = &history.refreshes;
    let start_of = |index: usize| {
        let start = positions.partition_point(|position| *position <= refreshes[index].position);
        // A data stop may start the refresh that the driver goes on to ask for.
        let is_asked_for = start > 0
            && editor.role(&items[start - 1]) == Some(Role::DataStop)
            && items.get(start).is_some_and(|next| editor.refreshes(next));
        start + usize::from(is_asked_for)
    };
    let end_of = |index: usize| start_of(index) + waiting(&editor, &items[start_of(index)..]);

    let profiles: Vec<_> =
        refreshes.iter().map(|refresh| settings::at_refresh(&probe.controller, refresh)).collect();
    let is_partial = |index: usize| {
        refreshes[index].chips.iter().any(|chip| chip.differential)
            || follows_a_patch(probe, trace, &refreshes[index])
    };
    let redraws = showing.into_iter().chain(0..profiles.len()).find(|index| !is_partial(*index));
    let mut chosen = vec![redraws.or(showing).unwrap_or(0)];
    for index in (0..profiles.len()).rev() {
        if chosen.len() < MOST_RUNS
            && chosen.iter().all(|other| profiles[*other] != profiles[index])
        {
            chosen.push(index);
        }
    }

    let run = |index: usize| {
        let (mut wake, mut refresh) = editor.lead_up(&items[..start_of(index)]);
        wake.extend(carried_over(probe, &refreshes[index], &[&wake[..], &refresh].concat()));
        refresh.extend_from_slice(&items[start_of(index)..end_of(index)]);
        refresh.iter_mut().for_each(|item| widen(probe, item));
        if ignores_host_waveform(probe, &refreshes[index]) {
            let is_used = |item: &Item| editor.role(item) != Some(Role::Waveform);
            wake.retain(is_used);
            refresh.retain(is_used);
        }
        Run {
            wake,
            refresh,
            is_partial: is_partial(index),
            ends_trace: profiles.last() == profiles.get(index),
        }
    };
    (chosen.into_iter().map(run).collect(), editor.ending(&items[end_of(profiles.len() - 1)..]))
}

/// A black-and-white refresh after a small write is a partial one, whatever its waveform seems to do.
fn follows_a_patch(probe: &Panel, trace: &Trace, refresh: &Refresh) -> bool {
    let size = |event: &Event| match event {
        Event::Command { opcode, data } if writes_pixels(probe.controller.role(*opcode)) => {
            Some(data.len())
        }
        _ => None,
    };
    let mut sizes = trace.events()[..refresh.position].iter().rev().filter_map(size);
    probe.inks.len() == 2
        && probe.chips.is_empty()
        && refresh.chips.iter().all(|chip| chip.rams[0].bits() == 1)
        && sizes.next().is_some_and(|last| sizes.any(|earlier| last < earlier / 2))
}

/// An imported mode sends the whole panel, so a refresh with a window of its own gets that one.
fn widen(probe: &Panel, item: &mut Item) {
    let Item::Send(opcode, data) = item else { return };
    let Some(command) = probe.controller.command(*opcode) else { return };
    if command.refreshes_window(data) {
        for (name, value) in settings::WINDOW.into_iter().zip([0, 0, probe.ram_width, probe.height])
        {
            command
                .layout
                .field(name)
                .into_iter()
                .for_each(|field| field.insert(value.into(), data));
        }
    }
}

/// Some drivers send the tables of their partial mode, and then choose OTP after all.
fn ignores_host_waveform(probe: &Panel, refresh: &Refresh) -> bool {
    let setting = probe.controller.command_for(Role::PanelSetting);
    setting.is_some_and(|command| command.layout.field("lut_from_register").is_some())
        && refresh.chips.iter().all(|chip| !chip.host_waveform)
}

/// How many of the items after a refresh's start belong to the wait for it.
fn waiting(editor: &Editor, items: &[Item]) -> usize {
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
fn carried_over(probe: &Panel, refresh: &Refresh, items: &[Item]) -> Vec<Item> {
    let carried = [Role::GateScan, Role::RamOptions].into_iter().filter_map(|role| {
        let opcode = probe.controller.command_for(role)?.opcode;
        let register = refresh.chips.first()?.registers.get(&opcode)?;
        let is_sent =
            items.iter().any(|item| matches!(item, Item::Send(sent, _) if *sent == opcode));
        (register.origin == Origin::Host && !is_sent)
            .then(|| Item::Send(opcode, register.data.clone()))
    });
    carried.collect()
}

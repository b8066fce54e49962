//! A mode for each different refresh of a trace, and the sequences that they share.

use inkspec_codegen::model::{Family, Panel, Role};

use super::document::{Document, Section};
use super::layout::{Layout, inline};
use super::script::{self, Editor, Item};
use super::steps::{Line, Writer};
use crate::Trace;
use crate::history::{History, Origin, Refresh};
use crate::tools::settings;

/// The steps that lead to one refresh.
struct Run {
    wake: Vec<Item>,
    refresh: Vec<Item>,
    is_differential: bool,
    /// The trace's last refresh is of this kind, so the trace's ending is this run's own.
    ends_trace: bool,
}

pub fn describe(
    document: &mut Document,
    probe: &Panel,
    trace: &Trace,
    history: &History,
    layout: &Layout,
) {
    let editor = Editor(&probe.controller);
    let (positions, items): (Vec<usize>, Vec<Item>) =
        script::items(&probe.controller, trace.events()).into_iter().unzip();
    // A refresh lasts until its wait, and takes the delays after that along.
    let end_of = |refresh: usize| {
        let start =
            positions.partition_point(|position| *position <= history.refreshes[refresh].position);
        let is_part = |item: &&Item| matches!(item, Item::Delay(_) | Item::Wait | Item::WaitBusy);
        let is_aside = |item: &&Item| {
            matches!(item, Item::Send(_, data) if data.is_empty())
                && !editor.asserts_busy(item)
                && editor.role(item) != Some(Role::DeepSleep)
        };
        let asides = items[start..].iter().take_while(is_aside).count();
        let timing = &items[start + asides..];
        let length = timing.iter().take_while(is_part).count();
        let length = timing[..length]
            .iter()
            .rposition(|item| *item == Item::Wait)
            .map_or(length, |wait| wait + 1);
        (start, start + asides + length)
    };

    let profiles: Vec<_> = history
        .refreshes
        .iter()
        .map(|refresh| settings::at_refresh(&probe.controller, refresh))
        .collect();
    let is_differential =
        |index: &usize| history.refreshes[*index].chips.iter().any(|chip| chip.differential);
    let redraws =
        layout.showing.into_iter().chain(0..profiles.len()).find(|index| !is_differential(index));
    let mut chosen = vec![redraws.or(layout.showing).unwrap_or(0)];
    for index in 0..profiles.len() {
        if chosen.iter().all(|other| profiles[*other] != profiles[index]) {
            chosen.push(index);
        }
    }
    let run = |index: &usize| {
        let (start, end) = end_of(*index);
        let (mut wake, mut refresh) = editor.lead_up(&items[..start]);
        wake.extend(carried_over(
            probe,
            &history.refreshes[*index],
            &[&wake[..], &refresh].concat(),
        ));
        refresh.extend_from_slice(&items[start..end]);
        Run {
            wake,
            refresh,
            is_differential: is_differential(index),
            ends_trace: profiles.last() == profiles.get(*index),
        }
    };
    let runs: Vec<Run> = chosen.iter().map(run).collect();
    let ending = editor.ending(&items[end_of(profiles.len() - 1).1..]);

    document.place(layout);
    let mut writer = Writer::new(probe);
    sequences(document, &mut writer, &editor, &runs[0], &ending);
    let planes = planes(document, probe, layout);
    let mut counts = [0, 1];
    for (index, run) in runs.iter().enumerate() {
        let is_partial = index > 0 && run.is_differential && probe.inks.len() == 2;
        let (stem, count) =
            if is_partial { ("partial", &mut counts[0]) } else { ("full", &mut counts[1]) };
        *count += usize::from(index > 0);
        let name = if *count == 1 { stem.to_owned() } else { format!("{stem}_{count}") };
        let mut mode = Section::new(&format!("modes.{name}"));
        writer.waveform_name.clone_from(&name);
        match run.wake.strip_prefix(&runs[0].wake[..]) {
            Some(more) => mode.list("setup", writer.lines(more)),
            None => {
                mode.list("init", writer.wake(&run.wake));
                mode.list("setup", Vec::new());
            }
        }
        if let Some(planes) = &planes {
            write_stages(&mut mode, probe, planes, index == 0, is_partial);
        }
        mode.list("refresh", writer.lines(&run.refresh));
        let turns_off = |item: &Item| {
            editor.has(item, "analog_off")
                || matches!(editor.role(item), Some(Role::PowerOff | Role::AutoSequence))
        };
        if !run.ends_trace
            && !ending.is_empty()
            && !run.refresh.iter().chain(&ending).any(turns_off)
        {
            mode.list("sleep", ["power_off", "super"].map(Line::run).into());
        }
        document.sections.push(mode);
    }
    document.waveforms = writer.waveforms;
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

fn sequences(
    document: &mut Document,
    writer: &mut Writer,
    editor: &Editor,
    full: &Run,
    ending: &[Item],
) {
    let mut sequences = Section::new("sequences");
    if !matches!(full.wake.first(), Some(Item::Reset { .. })) {
        document
            .notes
            .push("The trace shows no reset pulse, so the controller's own is used.".into());
    }
    sequences.list("init", writer.wake(&full.wake));
    if ending
        .iter()
        .any(|item| editor.asserts_busy(item) || editor.role(item) == Some(Role::DeepSleep))
    {
        sequences.list("sleep", writer.lines(ending));
    } else {
        document.notes.push(
            "The trace never turns the panel off, so the controller's own sleep sequence is used."
                .into(),
        );
        sequences.list("sleep", ["power_off", "super"].map(Line::run).into());
    }
    document.sections.push(sequences);
}

/// Describes the planes, and returns their names in the order of the RAMs. `None` leaves the defaults.
fn planes(document: &mut Document, probe: &Panel, layout: &Layout) -> Option<Vec<&'static str>> {
    layout.showing?;
    let names = match (probe.inks.len(), &layout.planes, probe.controller.family) {
        (_, [Some((2.., _)), None], _) => ["pixels", ""],
        (2, _, Family::Ssd16xx) => ["new", "old"],
        (2, _, Family::Uc81xx) => ["old", "new"],
        (3, ..) => ["black", "colour"],
        _ => ["first", "second"],
    };
    let mut section = Section::new("planes");
    let mut written = Vec::new();
    for ((name, role), plane) in names.into_iter().zip([Role::Ram1, Role::Ram2]).zip(&layout.planes)
    {
        if let (Some(command), Some((bits, codes))) = (probe.controller.command_for(role), plane) {
            section.key(
                name,
                format!(
                    "{{ command = \"{}\", bits = {bits}, codes = {} }}",
                    command.name,
                    inline(codes)
                ),
            );
            written.push(name);
        }
    }
    document.sections.push(section);
    Some(written)
}

fn write_stages(
    mode: &mut Section,
    probe: &Panel,
    planes: &[&str],
    is_first: bool,
    is_partial: bool,
) {
    let writes = |planes: &[&str]| {
        let mut lines = Vec::new();
        for (index, plane) in planes.iter().enumerate() {
            if probe.controller.family == Family::Ssd16xx {
                lines.push(Line::run(if index == 0 { "window" } else { "counters" }));
            }
            lines.push(Line::new(format!("write = \"{plane}\"")));
        }
        lines
    };
    if is_partial {
        // What the traced driver happens to have in the old RAM is no guide: it must hold the old picture.
        let roles = if probe.controller.family == Family::Ssd16xx {
            [Role::Ram1, Role::Ram2]
        } else {
            [Role::Ram2, Role::Ram1]
        };
        let old = probe.controller.command_for(roles[1]).filter(|_| planes.contains(&"new"));
        let both: &[&str] = if old.is_some() { &["new", "old"] } else { &planes[..1] };
        mode.key("windowed", "false # one trace does not show how to send any other window".into());
        if let Some(old) = old {
            mode.copy_plane("old", &old.name, "new");
        }
        mode.list("restore", writes(both));
        mode.list("write", writes(&both[..1]));
        mode.list("sync", writes(both));
    } else if is_first {
        mode.list("write", writes(planes));
    }
}

//! The waveforms that a trace sends, as phases where their layout is known.

use std::collections::BTreeMap;
use std::fmt::Write as _;
use std::sync::Arc;

use inkspec_codegen::literal::hex;
use inkspec_codegen::model::{Command, Controller, Role, WaveformLayout};
use inkspec_codegen::waveform::{self, Group, Level, Phases};

use super::items::Item;

/// The bytes of each command of one waveform.
type Parts = Vec<(Arc<Command>, Vec<u8>)>;

#[derive(Clone, Default)]
pub struct Waveforms(Vec<(String, Parts, bool)>);

impl Waveforms {
    /// Gathers the waveforms among some items, and returns the name for each item that sends one.
    pub fn add(
        &mut self,
        (name, in_mode2): &(String, bool),
        controller: &Controller,
        items: &[Item],
    ) -> Option<BTreeMap<usize, String>> {
        let mut sets: Vec<(Parts, Vec<usize>)> = vec![Default::default()];
        for (index, item) in items.iter().enumerate() {
            let Item::Send(opcode, data) = item else { continue };
            let Some(command) =
                controller.commands.iter().find(|command| command.opcode == *opcode)
            else {
                continue;
            };
            if command.role == Some(Role::Waveform) {
                if sets.last()?.0.iter().any(|(sent, _)| sent.opcode == *opcode) {
                    sets.push(Default::default());
                }
                let (parts, senders) = sets.last_mut()?;
                parts.push((Arc::clone(command), data.clone()));
                senders.push(index);
            }
        }
        let mut names = BTreeMap::new();
        for (parts, senders) in sets.into_iter().filter(|(parts, _)| !parts.is_empty()) {
            let name = self.name_for(name, parts, *in_mode2);
            names.extend(senders.into_iter().map(|index| (index, name.clone())));
        }
        Some(names)
    }

    fn name_for(&mut self, wanted: &str, parts: Parts, in_mode2: bool) -> String {
        let bytes = |parts: &Parts| {
            parts
                .iter()
                .map(|(command, data)| (command.opcode, data.clone()))
                .collect::<BTreeMap<_, _>>()
        };
        if let Some((name, ..)) = self.0.iter().find(|(_, known, _)| bytes(known) == bytes(&parts))
        {
            return name.clone();
        }
        let is_taken = self.0.iter().any(|(name, ..)| name == wanted);
        let name =
            if is_taken { format!("{wanted}_{}", self.0.len() + 1) } else { wanted.to_owned() };
        self.0.push((name.clone(), parts, in_mode2));
        name
    }

    pub fn to_toml(&self) -> String {
        let mut text = String::new();
        for (name, parts, in_mode2) in &self.0 {
            let _ = write!(text, "\n[waveforms.{name}]\nsource = \"trace\"\n");
            let decode = |(command, data): &'_ (Arc<Command>, Vec<u8>)| {
                let layout = command
                    .waveform_mode2
                    .as_ref()
                    .filter(|_| *in_mode2)
                    .or(command.waveform.as_ref())?;
                (data.len() == layout.length())
                    .then(|| (layout.clone(), waveform::decode(layout, data)))
            };
            match parts.iter().map(decode).collect::<Option<Vec<_>>>() {
                Some(decoded) => {
                    decoded.iter().for_each(|(layout, phases)| text += &as_phases(layout, phases))
                }
                None => parts.iter().for_each(|(command, data)| {
                    _ = writeln!(text, "bytes.{} = \"{}\"", command.name, hex(data))
                }),
            }
        }
        text
    }
}

fn as_phases(layout: &WaveformLayout, phases: &Phases) -> String {
    // A group that is left out is all zero bytes.
    let blank = waveform::decode(layout, &[]).rows[0].groups.first().copied();
    let in_use = |groups: &[Group]| {
        groups.iter().rposition(|group| Some(*group) != blank).map_or(0, |last| last + 1)
    };
    let mut text = String::new();
    if layout.shares_timing() {
        text += "groups = [\n";
        for index in 0..phases.rows.iter().map(|row| in_use(&row.groups)).max().unwrap_or(0).max(1)
        {
            let rows = phases.rows.iter().map(|row| (&row.name, levels(&row.groups[index])));
            let mut rows: Vec<String> = rows
                .filter(|row| !row.1.is_empty())
                .map(|(name, levels)| format!("{name} = \"{levels}\""))
                .collect();
            if rows.is_empty() && index == 0 {
                rows.push(format!("{} = \"vss\"", phases.rows[0].name));
            }
            let levels = if rows.is_empty() {
                String::new()
            } else {
                format!(", levels = {{ {} }}", rows.join(", "))
            };
            let _ = writeln!(text, "  {{ {}{levels} }},", timing(&phases.rows[0].groups[index]));
        }
        text += "]\n";
    } else {
        for row in &phases.rows {
            let _ = writeln!(text, "rows.{} = [", row.name);
            for group in &row.groups[..in_use(&row.groups)] {
                let levels = Some(levels(group)).filter(|levels| !levels.is_empty());
                let levels =
                    levels.map(|levels| format!(", levels = \"{levels}\"")).unwrap_or_default();
                let _ = writeln!(text, "  {{ {}{levels} }},", timing(group));
            }
            text += "]\n";
        }
    }
    phases
        .tail
        .iter()
        .for_each(|(name, bytes)| _ = writeln!(text, "tail.{name} = \"{}\"", hex(bytes)));
    text
}

fn levels(group: &Group) -> String {
    let count =
        group.levels.iter().rposition(|level| *level != Level::Vss).map_or(0, |last| last + 1);
    group.levels[..count].iter().map(Level::to_string).collect::<Vec<_>>().join(" ")
}

fn timing(group: &Group) -> String {
    let count = group.frames.iter().rposition(|frames| *frames != 0).map_or(0, |last| last + 1);
    let runs = if group.runs == 1 { String::new() } else { format!(", runs = {}", group.runs) };
    let pairs = if group.pair_runs == [1, 1] {
        String::new()
    } else {
        format!(", pair_runs = {:?}", group.pair_runs)
    };
    format!("frames = {:?}{runs}{pairs}", &group.frames[..count])
}

//! The waveforms that a trace sends, as phases where their layout is known.

use std::collections::BTreeMap;

use inkspec_codegen::literal::hex;
use inkspec_codegen::model::{Command, Controller, Keyword, Role, WaveformLayout};
use inkspec_codegen::waveform::{self, Group, Level, Phases, Row};
use toml_edit::{InlineTable, Table, Value};

use super::items::Item;
use super::toml::{dotted, inline, numbers, one_per_line};

/// The bytes of each command of one waveform.
type Parts = Vec<(Command, Vec<u8>)>;

#[derive(Clone, Default)]
pub struct Waveforms(Vec<(String, Parts, bool)>);

impl Waveforms {
    /// Gathers the waveforms among some items, and returns the name for each item that sends one.
    pub fn add(
        &mut self,
        (name, in_mode2): &(String, bool),
        controller: &Controller,
        items: &[Item],
    ) -> BTreeMap<usize, String> {
        let mut sets: Vec<(Parts, Vec<usize>)> = Vec::new();
        for (index, item) in items.iter().enumerate() {
            let sent = item.sent(controller).filter(|sent| sent.0.role == Some(Role::Waveform));
            let Some((command, data)) = sent else { continue };
            let part = (command.clone(), data.to_vec());
            match sets.last_mut() {
                Some((parts, senders)) if parts.iter().all(|it| it.0.opcode != command.opcode) => {
                    parts.push(part);
                    senders.push(index);
                }
                _ => sets.push((vec![part], vec![index])),
            }
        }
        let mut names = BTreeMap::new();
        for (parts, senders) in sets {
            let name = self.name_for(name, parts, *in_mode2);
            names.extend(senders.into_iter().map(|index| (index, name.clone())));
        }
        names
    }

    fn name_for(&mut self, wanted: &str, parts: Parts, in_mode2: bool) -> String {
        let bytes = |parts: &Parts| {
            BTreeMap::from_iter(parts.iter().map(|(command, data)| (command.opcode, data.clone())))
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

    pub fn to_toml(&self) -> Table {
        self.0.iter().map(|(name, parts, in_mode2)| (name, to_toml(parts, *in_mode2))).collect()
    }
}

fn to_toml(parts: &Parts, in_mode2: bool) -> Table {
    let mut table = Table::from_iter([("source", "trace")]);
    let layouts = parts.iter().map(|(command, data)| {
        command.waveform_layout(in_mode2).filter(|layout| data.len() == layout.length())
    });
    let Some(layouts) = layouts.collect::<Option<Vec<_>>>() else {
        table["bytes"] = dotted(parts.iter().map(|(it, data)| (&*it.name, hex(data)))).into();
        return table;
    };
    let mut rows = Vec::new();
    for (layout, (_, data)) in layouts.into_iter().zip(parts) {
        let phases = waveform::decode(layout, data);
        let mut lists = group_lists(layout, &phases);
        // toml_edit keeps all of `rows` together, and a tail belongs with its command's last row.
        let tail = dotted(phases.tail.iter().map(|(name, bytes)| (&**name, hex(bytes))));
        if let Some((_, last)) = lists.last_mut().filter(|_| !tail.is_empty()) {
            let tail = Table::from_iter([("tail", tail)]).to_string();
            last.decor_mut().set_suffix(format!("\n{}", tail.trim_end()));
        }
        for (row, groups) in lists {
            match row {
                Some(row) => rows.push((row.to_owned(), groups)),
                None => table["groups"] = groups.into(),
            }
        }
    }
    table["rows"] = dotted(rows).into();
    table
}

/// The groups of each row, by its name; or one list for all, where the rows share their timing.
fn group_lists<'a>(layout: &WaveformLayout, phases: &'a Phases) -> Vec<(Option<&'a str>, Value)> {
    // A group that is left out is all zero bytes.
    let blank = waveform::decode(layout, &[]).rows[0].groups.first().copied();
    let in_use = |row: &Row| used_length(&row.groups, |group| Some(*group) != blank);
    if !layout.shares_timing() {
        let list = |row: &Row| {
            let groups = row.groups[..in_use(row)].iter();
            one_per_line(groups.map(|group| (entry(group, levels(group).map(Value::from)), "")))
        };
        return phases.rows.iter().map(|row| (Some(&*row.name), list(row))).collect();
    }
    let group = |index: usize| {
        let of_row = |row: &'a Row| Some((&*row.name, levels(&row.groups[index])?));
        let mut rows: Vec<_> = phases.rows.iter().filter_map(of_row).collect();
        if rows.is_empty() && index == 0 {
            rows.push((&phases.rows[0].name, Level::Vss.to_string()));
        }
        (entry(&phases.rows[0].groups[index], (!rows.is_empty()).then(|| inline(rows))), "")
    };
    let count = phases.rows.iter().map(in_use).max().unwrap_or(0).max(1);
    vec![(None, one_per_line((0..count).map(group)))]
}

/// The length of a list without the unused entries at its end.
fn used_length<T>(list: &[T], is_used: impl Fn(&T) -> bool) -> usize {
    list.iter().rposition(is_used).map_or(0, |last| last + 1)
}

fn levels(group: &Group) -> Option<String> {
    let count = used_length(&group.levels, |level| *level != Level::Vss);
    (count > 0).then(|| group.levels.map(Level::name)[..count].join(" "))
}

fn entry(group: &Group, levels: Option<Value>) -> Value {
    let frames = &group.frames[..used_length(&group.frames, |frames| *frames != 0)];
    let mut entry = InlineTable::from_iter([("frames", numbers(frames.iter().copied()))]);
    entry.extend((group.runs != 1).then_some(("runs", i64::from(group.runs))));
    entry.extend((group.pair_runs != [1, 1]).then(|| ("pair_runs", numbers(group.pair_runs))));
    entry.extend(levels.map(|levels| ("levels", levels)));
    entry.into()
}

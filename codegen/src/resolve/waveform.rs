//! A panel's waveforms, whether written as bytes or as phases.

use std::collections::BTreeMap;

use super::layers::latest_entries;
use super::names::{find_command, unknown_name};
use crate::compat::format_1::newer_section;
use crate::diagnostic::{Diagnostic, Report, Rule, Span};
use crate::model::{Command, Mode, Panel, Step, TailRun, Waveform, WaveformLayout};
use crate::syntax::{At, File, GroupEntry, Value, WaveformEntry, missing_key, required};
use crate::waveform::{self, Group, Level, Phases, Row};

enum Content {
    /// For whichever command sends it.
    Bytes(Vec<u8>),
    ByOpcode(BTreeMap<u8, Vec<u8>>),
}

struct Definition<'a> {
    name: &'a At<String>,
    entry: &'a WaveformEntry,
    /// `None` when it has a mistake.
    content: Option<Content>,
    /// Whether it stands in the panel's own file.
    is_own: bool,
}

pub struct Waveforms<'a>(Vec<Definition<'a>>);

impl<'a> Waveforms<'a> {
    pub fn new(files: &[&'a File], panel: &Panel, report: &mut Report) -> Self {
        let source_ids = || panel.all_sources().map(|source| &source.id);
        let mut definitions = Vec::new();
        let sections = |index: usize| {
            let newer = newer_section(files, index).map(|newer| &newer.waveforms);
            [&files[index].waveforms].into_iter().chain(newer)
        };
        for (name, entry) in latest_entries((0..files.len()).flat_map(sections), report) {
            if let Some(source) = &entry.source
                && !source_ids().any(|id| id.eq_ignore_ascii_case(source))
            {
                report.add(unknown_name("source", source, source_ids()));
            }
            let content = report.keep(content(name, entry, panel));
            let is_own =
                sections(files.len() - 1).any(|section| section.contains_key(name.as_str()));
            definitions.push(Definition { name, entry, content, is_own });
        }
        Self(definitions)
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.iter().any(|definition| **definition.name == name)
    }

    /// What a command sends of a waveform. `None` when the waveform's mistake is already reported.
    pub fn bytes(
        &self,
        name: &At<String>,
        command: &Command,
    ) -> Result<Option<Vec<u8>>, Diagnostic> {
        let definition = self.0.iter().find(|definition| definition.name == name);
        let definition = definition
            .ok_or_else(|| unknown_name("waveform", name, self.0.iter().map(|d| d.name)))?;
        match &definition.content {
            None => Ok(None),
            Some(Content::Bytes(bytes)) => Ok(Some(bytes.clone())),
            Some(Content::ByOpcode(parts)) => {
                parts.get(&command.opcode).cloned().map(Some).ok_or_else(|| {
                    let message = format!("waveform `{name}` has nothing for `{}`", command.name);
                    let error = Rule::UnknownName.at(name.span, message);
                    error
                        .related(definition.name.span, "defined here")
                        .help("add that command's row to the waveform")
                })
            }
        }
    }

    /// The waveforms that these modes send. With `warn`, the panel's others are reported.
    pub fn sent_by(&self, modes: &[Mode], warn: bool, report: &mut Report) -> Vec<Waveform> {
        let mut sent: BTreeMap<&str, BTreeMap<u8, Vec<u8>>> = BTreeMap::new();
        for transfer in modes.iter().flat_map(Mode::all_steps).filter_map(Step::sent) {
            if let Some(name) = &transfer.waveform {
                sent.entry(name).or_default().insert(transfer.opcode, transfer.data.clone());
            }
        }
        let mut waveforms = Vec::new();
        for Definition { name, entry, is_own, .. } in &self.0 {
            if let Some(parts) = sent.remove(name.as_str()) {
                waveforms.push(Waveform {
                    name: name.value.clone(),
                    doc: entry.doc.trim().into(),
                    source: entry.source.as_ref().map(|source| source.to_lowercase()),
                    parts: parts.into_iter().collect(),
                    span: name.span,
                });
            } else if warn && *is_own {
                let warning =
                    Rule::Unused.at(name.span, format!("no step sends waveform `{name}`"));
                report.add(warning.help("send it, or remove it"));
            }
        }
        waveforms
    }
}

fn content(name: &At<String>, entry: &WaveformEntry, panel: &Panel) -> Result<Content, Diagnostic> {
    let has_phases = !entry.groups.is_empty() || !entry.rows.is_empty();
    match entry.bytes.as_deref() {
        None if has_phases => from_phases(name, entry, panel).map(Content::ByOpcode),
        None => Err(missing_key("bytes", name.span)),
        Some(bytes) if has_phases || !entry.tail.is_empty() => {
            Err(bytes.expected("bytes or phases, not both"))
        }
        Some(At { value: Value::Table(parts), .. }) => {
            let part = |(name, bytes): (_, &At<Value>)| {
                Ok((find_command(&panel.controller, name)?.opcode, bytes.bytes()?))
            };
            parts.iter().map(part).collect::<Result<_, _>>().map(Content::ByOpcode)
        }
        Some(bytes) => bytes.bytes().map(Content::Bytes),
    }
}

/// Encodes the waveform for each command that holds a row that it names.
fn from_phases(
    name: &At<String>,
    entry: &WaveformEntry,
    panel: &Panel,
) -> Result<BTreeMap<u8, Vec<u8>>, Diagnostic> {
    let mut named: Vec<&At<String>> = entry.rows.keys().collect();
    for levels in entry.groups.iter().filter_map(|group| group.levels.as_ref()) {
        named.extend(levels.table()?.keys());
    }
    let named_in =
        |layout: &&WaveformLayout| named.iter().filter(|row| layout.rows.contains(row)).count();
    let mut chosen = Vec::new();
    for command in &panel.controller.commands {
        // The first layout wins a tie, as `max_by_key` takes the last.
        let best = command.waveform_mode2.iter().chain(&command.waveform).max_by_key(named_in);
        chosen.extend(
            best.filter(|layout| named_in(layout) > 0).map(|layout| (command.opcode, layout)),
        );
    }
    if let Some(row) =
        named.iter().find(|row| !chosen.iter().any(|(_, layout)| layout.rows.contains(row)))
    {
        let layouts = panel.controller.commands.iter().flat_map(|command| &command.waveform);
        return Err(unknown_name("row", row, layouts.flat_map(|layout| &layout.rows)));
    }
    let tails = || chosen.iter().flat_map(|(_, layout)| &layout.tail).map(|run| &run.name);
    if let Some(run) = entry.tail.keys().find(|run| !tails().any(|name| *name == ***run)) {
        return Err(unknown_name("tail", run, tails()));
    }

    let mut parts = BTreeMap::new();
    for (opcode, layout) in &chosen {
        let mut phases = Phases::default();
        for row in &layout.rows {
            phases.rows.push(Row { name: row.clone(), groups: groups_of(row, entry)? });
        }
        for TailRun { name: run, .. } in &layout.tail {
            let bytes = required(entry.tail.get(run.as_str()), &format!("tail.{run}"), name.span)?;
            phases.tail.push((run.clone(), bytes.bytes()?));
        }
        let bytes = waveform::encode(layout, &phases).map_err(|problem| {
            let message = format!("waveform `{name}` does not fit its command: {problem}");
            Rule::TooWide.at(name.span, message)
        })?;
        parts.insert(*opcode, bytes);
    }
    Ok(parts)
}

/// A row's own groups, or else the shared ones.
fn groups_of(row: &str, entry: &WaveformEntry) -> Result<Vec<Group>, Diagnostic> {
    if let Some(own) = entry.rows.get(row) {
        return own.iter().map(|entry| group(entry, entry.levels.as_ref())).collect();
    }
    let shared = |entry: &At<GroupEntry>| {
        let by_row = entry.levels.as_ref().map(At::table).transpose()?;
        group(entry, by_row.and_then(|levels| levels.get(row)))
    };
    entry.groups.iter().map(shared).collect()
}

fn group(entry: &At<GroupEntry>, levels: Option<&At<Value>>) -> Result<Group, Diagnostic> {
    let frames = entry.frames.iter().map(|frames| frames.0).collect();
    let words = levels.map(At::text).transpose()?.unwrap_or("").split_whitespace();
    let span = levels.map_or(entry.span, |levels| levels.span);
    let level = |word: &str| At { value: Value::Text(word.into()), span }.word::<Level>();
    Ok(Group {
        frames: four(frames, 0, entry.span)?,
        levels: four(words.map(level).collect::<Result<_, _>>()?, Level::Vss, span)?,
        runs: entry.runs.map_or(1, |runs| runs.0),
        pair_runs: entry.pair_runs.map_or([1, 1], |runs| runs.map(|runs| runs.0)),
    })
}

fn four<T: Copy>(items: Vec<T>, rest: T, span: Span) -> Result<[T; 4], Diagnostic> {
    if items.len() > 4 {
        return Err(Rule::BadValue
            .at(span, "a group has at most four phases")
            .help("start another group"));
    }
    Ok(std::array::from_fn(|index| items.get(index).copied().unwrap_or(rest)))
}

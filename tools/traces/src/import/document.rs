//! The description that an import builds, and its text.

use std::collections::BTreeSet;

use inkspec_codegen::diagnostic::Rule;
use inkspec_codegen::model::Keyword;
use toml_edit::{ArrayOfTables, DocumentMut, Item, Table, Value, value};

use super::candidate::Candidate;
use super::layout::Layout;
use super::request::{GivenPanel, Request};
use super::step::{self, Step};
use super::toml::{implicit, prose};
use super::waveforms::Waveforms;

const OPENING: &str =
    "Imported by inkspec from a trace. Its deadlines are generous guesses, not ratings.";

/// A table that holds lists of steps: a mode, or the sequences.
#[derive(Default)]
pub struct Section {
    pub keys: Table,
    lists: Vec<(&'static str, Vec<Step>)>,
}

impl Section {
    /// Sets a list, in place of any of that name.
    pub fn list(&mut self, key: &'static str, steps: Vec<Step>) {
        self.lists.retain(|(other, _)| *other != key);
        self.lists.push((key, steps));
    }

    fn to_toml(&self) -> Table {
        let mut table = self.keys.clone();
        table.extend(self.lists.iter().map(|(key, steps)| (*key, step::list(steps))));
        table
    }
}

#[derive(Default)]
pub struct Document {
    pub notes: Vec<String>,
    /// The tables up to `[glass]`: the panel, its chips, and amended commands.
    pub head: Table,
    pub glass: Table,
    pub sequences: Section,
    pub planes: Option<Table>,
    pub modes: Vec<(String, Section)>,
    pub waveforms: Waveforms,
    /// The mode of the trace's main refresh.
    pub first_mode: String,
    /// It builds on a panel of the catalogue, which has the planes and the steps that send them.
    pub has_parent: bool,
    /// The rules that any step waives.
    pub waived: BTreeSet<Rule>,
    otp_supplies: BTreeSet<String>,
    trace_name: String,
}

fn id_of(name: &str) -> String {
    let words = name.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    let words = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-");
    let id: String = words.trim_start_matches(['_', '-']).chars().take(64).collect();
    if id.is_empty() { "imported".into() } else { id.to_lowercase() }
}

impl Document {
    pub fn new(
        request: &Request,
        given: &GivenPanel,
        on: &Candidate,
        mut notes: Vec<String>,
    ) -> Self {
        let mut head = Table::from_iter([("format", 2)]);
        head.extend(on.parent.as_ref().map(|parent| ("extends", &parent.id)));
        head["panel"] = Table::from_iter([("id", id_of(&request.name))]).into();
        if on.parent.is_none() {
            let panel = &mut head["panel"];
            panel["controller"] = value(prose(&on.controller));
            panel["width"] = value(i64::from(given.width));
            panel["height"] = value(i64::from(given.height));
            panel["inks"] =
                value(Value::from_iter(given.panel_inks().iter().map(|ink| ink.name())));
        }
        if on.parent.is_none() && given.has_two_selects {
            let half = |(first, end): (u16, u16)| {
                Table::from_iter([step::columns(&(first..=end.saturating_sub(1)))])
            };
            let halves = [(0, given.chip_width()), (given.chip_width(), given.width)].map(half);
            head["panel"]["chip_selects"] = value(2);
            head["chips"] = ArrayOfTables::from_iter(halves).into();
            notes.push("The two chips are taken to drive the left and the right half, and neither to be mirrored. Replay the trace to check that.".into());
        }
        Self {
            notes,
            head,
            first_mode: on.parent.as_ref().map_or("full", |parent| &parent.mode).into(),
            has_parent: on.parent.is_some(),
            trace_name: request.trace_name.clone(),
            ..Self::default()
        }
    }

    pub fn place(&mut self, layout: &Layout) {
        let (at, panel) = (layout.placement, &mut self.head["panel"]);
        let ram_width = layout.ram_width.unwrap_or(0);
        let numbers =
            [("x_offset", at.x_offset), ("y_offset", at.y_offset), ("ram_width", ram_width)];
        for (key, number) in numbers.into_iter().filter(|(_, number)| *number > 0) {
            panel[key] = value(number as i64);
        }
        let flips = [("mirror_x", at.mirror_x), ("mirror_y", at.mirror_y)];
        flips.into_iter().filter(|flip| flip.1).for_each(|(key, _)| panel[key] = value(true));
    }

    /// Takes it that the panel's OTP supplies a command's value. False if that is known already.
    pub fn leave_to_otp(&mut self, command: &str) -> bool {
        let is_new = self.otp_supplies.insert(command.into());
        if is_new {
            self.notes.push(format!("A refresh of the trace goes without `{command}`, so the panel's OTP is taken to supply it."));
        }
        is_new
    }

    /// The tables that say what the panel is: just enough for the simulator to replay the trace on.
    pub fn bare(&self) -> DocumentMut {
        let (mut bare, mut glass) = (self.head.clone(), self.glass.clone());
        if !self.otp_supplies.is_empty() {
            glass["otp_supplies"] = value(Value::from_iter(&self.otp_supplies));
        }
        bare["glass"] = implicit(glass).into();
        bare.into()
    }

    pub fn render(&self) -> String {
        let mut toml = self.bare();
        let comments = [OPENING].into_iter().chain(self.notes.iter().map(String::as_str));
        let comments = comments.map(|note| format!("# {}\n", note.replace(char::is_control, " ")));
        toml.decor_mut().set_prefix(String::from_iter(comments));
        toml["sequences"] = self.sequences.to_toml().into();
        toml.extend(self.planes.clone().map(|planes| ("planes", planes)));
        let modes = self.modes.iter().map(|(name, mode)| (name, mode.to_toml()));
        toml["modes"] = implicit(modes.collect()).into();
        toml["waveforms"] = implicit(self.waveforms.to_toml()).into();
        let source = [("id", "trace"), ("kind", "trace"), ("title", &self.trace_name)];
        let source = Table::from_iter(source.map(|(key, text)| (key, prose(text))));
        toml["sources"] = ArrayOfTables::from_iter([source]).into();
        toml.to_string()
    }

    /// Every step, with the line of the rendered `text` that it stands on.
    pub fn steps_by_line(&mut self, text: &str) -> Vec<(usize, &mut Step)> {
        let Ok(parsed) = toml_edit::Document::parse(text) else { return Vec::new() };
        let line_ends: Vec<usize> = text.match_indices('\n').map(|(at, _)| at).collect();
        let line = |at: usize| line_ends.partition_point(|end| *end < at) + 1;
        let modes = self.modes.iter_mut().map(|(name, mode)| (&parsed["modes"][&*name], mode));
        let mut found = Vec::new();
        for (table, section) in
            [(&parsed["sequences"], &mut self.sequences)].into_iter().chain(modes)
        {
            for (key, steps) in &mut section.lists {
                let written = table.get(*key).and_then(Item::as_array).into_iter().flatten();
                found.extend(
                    written.filter_map(Value::span).map(|span| line(span.start)).zip(steps),
                );
            }
        }
        found
    }
}

//! Expanding lists of steps: `run`, `super`, and the bounds on both.

use std::collections::{BTreeSet, HashSet};
use std::ops::RangeInclusive;

use super::layers::Stack;
use super::names::unknown_name;
use super::plane;
use super::waveform::Waveforms;
use crate::compat::format_1;
use crate::diagnostic::{Diagnostic, Report, Rule, Span};
use crate::limits;
use crate::model::{Ink, Panel, Plane, Step};
use crate::syntax::{At, File, ModeEntry, Named, PlaneEntry, Steps, Value};

/// Turns the lists of one panel into steps, mode by mode.
pub struct Expander<'a> {
    pub panel: &'a Panel,
    pub stack: Stack<'a>,
    pub waveforms: &'a Waveforms<'a>,
    pub report: &'a mut Report,
    pub has_every_step: bool,
    /// Whether the steps being read may run on less than the whole panel.
    pub in_window: bool,
    pub in_row: bool,
    /// The `select` of the nearest step that has one, among those that hold the current step.
    pub chips: u8,
    /// The same for `columns`, as columns of RAM.
    pub columns: Option<RangeInclusive<u16>>,
    /// The current mode's sections of planes, oldest first, and its inks.
    planes: Vec<&'a Named<PlaneEntry>>,
    inks: Vec<Ink>,
    /// The lists being expanded, outermost first, each on top of those that it replaces.
    open: Vec<Vec<&'a Steps>>,
    depth: usize,
    expanded: HashSet<Span>,
    steps_left: usize,
    bytes_left: usize,
}

impl<'a> Expander<'a> {
    pub fn new(
        panel: &'a Panel,
        stack: Stack<'a>,
        waveforms: &'a Waveforms<'a>,
        report: &'a mut Report,
    ) -> Self {
        Self {
            panel,
            stack,
            waveforms,
            report,
            has_every_step: true,
            in_window: false,
            in_row: false,
            chips: Step::BOTH_CHIPS,
            columns: None,
            planes: Vec::new(),
            inks: Vec::new(),
            open: Vec::new(),
            depth: 0,
            expanded: HashSet::new(),
            steps_left: limits::STEPS,
            bytes_left: limits::PANEL_BYTES,
        }
    }

    pub fn enter_mode(&mut self, entries: &[&'a ModeEntry], inks: Vec<Ink>) {
        let shared = self.stack.layers.iter().map(|layer| layer.planes);
        self.planes = shared.chain(entries.iter().map(|entry| &entry.planes)).collect();
        self.inks = inks;
    }

    /// Each layer's list of this name, oldest first.
    pub fn definitions(&self, name: &str) -> Vec<&'a Steps> {
        self.stack.layers.iter().filter_map(|layer| layer.sequences.get(name)).collect()
    }

    /// The file that holds the current list, if its format is newer than the panel's.
    pub fn newer_file(&self) -> Option<&'a File> {
        let file = self.stack.files[self.current_file()?];
        format_1::is_newer(file, self.panel.format).then_some(file)
    }

    /// The index of the file that holds the list which is being expanded.
    fn current_file(&self) -> Option<usize> {
        let list = self.open.last()?.last()?;
        self.stack.files.iter().position(|file| file.lists().any(|it| it.span == list.span))
    }

    /// The `definitions` that the current list knows of, or all where it knows of none.
    fn known_definitions(&self, name: &str) -> Vec<&'a Steps> {
        let Stack { files, layers, compat } = self.stack;
        let runner = compat.newer_sequences.has(name).then(|| self.current_file()).flatten();
        let Some(runner) = runner else { return self.definitions(name) };
        let known = layers.iter().filter_map(|layer| {
            let list = layer.sequences.get(name)?;
            let is_private =
                compat.newer_sequences.is_private((name, list), files, layer.file, runner);
            (!is_private).then_some(list)
        });
        let lists: Vec<_> = known.collect();
        if lists.is_empty() { self.definitions(name) } else { lists }
    }

    /// The steps of the last of these lists.
    pub fn stage(&mut self, lists: &[&'a Steps], in_window: bool) -> Vec<Step> {
        self.in_window = in_window;
        self.expand(lists.to_vec())
    }

    /// Reports a mistake that costs a step.
    pub fn fail(&mut self, diagnostic: Diagnostic) {
        self.has_every_step = false;
        self.report.add(diagnostic);
    }

    /// Warns of sequences that no mode runs, since one is most likely a misspelt override.
    pub fn check_unused(&mut self, file: &'a File) {
        let is_unused = |(_, list): &(_, &Steps)| !self.expanded.contains(&list.span);
        let mut unused: Vec<_> = file.sequences.iter().filter(is_unused).collect();
        unused.retain(|(name, _)| !format_1::is_kept_for_heirs(file, name));
        let in_use = self
            .stack
            .layers
            .iter()
            .flat_map(|layer| layer.sequences)
            .filter(|entry| !is_unused(entry));
        let in_use: BTreeSet<_> = in_use.map(|(name, _)| name).collect();
        let is_sure = self.has_every_step;
        for (name, _) in unused {
            if is_sure {
                let warning = Rule::Unused.at(name.span, format!("nothing runs sequence `{name}`"));
                let names: Vec<&str> = in_use.iter().map(|name| name.as_str()).collect();
                self.report.add(warning.help(match crate::diagnostic::nearest(name, &names) {
                    Some(meant) => format!("did you mean `{meant}`?"),
                    None => "run it from a mode or another sequence, or remove it".into(),
                }));
            }
            self.stage(&self.definitions(name), false);
        }
    }

    fn expand(&mut self, lists: Vec<&'a Steps>) -> Vec<Step> {
        let Some(list) = lists.last().copied() else { return Vec::new() };
        self.expanded.insert(list.span);
        self.open.push(lists);
        let steps = self.steps(list);
        self.open.pop();
        steps
    }

    pub fn steps(&mut self, items: &'a [At<Value>]) -> Vec<Step> {
        let mut steps = Vec::new();
        self.depth += 1;
        for item in items {
            if let Err(error) = self.spend(item.span) {
                self.fail(error);
                break;
            }
            match self.step(item) {
                Ok(more) => steps.extend(more),
                Err(error) => self.fail(error),
            }
        }
        self.depth -= 1;
        steps
    }

    fn spend(&mut self, span: Span) -> Result<(), Diagnostic> {
        // The outermost list stands for the rest, so that going over is reported once.
        let outermost =
            self.open.first().and_then(|lists| lists.last()).map_or(span, |list| list.span);
        let (span, message) = if self.steps_left == 0 {
            (outermost, format!("the sequences expand to more than {} steps", limits::STEPS))
        } else if self.bytes_left == 0 {
            (
                outermost,
                format!("the sequences expand to more than {} KiB", limits::PANEL_BYTES / 1024),
            )
        } else if self.depth > limits::NESTING {
            (span, format!("steps are nested more than {} deep", limits::NESTING))
        } else {
            self.steps_left -= 1;
            return Ok(());
        };
        Err(Rule::Limit.at(span, message).help("use fewer `run` steps"))
    }

    /// Counts what a step holds towards the limit on bytes.
    pub fn charge(&mut self, step: &Step) {
        let data = step.sent().map_or(0, |sent| sent.data.len());
        let reasons: usize = step.waivers.iter().map(|waiver| waiver.reason.len()).sum();
        self.bytes_left = self.bytes_left.saturating_sub(data + reasons + step.note.len());
    }

    pub fn run(&mut self, target: &At<Value>) -> Result<Vec<Step>, Diagnostic> {
        let name = At { value: target.name()?, span: target.span };
        let format_1 = &self.stack.compat.format_1;
        let is_too_new = format_1.is_too_new(self.panel, &name) && self.newer_file().is_some();
        let lists = match self.open.last() {
            Some(current) if *name == "super" || is_too_new => {
                current[..current.len() - 1].to_vec()
            }
            _ => self.known_definitions(&name),
        };
        let Some(list) = lists.last() else {
            if *name == "super" {
                let error = Rule::UnknownName.at(name.span, "no earlier layer has this list");
                return Err(error
                    .help("`super` runs the list that this one replaces: check the list's name"));
            }
            let names: BTreeSet<_> =
                self.stack.layers.iter().flat_map(|layer| layer.sequences.keys()).collect();
            return Err(unknown_name("sequence", &name, names));
        };
        if self.open.iter().filter_map(|lists| lists.last()).any(|open| open.span == list.span) {
            let error =
                Rule::Cycle.at(name.span, format!("`run` goes in a cycle through `{name}`"));
            return Err(error
                .help("to run the inherited list of the same name, write `{ run = \"super\" }`"));
        }
        Ok(self.expand(lists))
    }

    pub fn plane(&self, target: &At<Value>) -> Result<Plane, Diagnostic> {
        let name = At { value: target.name()?, span: target.span };
        let found = self.planes.iter().filter_map(|section| section.get_key_value(name.as_str()));
        let (keys, entries): (Vec<_>, Vec<_>) = found.unzip();
        let Some(key) = keys.last() else {
            let names: BTreeSet<_> =
                self.planes.iter().flat_map(|section| section.keys()).collect();
            return Err(unknown_name("plane", &name, names));
        };
        let plane = plane::plane(key, &entries, &self.inks, self.panel)?;
        Ok(Plane { header: self.header(plane.opcode, target.span)?, ..plane })
    }
}

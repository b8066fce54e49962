//! Where the expansion of a panel's lists has got to, and the bounds on it.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use super::layers::Stack;
use super::waveform::Waveforms;
use crate::compat::format_1;
use crate::diagnostic::{Diagnostic, Report, Rule, Span};
use crate::limits;
use crate::model::{Ink, Panel, Step};
use crate::syntax::{File, ModeEntry, Named, PlaneEntry, Steps};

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
    pub planes: Vec<&'a Named<PlaneEntry>>,
    pub inks: Vec<Ink>,
    /// The lists being expanded, outermost first, each on top of those that it replaces.
    pub open: Vec<Vec<&'a Steps>>,
    pub depth: usize,
    pub expanded: HashSet<Span>,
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
    pub fn known_definitions(&self, name: &str) -> Vec<&'a Steps> {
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

    /// Reports a mistake that costs a step.
    pub fn fail(&mut self, diagnostic: Diagnostic) {
        self.has_every_step = false;
        self.report.add(diagnostic);
    }

    pub fn spend(&mut self, span: Span) -> Result<(), Diagnostic> {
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
}

//! Reporting a broken rule, unless its step waives it.

use std::collections::HashSet;

use crate::compat::format_1;
use crate::diagnostic::{Diagnostic, Finding, Report, Rule, Severity, Span};
use crate::model::{Field, FieldRole, Panel, Registers, Step, Written};
use crate::picture::Flaws;

/// A place that has a part in a finding, and the step that may waive it.
pub struct Place<'a> {
    pub step: &'a Step,
    pub span: Span,
    pub label: String,
}

impl<'a> Place<'a> {
    pub fn new(step: &'a Step, label: impl Into<String>) -> Self {
        Self { step, span: step.span, label: label.into() }
    }

    /// A step that sends a LUT, and the waveform that holds its bytes.
    pub fn of_lut(panel: &Panel, step: &'a Step) -> Vec<Self> {
        let name = step.sent().and_then(|sent| sent.waveform.as_ref());
        let waveform = panel.waveforms.iter().find(|waveform| Some(&waveform.name) == name);
        let bytes = waveform.map(|it| Self { span: it.span, ..Self::new(step, "its bytes") });
        [Self::new(step, "the LUT is sent here")].into_iter().chain(bytes).collect()
    }

    /// Where a field of a step gets its value. For a `set` that keeps it, that is an earlier step.
    pub fn of_field(step: &'a Step, field: &str) -> Vec<Self> {
        let Some(transfer) = step.sent() else { return Vec::new() };
        let span = transfer.span_of(field).unwrap_or(step.span);
        let given = Self { span, ..Self::new(step, format!("`{field}` is set here")) };
        let kept = (!step.span.contains(span)).then(|| Self::new(step, "and kept here"));
        [given].into_iter().chain(kept).collect()
    }

    /// The same for a field of a register, which a later, shorter write may have left as it was.
    pub fn of_register(written: &Written<&'a Step>, field: &Field) -> Vec<Self> {
        let setter = written.of_field(field).by;
        let kept = (setter != written.by).then(|| Self::new(written.by, "and kept here"));
        Self::of_field(setter, &field.name).into_iter().chain(kept).collect()
    }

    /// The same for the field of a role. There are none if no step has written its register.
    pub fn of_setting(registers: &Registers<&'a Step>, role: FieldRole) -> Vec<Self> {
        let places = registers.field(role).and_then(|(command, field)| {
            Some(Self::of_register(registers.at_opcode(command.opcode)?, field))
        });
        places.unwrap_or_default()
    }
}

pub struct Findings<'r> {
    report: &'r mut Report,
    format: u8,
    /// The panel's own file, as against those that it inherits.
    own_text: Span,
    used_waivers: HashSet<Span>,
}

impl<'r> Findings<'r> {
    pub fn new(format: u8, own_text: Span, report: &'r mut Report) -> Self {
        Self { report, format, own_text, used_waivers: HashSet::new() }
    }

    /// A finding that no step can waive.
    pub fn add(&mut self, mut diagnostic: Diagnostic) {
        if format_1::only_warns(&diagnostic, self.format) {
            diagnostic.severity = Severity::Warning;
        }
        self.report.add(diagnostic);
    }

    pub fn at(&mut self, step: &Step, diagnostic: Diagnostic) {
        if !self.waives(step, diagnostic.rule) {
            self.add(diagnostic);
        }
    }

    /// A rule that one step breaks, or two together, each with a label. Either may waive it.
    pub fn between<'s>(
        &mut self,
        first: (&'s Step, &'s str),
        second: impl Into<Option<(&'s Step, &'s str)>>,
        mut diagnostic: Diagnostic,
    ) {
        let Some(second) = second.into() else { return self.at(first.0, diagnostic) };
        if self.waives(first.0, diagnostic.rule) || self.waives(second.0, diagnostic.rule) {
            return;
        }
        // Point at the one that the author can edit.
        let is_own = |step: &Step| self.is_own(step.span);
        let (main, other) =
            if is_own(second.0) && !is_own(first.0) { (second, first) } else { (first, second) };
        diagnostic.span = main.0.span;
        self.add(diagnostic.related(other.0.span, other.1));
    }

    /// A rule that several places break together, the likeliest first. Any may waive it.
    pub fn among(&mut self, mut places: Vec<Place>, mut diagnostic: Diagnostic) {
        if places.iter().any(|place| self.waives(place.step, diagnostic.rule)) {
            return;
        }
        if !places.is_empty() {
            let own = places.iter().position(|place| self.is_own(place.span));
            diagnostic.span = places.remove(own.unwrap_or(0)).span;
        }
        for Place { span, label, .. } in places {
            if span != diagnostic.span && !diagnostic.related.iter().any(|other| other.0 == span) {
                diagnostic.related.push((span, label));
            }
        }
        // One step in `init` mends it for every mode.
        let finding = (*diagnostic.finding).clone();
        self.add(diagnostic);
        if let Finding::Unsent { .. } = finding {
            self.report.excuse(finding);
        }
    }

    /// Whether a span is in the panel's own file.
    pub fn is_own(&self, span: Span) -> bool {
        self.own_text.contains(span)
    }

    /// Whether one of these rules is broken in a way that format 2 refuses.
    pub fn has_broken(&mut self, rules: &[Rule]) -> bool {
        let is_grave = |found: &Diagnostic| found.is_error() || found.is_strict;
        self.report.iter_mut().any(|found| is_grave(found) && rules.contains(&found.rule))
    }

    /// Adds what becomes of the picture to the last error of these rules and places, if any.
    pub fn explain(&mut self, rules: &[Rule], places: &[Span], flaws: &Flaws) -> bool {
        let is_cause = |found: &&mut Diagnostic| {
            let is_here = places.iter().any(|place| place.contains(found.span));
            found.is_error() && rules.contains(&found.rule) && is_here
        };
        let Some(error) = self.report.iter_mut().rfind(is_cause) else { return false };
        error.consequence.get_or_insert_with(|| flaws.to_string());
        true
    }

    pub fn waives(&mut self, step: &Step, rule: Rule) -> bool {
        let waiver = step.waivers.iter().find(|waiver| waiver.rule == rule);
        self.used_waivers.extend(waiver.map(|waiver| waiver.span));
        waiver.is_some()
    }

    /// An inherited waiver may serve another panel, so only the panel's own are reported.
    pub fn report_idle_waivers(&mut self, steps: &[&Step]) {
        for waiver in steps.iter().flat_map(|step| &step.waivers) {
            if self.own_text.contains(waiver.span)
                && !self.used_waivers.contains(&waiver.span)
                && waiver.rule != Rule::OtpProgramming
            {
                let message = format!("this step does not break `{}`", waiver.rule);
                self.report.add(Rule::Unused.at(waiver.span, message).help("remove the waiver"));
            }
        }
    }
}

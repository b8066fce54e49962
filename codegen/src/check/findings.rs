//! Reporting a broken rule, unless its step waives it.

use std::collections::HashSet;

use crate::diagnostic::{Diagnostic, Report, Rule, Severity, Span};
use crate::model::Step;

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
        if diagnostic.is_strict && self.format < 2 {
            diagnostic.severity = Severity::Warning;
        }
        self.report.add(diagnostic);
    }

    pub fn at(&mut self, step: &Step, diagnostic: Diagnostic) {
        if !self.waives(step, diagnostic.rule) {
            self.add(diagnostic);
        }
    }

    /// A rule that two steps break together, each with a label. Either may waive it.
    pub fn between(
        &mut self,
        first: (&Step, &str),
        second: (&Step, &str),
        mut diagnostic: Diagnostic,
    ) {
        if self.waives(first.0, diagnostic.rule) || self.waives(second.0, diagnostic.rule) {
            return;
        }
        // Point at the one that the author can edit.
        let is_own = |step: &Step| self.own_text.contains(step.span);
        let (main, other) =
            if is_own(second.0) && !is_own(first.0) { (second, first) } else { (first, second) };
        diagnostic.span = main.0.span;
        self.add(diagnostic.related(other.0.span, other.1));
    }

    fn waives(&mut self, step: &Step, rule: Rule) -> bool {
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
                self.report.add(
                    Diagnostic::new(Rule::Unused, waiver.span, message).help("remove the waiver"),
                );
            }
        }
    }
}

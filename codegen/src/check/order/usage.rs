//! Which of the panel's own values are used, and which are replaced, over all of its modes.

use std::collections::{BTreeMap, BTreeSet};

use crate::check::findings::{Findings, Place};
use crate::diagnostic::{Rule, Span};
use crate::model::{Panel, Step};

/// Modes share steps, so a value is lost only if no mode uses it.
#[derive(Default)]
pub struct Usage<'a> {
    pub used: BTreeSet<Span>,
    pub replaced: BTreeMap<Span, Replacement<'a>>,
}

pub struct Replacement<'a> {
    pub earlier: &'a Step,
    pub later: &'a Step,
    pub opcode: u8,
    /// None for a command that has no fields.
    pub field: Option<&'a str>,
}

impl Usage<'_> {
    pub fn report(self, panel: &Panel, findings: &mut Findings) {
        for Replacement { earlier, later, opcode, field } in self.replaced.into_values() {
            let Some(command) = panel.controller.command(opcode) else { continue };
            if self.used.contains(&earlier.span) {
                continue;
            }
            let path =
                [command.name.as_str()].into_iter().chain(field).collect::<Vec<_>>().join(".");
            let message =
                format!("`{path}` has no effect: a later step replaces it before anything uses it");
            let error = Rule::Overwritten.at(earlier.span, message).strict();
            let mut places = Place::of_field(earlier, field.unwrap_or(&command.name));
            places.push(Place::new(later, "replaced here"));
            let help = "remove one of the two, or put this one last; a `set` step changes some fields and keeps the rest";
            findings.among(places, error.help(help));
        }
    }
}

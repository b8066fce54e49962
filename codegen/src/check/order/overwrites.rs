//! No value of the panel's own is replaced before anything uses it.

use std::collections::{BTreeMap, BTreeSet};

use super::chip::Chip;
use super::context::Walk;
use crate::check::findings::{Findings, Place};
use crate::diagnostic::{Diagnostic, Rule, Span};
use crate::model::{Action, Command, Field, Panel, Role, Step, Transfer};

/// Modes share steps, so a value is lost only if no mode uses it.
#[derive(Default)]
pub struct Usage<'a> {
    used: BTreeSet<Span>,
    replaced: BTreeMap<Span, Replacement<'a>>,
}

struct Replacement<'a> {
    earlier: &'a Step,
    later: &'a Step,
    opcode: u8,
    /// None for a command that has no fields.
    field: Option<&'a str>,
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
            let error = Diagnostic::new(Rule::Overwritten, earlier.span, message).strict();
            let mut places = Place::of_field(earlier, field.unwrap_or(&command.name));
            places.push(Place::new(later, "replaced here"));
            let help = "remove one of the two, or put this one last; a `set` step changes some fields and keeps the rest";
            findings.among(places, error.help(help));
        }
    }
}

impl<'a> Walk<'a, '_, '_> {
    /// Notes that the chip may now act on the settings of the roles that pass the test.
    pub(super) fn may_use(&mut self, chip: &Chip<'a>, test: impl Fn(Option<Role>) -> bool) {
        let chosen =
            chip.settings.iter().filter(|(opcode, _)| test(self.controller.role(**opcode)));
        self.usage.used.extend(chosen.map(|(_, setting)| setting.origin.0.span));
    }

    pub(super) fn overwrite(
        &mut self,
        step: &'a Step,
        chip: &Chip<'a>,
        command: &'a Command,
        transfer: &Transfer,
    ) {
        self.keeps_what_stands(step, chip, command, transfer);
        let Some(setting) = chip.settings.get(&command.opcode) else { return };
        let earlier = setting.origin.0;
        if setting.is_used {
            self.usage.used.insert(earlier.span);
        }
        // One opcode with no layout may be the door to many registers.
        let is_register = command.role.is_some() || !command.layout.rows.is_empty();
        let is_listed = self.usage.replaced.contains_key(&earlier.span);
        if !is_register || is_listed || !self.findings.is_own(earlier.span) {
            return;
        }

        let is_named = |field: &&Field| {
            let Action::Send(sent) = &earlier.action else { return false };
            sent.span_of(&field.name).is_some_and(|span| earlier.span.contains(span))
        };
        let differs = |field: &&Field| {
            field
                .extract(setting.data)
                .zip(field.extract(&transfer.data))
                .is_some_and(|(a, b)| a != b)
        };
        let changed = || command.layout.fields.iter().filter(differs);
        // Bytes and then a `set` are the way to change one field of a vendor's value.
        let is_lost = match command.layout.fields.is_empty() {
            true => setting.data != transfer.data,
            false => changed().any(|field| transfer.kept.is_empty() || is_named(&field)),
        };
        if is_lost {
            let field = changed().find(is_named).or(changed().next()).map(|it| it.name.as_str());
            self.usage.replaced.insert(
                earlier.span,
                Replacement { earlier, later: step, opcode: command.opcode, field },
            );
        }
    }

    /// A `set` step has one run of bytes, which cannot keep different values on different paths.
    fn keeps_what_stands(
        &mut self,
        step: &'a Step,
        chip: &Chip<'a>,
        command: &Command,
        transfer: &Transfer,
    ) {
        let setting = chip.settings.get(&command.opcode);
        let is_unknown =
            command.otp_loads && chip.otp_load.is_some() || self.is_supplied(command.opcode);
        for field in transfer.kept.iter().filter_map(|name| command.layout.field(name)) {
            let standing = match setting {
                Some(setting) => field.extract(setting.data),
                None => field.default.filter(|_| !is_unknown),
            };
            let Some((standing, sent)) =
                standing.zip(field.extract(&transfer.data)).filter(|(a, b)| a != b)
            else {
                continue;
            };
            let message = format!(
                "this `set` sends `{}.{}` as {}, and on some path it stands at {}",
                command.name,
                field.name,
                field.meaning(sent),
                field.meaning(standing)
            );
            let error = Diagnostic::new(Rule::Overwritten, step.span, message).strict();
            let mut places = vec![Place::new(step, "replaced here")];
            places.extend(
                setting.into_iter().flat_map(|it| Place::of_field(it.origin.0, &field.name)),
            );
            self.findings.among(
                places,
                error.help("put the `set` inside each branch, or give the field in it"),
            );
        }
    }
}

//! No value of the panel's own is replaced before anything uses it.

use super::chip::Chip;
use super::context::Walk;
use super::usage::Replacement;
use crate::check::findings::Place;
use crate::diagnostic::Rule;
use crate::model::{Command, Field, Role, Step, Transfer};

impl<'a> Walk<'a, '_, '_> {
    /// Notes that the chip may now act on the settings of the roles that pass the test.
    pub(super) fn may_use(&mut self, chip: &Chip<'a>, test: impl Fn(Option<Role>) -> bool) {
        let chosen = chip.registers.all().filter(|(opcode, _)| test(self.controller.role(*opcode)));
        self.usage.used.extend(chosen.map(|(_, written)| written.by.span));
    }

    pub(super) fn overwrite(
        &mut self,
        step: &'a Step,
        chip: &Chip<'a>,
        command: &'a Command,
        transfer: &Transfer,
    ) {
        self.keeps_what_stands(step, chip, command, transfer);
        let Some(written) = chip.registers.at_opcode(command.opcode) else { return };
        let earlier = written.by;
        if !chip.unused.contains(&command.opcode) {
            self.usage.used.insert(earlier.span);
        }
        let is_register = chip.registers.is_register(command.opcode);
        let is_listed = self.usage.replaced.contains_key(&earlier.span);
        if !is_register || is_listed || !self.findings.is_own(earlier.span) {
            return;
        }

        let span_of = |field: &Field| earlier.sent()?.span_of(&field.name);
        let is_named = |field: &&Field| span_of(field).is_some_and(|it| earlier.span.contains(it));
        let differs = |field: &&Field| {
            field
                .extract(written.sent())
                .zip(field.extract(&transfer.data))
                .is_some_and(|(a, b)| a != b)
        };
        let changed = || command.layout.fields.iter().filter(differs);
        // Bytes and then a `set` are the way to change one field of a vendor's value.
        let is_lost = match command.layout.fields.is_empty() {
            true => written.sent() != transfer.data,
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
        let written = chip.registers.at_opcode(command.opcode);
        for field in transfer.kept.iter().filter_map(|name| command.layout.field(name)) {
            let standing = match written {
                Some(written) => field.extract(&written.data),
                None if self.is_supplied(command.opcode) => None,
                None => chip.registers.known_field(command, field),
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
            let error = Rule::Overwritten.at(step.span, message).strict();
            let mut places = vec![Place::new(step, "replaced here")];
            places.extend(written.into_iter().flat_map(|it| Place::of_register(it, field)));
            self.findings.among(
                places,
                error.help("put the `set` inside each branch, or give the field in it"),
            );
        }
    }
}

//! The fields that a `set` step keeps: they take the values of the steps before it in its mode.
//!
//! After a branch those are the first branch's. The checker reports a path on which they differ.

use super::layers::Stack;
use crate::diagnostic::{Diagnostic, Report, Rule, Span};
use crate::model::{self, Action, Command, Mode, Panel, Step, Transfer, Written};

/// Each register, with the step that wrote it and that step's place.
type Registers<'a> = model::Registers<'a, (Transfer, Span)>;

/// Completes the `set` steps of a mode. `full` is the panel's full mode, unless this is it.
pub fn complete(
    mode: &mut Mode,
    full: Option<&Mode>,
    panel: &Panel,
    stack: Stack,
    report: &mut Report,
) {
    let resetting = stack
        .layers
        .iter()
        .filter(|layer| !layer.of_panel)
        .flat_map(|layer| layer.sequences)
        .filter(|(name, _)| stack.compat.format_1.resets_other_fields(panel, name, mode, full))
        .map(|(_, list)| list.span);
    let mut keeper = Keeper { panel, resetting: resetting.collect(), report };

    let Mode { init, setup, restore, write, refresh, sync, sleep, .. } = mode;
    let mut registers = Registers::new(panel, 0);
    for steps in [init, setup, restore, write, refresh, sync, sleep] {
        keeper.steps(steps, &mut registers);
    }
}

struct Keeper<'a> {
    panel: &'a Panel,
    /// The lists whose `set` steps start from the reset values.
    resetting: Vec<Span>,
    report: &'a mut Report,
}

impl Keeper<'_> {
    fn steps(&mut self, steps: &mut [Step], registers: &mut Registers) {
        for Step { action, span, .. } in steps {
            match action {
                Action::Reset { .. } => _ = registers.reset(),
                Action::Send(transfer) => self.send(transfer, *span, registers),
                Action::EachRow(steps) => self.steps(steps, registers),
                Action::Alternate(lists) => self.branches(lists.iter_mut(), registers),
                Action::Read(read) => {
                    self.branches(read.cases.iter_mut().map(|case| &mut case.steps), registers)
                }
                _ => {}
            }
        }
    }

    fn branches<'s>(
        &mut self,
        mut lists: impl Iterator<Item = &'s mut Vec<Step>>,
        registers: &mut Registers,
    ) {
        let first = lists.next();
        lists.for_each(|steps| self.steps(steps, &mut registers.clone()));
        first.into_iter().for_each(|steps| self.steps(steps, registers));
    }

    fn send(&mut self, transfer: &mut Transfer, span: Span, registers: &mut Registers) {
        let Some(command) = self.panel.controller.command(transfer.opcode) else { return };
        if self.resetting.iter().any(|list| list.contains(span)) {
            transfer.kept.clear();
        } else if !transfer.kept.is_empty() {
            let result = self.keep(transfer, command, registers.at_opcode(command.opcode), span);
            self.report.keep(result);
        }
        // What a load from OTP brings is not known, so a `set` keeps the steps' values across one.
        if command.resets(&transfer.data) {
            registers.reset();
        } else if !command.layout.fields.is_empty() {
            registers.write(command.opcode, &transfer.data, (transfer.clone(), span));
        }
    }

    fn keep(
        &self,
        transfer: &mut Transfer,
        command: &Command,
        earlier: Option<&Written<(Transfer, Span)>>,
        span: Span,
    ) -> Result<(), Diagnostic> {
        let from_otp = self.panel.glass.default_of(command.opcode).unwrap_or_default();
        let mut standing = earlier.map_or_else(Vec::new, |earlier| earlier.data.clone());
        let length = transfer.data.len().max(standing.len());
        standing.extend(from_otp.iter().skip(standing.len()));

        let mut data = command.layout.reset_bytes();
        data.iter_mut().zip(&standing).for_each(|(byte, standing)| *byte = *standing);
        data.truncate(length);
        for field in &command.layout.fields {
            if !transfer.kept.contains(&field.name) {
                field.insert(field.extract(&transfer.data).unwrap_or(0), &mut data);
            } else if field.extract(&data).is_some()
                && field.extract(&standing).or(field.default).is_none()
            {
                let message =
                    format!("`{}.{}` has no value for `set` to keep", command.name, field.name);
                let help = "give it here, or send the command earlier: it has no reset default";
                return Err(Rule::MissingField.at(span, message).help(help));
            }
        }
        transfer.data = data;

        let Some(earlier) = earlier else { return Ok(()) };
        let Transfer { kept, field_spans, window_fields, columns, .. } = transfer;
        for field in kept.iter().filter_map(|name| command.layout.field(name)) {
            let (earlier, place) = &earlier.of_field(field).by;
            field_spans.push((field.name.clone(), earlier.span_of(&field.name).unwrap_or(*place)));
            let following = earlier.window_fields.iter().find(|term| term.pieces == field.pieces);
            window_fields.extend(following.cloned());
            if following.is_some() && columns.is_none() {
                columns.clone_from(&earlier.columns);
            }
        }
        Ok(())
    }
}

//! Steps that send a command, down to their bytes.

use super::expander::Expander;
use super::field::{self, Encoded};
use super::names::{find_command, find_field};
use crate::diagnostic::{Diagnostic, Rule, Span};
use crate::model::{Command, Field, OWN_WINDOW, Role, Transfer, Window, WindowField};
use crate::syntax::{At, Named, Value};

pub fn raw(value: &At<Value>) -> Result<Transfer, Diagnostic> {
    match value.bytes()?.split_first() {
        Some((opcode, data)) => {
            Ok(Transfer { opcode: *opcode, data: data.into(), ..Transfer::default() })
        }
        None => Err(value.expected("a command byte and its data, such as \"3C 01\"")),
    }
}

/// Whether the order of the other steps can still be judged without this command.
fn is_plain_setting(command: &Command) -> bool {
    use Role::{GateScan, Resolution, SourceVoltage, Vcom};
    !command.busy
        && matches!(command.role, None | Some(GateScan | Resolution | SourceVoltage | Vcom))
}

impl Expander<'_> {
    /// A command sent by name. `None` when its mistakes are already reported.
    pub fn transfer(
        &mut self,
        command: &Command,
        value: &At<Value>,
    ) -> Result<Option<Transfer>, Diagnostic> {
        let mut transfer = Transfer { opcode: command.opcode, ..Transfer::default() };
        if let Value::Table(fields) = &value.value {
            return Ok(self.by_fields(transfer, command, fields, value));
        }
        // A name such as `a2` could pass for a byte, so a waveform of that name comes first.
        let name = value.name().ok().filter(|_| command.role == Some(Role::Waveform));
        let is_waveform = |name: &At<String>| {
            self.waveforms.has(name) || !name.contains(' ') && value.bytes().is_err()
        };
        if let Some(name) = name.filter(is_waveform) {
            let Some(data) = self.waveforms.bytes(&name, command)? else {
                self.has_every_step = false;
                return Ok(None);
            };
            (transfer.data, transfer.waveform) = (data, Some(name.value));
        } else {
            transfer.data = value.bytes().map_err(|error| match &command.layout.fields[..] {
                [first, ..] if error.rule == Rule::BadValue => error.help(format!(
                    "give its fields by name: `{} = {{ {} = ... }}`",
                    command.name, first.name
                )),
                _ => error,
            })?;
        }
        Ok(Some(transfer))
    }

    /// A `set` step. Its other fields get their values once the mode's steps are in order.
    pub fn change(&mut self, value: &At<Value>) -> Result<Option<Transfer>, Diagnostic> {
        let misfit = || {
            let error = value.expected("one command and the fields to change");
            error.help("write it as `{ set.data_interval = { border = 3 } }`")
        };
        let [(name, fields)] = Vec::from_iter(value.table().map_err(|_| misfit())?)[..] else {
            return Err(misfit());
        };
        let command = find_command(&self.panel.controller, name)?;
        let given = fields.table().map_err(|_| misfit())?;
        let names = command.layout.fields.iter().map(|field| &field.name);
        let kept = names.filter(|name| !given.contains_key(name.as_str())).cloned().collect();
        let transfer = Transfer { opcode: command.opcode, kept, ..Transfer::default() };
        Ok(self.by_fields(transfer, command, given, fields))
    }

    /// The current window, as a command takes it before its pixels. `None` if it takes none.
    pub fn header(&self, opcode: u8, span: Span) -> Result<Option<Transfer>, Diagnostic> {
        let command = self.panel.controller.command(opcode);
        let has_window =
            |command: &&Command| command.role.is_some_and(Role::has_window_before_pixels);
        let Some(command) = command.filter(has_window) else { return Ok(None) };
        let given = OWN_WINDOW.map(|(role, variable)| {
            let name = command.layout.field_for(role).map_or(role.usual_name(), |it| &it.name);
            (At { value: name.into(), span }, At { value: Value::Text(variable.to_string()), span })
        });
        let mut transfer = Transfer { opcode, ..Transfer::default() };
        let at = At { value: Value::Table(Named::new()), span };
        let errors = self.fill(&mut transfer, command, &given.into(), &at);
        errors.into_iter().next().map_or(Ok(Some(transfer)), Err)
    }

    fn by_fields(
        &mut self,
        mut transfer: Transfer,
        command: &Command,
        given: &Named<At<Value>>,
        at: &At<Value>,
    ) -> Option<Transfer> {
        let errors = self.fill(&mut transfer, command, given, at);
        let is_sound = errors.is_empty();
        self.has_every_step &= is_sound || is_plain_setting(command);
        errors.into_iter().for_each(|error| self.report.add(error));
        is_sound.then_some(transfer)
    }

    /// Sets the data from the given fields and the defaults of the rest.
    fn fill(
        &self,
        transfer: &mut Transfer,
        command: &Command,
        given: &Named<At<Value>>,
        at: &At<Value>,
    ) -> Vec<Diagnostic> {
        let layout = &command.layout;
        let mut errors = Vec::new();
        let mut length = command.min_length.min(layout.rows.len());
        transfer.data = layout.reset_bytes();
        for (name, value) in given {
            let Ok(field) = find_field(layout, name).map_err(|error| errors.push(error)) else {
                continue;
            };
            length = field.pieces.iter().fold(length, |length, piece| length.max(piece.byte + 1));
            transfer.field_spans.push((field.name.clone(), value.span));
            errors.extend(self.set(transfer, field, value).err());
        }
        transfer.data.truncate(length);

        let is_sent = |field: &&Field| field.pieces.iter().any(|piece| piece.byte < length);
        let is_unset =
            |field: &&Field| field.default.is_none() && !given.contains_key(field.name.as_str());
        let unset: Vec<&str> = layout
            .fields
            .iter()
            .filter(is_sent)
            .filter(is_unset)
            .map(|f| f.name.as_str())
            .collect();
        // A misspelt field is missing too, which needs no second error.
        if !unset.is_empty()
            && transfer.kept.is_empty()
            && errors.iter().all(|error| error.rule != Rule::UnknownField)
        {
            let message = format!("`{}` needs a value for `{}`", command.name, unset.join("`, `"));
            let help = "only a field with a reset default may be left out";
            errors.push(Rule::MissingField.at(at.span, message).help(help));
        }
        errors
    }

    fn set(
        &self,
        transfer: &mut Transfer,
        field: &Field,
        value: &At<Value>,
    ) -> Result<(), Diagnostic> {
        let panel = self.panel;
        let scope = [
            ("width", panel.width),
            ("height", panel.height),
            ("ram_width", panel.ram_width),
            ("x_offset", panel.x_offset),
        ];
        let scope = scope.map(|(name, pixels)| (name, pixels.into()));
        let code = match field::encode(field, value, &scope)? {
            Encoded::Code(code) => code,
            Encoded::Window(term) => {
                let whole = panel.whole_window().clamped(self.columns.as_ref());
                if self.in_window || self.in_row {
                    // A term is monotonic, so it fits every window if it fits those in the corners.
                    let first = Window {
                        x_end: whole.x_end.min(whole.x_start + 7),
                        y_end: whole.y_start,
                        ..whole
                    };
                    let last = Window { x_start: whole.x_end & !7, y_start: whole.y_end, ..whole };
                    for corner in [first, last] {
                        field::from_number(field, term.value(corner), value.span)?;
                    }
                    transfer.columns.clone_from(&self.columns);
                    transfer.window_fields.push(WindowField { term, pieces: field.pieces.clone() });
                }
                field::from_number(field, term.value(whole), value.span)?
            }
        };
        field.insert(code, &mut transfer.data);
        Ok(())
    }
}

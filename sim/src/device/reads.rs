//! What the controller answers.

use inkspec_codegen::model::{Command, FieldRole, Role};

use super::Device;
use crate::MisuseKind;

impl Device {
    /// Whether the last command is one that only answers, so that what the host sends is padding.
    pub fn is_answering(&self) -> bool {
        let command = self.open.as_ref().and_then(|open| open.command.as_ref());
        command.is_some_and(|command| {
            let answers = !command.reply.rows.is_empty() || command.role == Some(Role::ReadRam);
            answers && command.layout.rows.is_empty()
        })
    }

    /// The next bytes of the last command's reply. Where the chip says nothing, they are zero.
    pub fn read(&mut self, bytes: &mut [u8]) {
        bytes.fill(0);
        let Some(open) = &mut self.open else {
            return self.log.report(MisuseKind::UnknownCommand, "a read comes before any command");
        };
        let (opcode, command, offset) = (open.opcode, open.command.clone(), open.read);
        open.read += bytes.len();
        if open.dropped {
            return;
        }
        let reply = match (self.settings.replies.get(&opcode), command) {
            (Some(reply), _) => reply.clone(),
            (None, Some(command)) if command.role == Some(Role::ReadRam) => {
                // The first byte is a dummy.
                let dummy = usize::from(offset == 0).min(bytes.len());
                return self.read_ram(&mut bytes[dummy..]);
            }
            (None, Some(command)) => self.reply(&command),
            (None, None) => return,
        };
        for (byte, answer) in bytes.iter_mut().zip(reply.iter().skip(offset)) {
            *byte = *answer;
        }
    }

    fn reply(&self, command: &Command) -> Vec<u8> {
        let mut reply = command.reply.reset_bytes();
        match command.role {
            Some(Role::ReadTemperature) => {
                // In both families the first byte is whole degrees.
                let forced = self.chips[0].registers.set_by_host(Role::WriteTemperature);
                let sensed = [self.settings.temperature as u8];
                let degrees = forced.unwrap_or(&sensed);
                reply.splice(..degrees.len().min(reply.len()), degrees.iter().copied());
            }
            Some(Role::Status) => {
                let (busy, on) = (self.shows_busy(), self.supplies_on);
                let flags = [
                    (FieldRole::IsBusy, busy),
                    (FieldRole::IsIdle, !busy),
                    (FieldRole::IsPowered, on),
                    (FieldRole::IsUnpowered, !on),
                ];
                for (role, value) in flags {
                    if let Some(field) = command.reply.field_for(role) {
                        field.insert(value.into(), &mut reply);
                    }
                }
            }
            _ => {}
        }
        reply
    }

    fn read_ram(&mut self, bytes: &mut [u8]) {
        let chip = &mut self.chips[0];
        let ram = usize::from(chip.registers.get(FieldRole::ReadsSecondRam) == Some(1));
        let window = chip.window();
        for byte in bytes {
            let (x, y) = chip.counters[ram];
            let stored = chip.rams[ram].get(x.into(), y.into()).unwrap_or(0);
            *byte = if window.x.increments { stored } else { stored.reverse_bits() };
            window.step(&mut chip.counters[ram]);
        }
    }
}

//! The bytes in force in one controller.

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::model::{Command, Keyword, OtpWaveform, Panel, Role, Step};

/// A field that is held at a code whatever is sent, to see whether that mends the picture.
#[derive(Clone, Copy)]
pub struct Trial {
    pub role: Role,
    pub field: &'static str,
    pub code: u64,
    /// A bit for each chip.
    pub chips: u8,
}

/// A register that the host has written since the last reset.
#[derive(Clone)]
pub struct Written<'a> {
    pub data: Rc<[u8]>,
    pub step: &'a Step,
}

#[derive(Clone)]
pub struct Registers<'a> {
    pub panel: &'a Panel,
    pub chip: u8,
    trials: Vec<Trial>,
    by_role: Rc<[Option<&'a Command>]>,
    written: BTreeMap<u8, Written<'a>>,
}

impl<'a> Registers<'a> {
    pub fn new(panel: &'a Panel, chip: u8, trials: &[Trial]) -> Self {
        let mut by_role: Vec<Option<&Command>> = vec![None; Role::ALL.len()];
        for command in &panel.controller.commands {
            let Some(role) = command.role.filter(|_| command.chip <= chip) else { continue };
            // A second chip shares the commands of which it has no version of its own.
            if by_role[role as usize].is_none_or(|earlier| earlier.chip < command.chip) {
                by_role[role as usize] = Some(command);
            }
        }
        let trials = trials.iter().copied().filter(|trial| trial.chips >> chip & 1 == 1).collect();
        Self { panel, chip, trials, by_role: by_role.into(), written: BTreeMap::new() }
    }

    pub fn command(&self, role: Role) -> Option<&'a Command> {
        self.by_role[role as usize]
    }

    /// A short write leaves the rest of the register alone.
    pub fn write(&mut self, opcode: u8, mut data: Vec<u8>, step: &'a Step) {
        let earlier = self.written.get(&opcode).and_then(|old| old.data.get(data.len()..));
        data.extend_from_slice(earlier.unwrap_or_default());
        self.written.insert(opcode, Written { data: data.into(), step });
    }

    pub fn forget(&mut self, is_lost: impl Fn(&Command) -> bool) {
        let controller = &self.panel.controller;
        self.written.retain(|opcode, _| !controller.command(*opcode).is_none_or(&is_lost));
    }

    pub fn at_opcode(&self, opcode: u8) -> Option<&Written<'a>> {
        self.written.get(&opcode)
    }

    pub fn written(&self, role: Role) -> Option<&Written<'a>> {
        self.at_opcode(self.command(role)?.opcode)
    }

    /// A field's code as the host or the panel's OTP set it.
    pub fn given(&self, role: Role, field: &str) -> Option<u64> {
        let command = self.command(role)?;
        let field = command.layout.field(field)?;
        let trial = self.trials.iter().find(|it| it.role == role && it.field == field.name);
        let sent = || field.extract(&self.at_opcode(command.opcode)?.data);
        let from_otp = || field.extract(self.panel.glass.default_of(command.opcode)?);
        trial.map(|trial| trial.code).or_else(sent).or_else(from_otp)
    }

    /// The same, or else as a reset leaves it.
    pub fn code(&self, role: Role, field: &str) -> Option<u64> {
        self.given(role, field).or_else(|| self.default(role, field))
    }

    pub fn default(&self, role: Role, field: &str) -> Option<u64> {
        self.command(role)?.layout.field(field)?.default
    }

    /// The same, unless OTP holds a value that is not known and that suits the glass.
    pub fn known(&self, role: Role, field: &str) -> Option<i32> {
        let is_supplied = self.panel.glass.otp_supplies.contains(&self.command(role)?.opcode);
        let code = if is_supplied { self.given(role, field) } else { self.code(role, field) };
        code.map(number)
    }

    /// The entry of the glass's `otp` that they select.
    pub fn otp_entry(&self) -> Option<&'a OtpWaveform> {
        let is_in_force = |(opcode, data): &(u8, Vec<u8>)| {
            self.at_opcode(*opcode).is_some_and(|sent| sent.data.starts_with(data))
        };
        self.panel.glass.otp.iter().find(|entry| entry.when.iter().all(is_in_force))
    }

    pub fn is_set(&self, role: Role, field: &str) -> bool {
        self.code(role, field) == Some(1)
    }

    pub fn is_clear(&self, role: Role, field: &str) -> bool {
        self.code(role, field) == Some(0)
    }
}

/// A code that counts pixels or addresses. No chip has more than the bound.
pub fn number(code: u64) -> i32 {
    code.min(0x3FFF) as i32
}

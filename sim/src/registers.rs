//! The settings in force in one controller, found by role.

use std::collections::BTreeMap;
use std::sync::Arc;

use inkspec_codegen::model::{Command, FieldRole, Panel, Role, Scan};

/// How many different values of one opaque command are remembered.
const MOST_WRITES: usize = 64;

/// Where a register's value comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The last reset.
    Reset,
    /// A command.
    Host,
    /// A load from OTP or from the sensor. The value is not known.
    Loaded,
}

/// The value of one command.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Register {
    /// After a short write, the rest keeps its value. Empty when loaded.
    pub data: Vec<u8>,
    /// Where it comes from.
    pub origin: Origin,
    /// How many bytes of `data` the host has written.
    pub written: usize,
    /// For a command with no layout, which may be a door to many registers: each different value
    /// that it has had since the reset, oldest first.
    pub writes: Vec<Vec<u8>>,
}

impl Register {
    fn new(data: Vec<u8>, origin: Origin) -> Self {
        Self { data, origin, written: 0, writes: Vec::new() }
    }
}

#[derive(Clone)]
pub(crate) struct Registers {
    panel: Arc<Panel>,
    chip: u8,
    /// Those that are not at the chip's own reset value.
    changed: BTreeMap<u8, Register>,
}

impl Registers {
    pub fn at_reset(panel: &Arc<Panel>, chip: u8) -> Self {
        let mut registers = Self { panel: Arc::clone(panel), chip, changed: BTreeMap::new() };
        for (opcode, data) in &panel.glass.defaults {
            registers.write(*opcode, data);
        }
        for register in registers.changed.values_mut() {
            *register = Register::new(std::mem::take(&mut register.data), Origin::Reset);
        }
        registers
    }

    /// This chip's own command of a role, or else the one that both chips share.
    pub fn command(&self, role: Role) -> Option<&Command> {
        self.panel.controller.command_of_chip(role, self.chip)
    }

    pub fn write(&mut self, opcode: u8, data: &[u8]) {
        let command = self.panel.controller.command(opcode);
        let reset = || command.map(|command| command.layout.reset_bytes()).unwrap_or_default();
        let register = self.changed.entry(opcode).or_insert(Register::new(reset(), Origin::Host));
        if register.origin == Origin::Loaded {
            register.data = reset();
        }
        register.origin = Origin::Host;
        let is_opaque = command.is_none_or(|one| one.layout.rows.is_empty() && one.role.is_none());
        if is_opaque {
            (register.data, register.written) = (Vec::new(), 0);
            register.writes.retain(|earlier| earlier != data);
            register.writes.truncate(MOST_WRITES - 1);
            register.writes.push(data.to_vec());
        }
        let length = data.len().min(command.and_then(|one| one.max_length).unwrap_or(usize::MAX));
        register.data.splice(..length.min(register.data.len()), data[..length].iter().copied());
        register.written = register.written.max(length);
    }

    /// Overwrites the registers that `is_loaded` picks with values that only the chip knows.
    pub fn load(&mut self, is_loaded: impl Fn(&Command) -> bool) {
        for command in self.panel.controller.commands.iter().filter(|command| is_loaded(command)) {
            self.changed.insert(command.opcode, Register::new(Vec::new(), Origin::Loaded));
        }
    }

    /// Takes over what the host wrote to `earlier`, unless it has written that register since.
    pub fn inherit(&mut self, earlier: &Self, role: Role) {
        let Some(opcode) = self.command(role).map(|command| command.opcode) else { return };
        if let (None, Some(_)) = (self.host_data(opcode), earlier.host_data(opcode)) {
            self.changed.insert(opcode, earlier.changed[&opcode].clone());
        }
    }

    /// A register's bytes, if the host wrote it last.
    pub fn host_data(&self, opcode: u8) -> Option<&[u8]> {
        let register = self.changed.get(&opcode)?;
        (register.origin == Origin::Host).then_some(&register.data)
    }

    pub fn set_by_host(&self, role: Role) -> Option<&[u8]> {
        self.host_data(self.command(role)?.opcode)
    }

    /// Whether a register has a value from the host or from the panel's own defaults.
    pub fn is_set(&self, role: Role) -> bool {
        self.command(role).is_some_and(|command| self.changed.contains_key(&command.opcode))
    }

    /// Whether a register still has a value from OTP that suits the glass, and is not known.
    pub fn is_left_to_otp(&self, role: Role) -> bool {
        let is_supplied =
            |command: &Command| self.panel.glass.otp_supplies.contains(&command.opcode);
        !self.is_set(role) && self.command(role).is_some_and(is_supplied)
    }

    /// The order of the gates, and the first gate and source.
    pub fn scan(&self) -> Scan {
        let wired = self.panel.glass.scan.unwrap_or_default();
        // Waveshare's partial updates of interlaced panels work with no scan sent after a reset,
        // and with one that stops short of its flags.
        let is_cut_short = self.command(Role::GateScan).is_some_and(|command| {
            let register = self.changed.get(&command.opcode);
            register
                .is_some_and(|register| (1..command.layout.rows.len()).contains(&register.written))
        });
        let is_sent = self.is_set(Role::GateScan) && !is_cut_short;
        let flag = |field| self.number_unless_otp(field).filter(|_| is_sent).map(|code| code != 0);
        Scan {
            interlaced_gates: flag(FieldRole::InterlacedGates).unwrap_or(wired.interlaced_gates),
            swapped_gates: flag(FieldRole::SwappedGates).unwrap_or(wired.swapped_gates),
            first_gate: self.number_unless_otp(FieldRole::FirstGate).unwrap_or(wired.first_gate),
            first_source: self
                .number_unless_otp(FieldRole::FirstSource)
                .unwrap_or(wired.first_source),
        }
    }

    /// A field's code, unless the chip lacks it or its value is not known.
    pub fn get(&self, role: FieldRole) -> Option<u64> {
        let (command, field) = self.panel.controller.field_of_chip(role, self.chip)?;
        match self.changed.get(&command.opcode) {
            Some(register) => field.extract(&register.data),
            None => field.default,
        }
    }

    pub fn flag(&self, role: FieldRole) -> Option<bool> {
        self.get(role).map(|code| code != 0)
    }

    /// A field that counts pixels or addresses. No RAM has more than this can hold.
    pub fn number(&self, role: FieldRole) -> Option<u16> {
        self.get(role).map(|code| code.try_into().unwrap_or(u16::MAX))
    }

    /// The same, unless its register is left to OTP.
    pub fn number_unless_otp(&self, role: FieldRole) -> Option<u16> {
        let (command, _) = self.panel.controller.field_of_chip(role, self.chip)?;
        self.number(role).filter(|_| !command.role.is_some_and(|it| self.is_left_to_otp(it)))
    }

    /// Every register, changed or not.
    pub fn all(&self) -> BTreeMap<u8, Register> {
        let commands = self.panel.controller.commands.iter();
        let at_reset = commands.filter(|one| !one.layout.rows.is_empty() && one.chip <= self.chip);
        at_reset
            .map(|one| (one.opcode, Register::new(one.layout.reset_bytes(), Origin::Reset)))
            .chain(self.changed.clone())
            .collect()
    }
}

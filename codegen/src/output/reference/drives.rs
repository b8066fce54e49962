//! Which waveform, voltages and frame rate are in force at each refresh.

use std::collections::{BTreeMap, BTreeSet};

use crate::model::{Action, Command, Controller, Meaning, Mode, Quantity, Role, Step, Transfer};

/// The registers that shape a refresh, as the host last wrote them.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Drive<'a>(BTreeMap<u8, Written<'a>>);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Written<'a> {
    pub data: &'a [u8],
    pub waveform: Option<&'a str>,
}

impl<'a> Drive<'a> {
    pub fn write(&mut self, transfer: &'a Transfer) {
        let written = Written { data: &transfer.data, waveform: transfer.waveform.as_deref() };
        self.0.insert(transfer.opcode, written);
    }

    /// The waveform commands, by opcode.
    pub fn parts(&self, chip: &'a Controller) -> Vec<(&'a Command, Written<'a>)> {
        self.registers(chip).filter(|(command, _)| command.role == Some(Role::Waveform)).collect()
    }

    /// What the host set a field to. A reset value is no answer, since OTP may have replaced it.
    pub fn setting(&self, chip: &'a Controller, role: Role, field: &str) -> Option<Meaning<'a>> {
        let command = chip.command_for(role)?;
        command.meaning(field, self.0.get(&command.opcode)?.data)
    }

    pub fn is_set(&self, chip: &'a Controller, role: Role, field: &str) -> Option<bool> {
        let command = chip.command_for(role)?;
        Some(command.code(field, self.0.get(&command.opcode)?.data)? == 1)
    }

    pub fn frame_rate(&self, chip: &'a Controller) -> Option<Quantity> {
        self.registers(chip).find_map(|(command, written)| {
            let field = rate_field(command)?;
            field.table.as_ref()?.quantity(field.extract(written.data)?)
        })
    }

    fn registers(&self, chip: &'a Controller) -> impl Iterator<Item = (&'a Command, Written<'a>)> {
        self.0.iter().filter_map(|(opcode, written)| Some((chip.command(*opcode)?, *written)))
    }
}

fn rate_field(command: &Command) -> Option<&crate::model::Field> {
    let mut fields = command.layout.fields.iter();
    fields.find(|field| field.table.as_ref().is_some_and(|table| table.name == "frame_rate"))
}

/// The state at each refresh of a mode that uses a waveform from the host, on every path.
pub fn of_mode<'a>(chip: &'a Controller, mode: &'a Mode) -> Vec<Drive<'a>> {
    let mut walk = Walk { chip, drives: Vec::new() };
    let mut states = BTreeSet::from([Drive::default()]);
    for (_, steps) in mode.stages() {
        states = walk.list(steps, states);
    }
    walk.drives
}

struct Walk<'a> {
    chip: &'a Controller,
    drives: Vec<Drive<'a>>,
}

impl<'a> Walk<'a> {
    /// The checker has bounded the number of states, and it tells more of them apart than this does.
    fn list(&mut self, steps: &'a [Step], mut states: BTreeSet<Drive<'a>>) -> BTreeSet<Drive<'a>> {
        for step in steps {
            let branches = step.action.branches();
            states = match &step.action {
                Action::Reset { .. } => BTreeSet::from([Drive::default()]),
                Action::Send(transfer) => {
                    states.into_iter().map(|state| self.send(transfer, state)).collect()
                }
                _ if branches.is_empty() => states,
                _ => branches.iter().flat_map(|steps| self.list(steps, states.clone())).collect(),
            };
        }
        states
    }

    fn send(&mut self, transfer: &'a Transfer, mut state: Drive<'a>) -> Drive<'a> {
        let chip = self.chip;
        let Some(command) = chip.command(transfer.opcode) else { return state };
        match command.role {
            Some(Role::SoftReset) => state = Drive::default(),
            Some(Role::Activate) => {
                // The reset value asks for every stage.
                let asks = |field| state.is_set(chip, Role::UpdateOptions, field).unwrap_or(true);
                let (loads, displays) = (asks("load_waveform"), asks("display"));
                if loads {
                    let is_loaded = |c: &Command| c.otp_loads || c.role == Some(Role::Waveform);
                    state.0.retain(|opcode, _| !chip.command(*opcode).is_some_and(is_loaded));
                }
                if displays {
                    self.refresh(&state);
                }
            }
            _ if command.refreshes(&transfer.data)
                && state.is_set(chip, Role::PanelSetting, "lut_from_register") != Some(false) =>
            {
                self.refresh(&state);
            }
            Some(
                Role::Waveform | Role::SourceVoltage | Role::UpdateOptions | Role::PanelSetting,
            ) => {
                state.write(transfer);
            }
            _ if rate_field(command).is_some() => state.write(transfer),
            _ => {}
        }
        state
    }

    fn refresh(&mut self, state: &Drive<'a>) {
        if !state.parts(self.chip).is_empty() && !self.drives.contains(state) {
            self.drives.push(state.clone());
        }
    }
}

//! Every setting that a refresh needs is sent, or is one that the panel's OTP is said to supply.

use super::chip::{Chip, Temperature};
use super::context::{Walk, with_refresh};
use crate::check::findings::Place;
use crate::diagnostic::{Finding, Help, Rule};
use crate::model::{Command, FieldRole, Meaning, Role, Step};

impl<'a> Walk<'a, '_, '_> {
    pub(super) fn has_its_settings(&mut self, step: &'a Step, chip: &Chip<'a>) {
        self.has_gate_count(step, chip);
        self.has_resolution(step, chip);
        self.has_partial_window(step, chip);
        let lut = chip.registers.lut().next().map(|(_, written)| written.by);
        match lut {
            Some(lut) => self.has_what_goes_with_a_lut(step, chip, lut),
            None => self.has_temperature(step, chip),
        }
    }

    /// The pixels of a RAM write have a window to go to.
    pub(super) fn has_window(&mut self, step: &'a Step, chip: &Chip<'a>) {
        for (role, end) in [(Role::XWindow, FieldRole::LastX), (Role::YWindow, FieldRole::LastY)] {
            // The rule `window` and the proof judge a window whose reset value is known.
            if let Some(command) = self.unsent(chip, role)
                && chip.registers.known(end).is_none()
            {
                let places = vec![Place::new(step, "the pixels are sent here")];
                self.is_missing(command, "no window is set for the pixels".into(), places);
            }
        }
        self.has_partial_window(step, chip);
    }

    /// What a reading of an SSD16xx's sensor is worth now.
    pub(super) fn reading(&self, chip: &Chip<'a>) -> Temperature {
        let is_external =
            chip.registers.meaning(FieldRole::SensorChoice) == Some(Meaning::Named("external"));
        match self.unsent(chip, Role::SensorSelect) {
            Some(_) if is_external => Temperature::OfDefaultSensor,
            _ => Temperature::Known,
        }
    }

    /// The command of a role, if neither the host nor OTP has given it a value.
    fn unsent(&self, chip: &Chip<'a>, role: Role) -> Option<&'a Command> {
        let command = chip.registers.command(role).filter(|_| chip.writer(role).is_none());
        command.filter(|command| !self.is_supplied(command.opcode))
    }

    fn is_missing(&mut self, command: &Command, effect: String, mut places: Vec<Place<'a>>) {
        let last_own = self.mode.init.iter().rfind(|step| self.findings.is_own(step.span));
        places.extend(last_own.map(|step| Place::new(step, "`init` goes without it")));
        let finding = Finding::Unsent { command: command.name.clone(), effect };
        let error = Rule::MissingSetting.at(self.mode.span, finding).strict();
        self.findings.among(places, error.help(Help::LeaveToOtp(command.name.clone())));
    }

    fn has_gate_count(&mut self, step: &'a Step, chip: &Chip<'a>) {
        let Some(command) = self.unsent(chip, Role::GateScan) else { return };
        let rows = self.panel.y_offset + self.panel.height;
        let effect =
            match chip.registers.known(FieldRole::LastGate).map(|last| last.saturating_add(1)) {
                Some(gates) if gates == u64::from(rows) => return,
                Some(gates) => format!("the chip scans {gates} gates for {rows} rows"),
                None => format!("the gate count is not set to {rows}"),
            };
        self.is_missing(command, effect, with_refresh(Vec::new(), step));
    }

    fn has_resolution(&mut self, step: &'a Step, chip: &Chip<'a>) {
        let Some(command) = self.unsent(chip, Role::Resolution) else { return };
        let (width, height) = (self.panel.chip_ram_width() as u64, u64::from(self.panel.height));
        let preset = chip.registers.meaning(FieldRole::PresetSize).and_then(Meaning::preset_size);
        let at_reset = |field| chip.registers.known(field).filter(|size| *size > 0);
        let own = at_reset(FieldRole::SourceCount).zip(at_reset(FieldRole::GateCount));
        let effect = match preset.or(own) {
            Some(size) if size == (width, height) => return,
            Some((sources, gates)) => format!(
                "the chip stays at {sources} x {gates} while {height} rows of {width} pixels are sent"
            ),
            None => format!("the resolution is not set to {width} x {height}"),
        };
        let preset = chip.registers.name_of(FieldRole::PresetSize);
        let places = chip.writer(Role::PanelSetting).map(|step| Place::of_field(step, preset));
        self.is_missing(command, effect, with_refresh(places.unwrap_or_default(), step));
    }

    fn has_partial_window(&mut self, step: &'a Step, chip: &Chip<'a>) {
        if let Some((command, entry)) =
            self.unsent(chip, Role::PartialWindow).zip(chip.registers.partial_in)
        {
            let places = vec![
                Place::new(entry, "partial mode begins here"),
                Place::new(step, "this uses the window"),
            ];
            self.is_missing(command, "no window is set for partial mode".into(), places);
        }
    }

    /// A load from OTP brings these with the waveform, and a LUT from the host does not.
    fn has_what_goes_with_a_lut(&mut self, step: &'a Step, chip: &Chip<'a>, lut: &'a Step) {
        for (role, what) in [(Role::Vcom, "VCOM"), (Role::EndOption, "the end option")] {
            let is_loaded = |command: &&Command| command.otp_loads && chip.otp_load.is_some();
            if let Some(command) = self.unsent(chip, role).filter(|command| !is_loaded(command)) {
                let places = with_refresh(vec![Place::new(lut, "the host's LUT")], step);
                self.is_missing(
                    command,
                    format!("the host's LUT runs with {what} as a reset leaves it"),
                    places,
                );
            }
        }
    }

    /// The temperature picks the waveform in OTP.
    fn has_temperature(&mut self, step: &'a Step, chip: &Chip<'a>) {
        let is_fixed = chip.registers.sent(FieldRole::IgnoresSensor) == Some(1);
        let fixer = chip.registers.setter(FieldRole::IgnoresSensor).filter(|_| is_fixed);
        let fixed = fixer.map(|step| (*step, Temperature::Unset));
        // A chip with no sensor of its own runs at the reset value unless the host knows better.
        let has_sensor = self.controller.command_for(Role::SensorSelect).is_some();
        let Some((loader, temperature)) = chip.otp_load.filter(|_| has_sensor).or(fixed) else {
            return;
        };
        let (command, effect) = match temperature {
            Temperature::Known => return,
            Temperature::OfDefaultSensor => (
                self.controller.command_for(Role::SensorSelect),
                "the external sensor, the reset default, picks the waveform in OTP, and nothing says that one is fitted",
            ),
            Temperature::Unset if chip.otp_load.is_some() => (
                self.controller
                    .command_for(Role::WriteTemperature)
                    .filter(|it| !self.is_supplied(it.opcode)),
                "with no reading of the sensor either, no temperature picks the waveform in OTP",
            ),
            Temperature::Unset => (
                self.unsent(chip, Role::WriteTemperature),
                "the fixed temperature that picks the waveform in OTP is the reset value",
            ),
        };
        if let Some(command) = command {
            let places = vec![Place::new(loader, "the waveform is picked here")];
            self.is_missing(command, effect.into(), with_refresh(places, step));
        }
    }
}

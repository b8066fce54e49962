//! Every setting that a refresh needs is sent, or is one that the panel's OTP is said to supply.

use super::chip::{Chip, Origin, Setting, Temperature};
use super::context::Walk;
use crate::check::findings::Place;
use crate::diagnostic::{Diagnostic, Rule};
use crate::model::{Command, Meaning, Role, Step};

impl<'a> Walk<'a, '_, '_> {
    pub(super) fn has_its_settings(&mut self, step: &'a Step, chip: &Chip<'a>) {
        self.has_gate_count(step, chip);
        self.has_resolution(step, chip);
        self.has_partial_window(step, chip);
        let lut = self.host_lut(chip).first().map(|sent| sent.1);
        match lut {
            Some(lut) => self.has_what_goes_with_a_lut(step, chip, lut),
            None => self.has_temperature(step, chip),
        }
    }

    /// The pixels of a RAM write have a window to go to.
    pub(super) fn has_window(&mut self, step: &'a Step, chip: &Chip<'a>) {
        for role in [Role::XWindow, Role::YWindow] {
            // The rule `window` and the proof judge a window whose reset value is known.
            if let Some(command) = self.unsent(chip, role)
                && self.code(chip, role, "end").is_none()
            {
                let places = vec![Place::new(step, "the pixels are sent here")];
                self.is_missing(command, "no window is set for the pixels".into(), places);
            }
        }
        self.has_partial_window(step, chip);
    }

    /// What a reading of an SSD16xx's sensor is worth now.
    pub(super) fn reading(&self, chip: &Chip<'a>) -> Temperature {
        let register = chip.register(self.controller, Role::SensorSelect);
        let is_external =
            register.and_then(|it| it.meaning("sensor")) == Some(Meaning::Named("external"));
        match self.unsent(chip, Role::SensorSelect) {
            Some(_) if is_external => Temperature::OfDefaultSensor,
            _ => Temperature::Known,
        }
    }

    /// Where a field is set, if it is, and the refresh that uses it.
    pub(super) fn places_of(
        &self,
        chip: &Chip<'a>,
        role: Role,
        field: &str,
        refresh: &'a Step,
    ) -> Vec<Place<'a>> {
        let setter = chip.register(self.controller, role).and_then(|register| register.step);
        let mut places = setter.map(|step| Place::of_field(step, field)).unwrap_or_default();
        places.push(Place::new(refresh, "the refresh starts here"));
        places
    }

    /// The command of a role, if neither the host nor OTP has given it a value.
    fn unsent(&self, chip: &Chip<'a>, role: Role) -> Option<&'a Command> {
        let register = chip.register(self.controller, role).filter(|it| it.step.is_none())?;
        Some(register.command).filter(|command| !self.is_supplied(command.opcode))
    }

    fn is_missing(&mut self, command: &Command, effect: String, mut places: Vec<Place<'a>>) {
        let last_own = self.mode.init.iter().rfind(|step| self.findings.is_own(step.span));
        places.extend(last_own.map(|step| Place::new(step, "`init` goes without it")));
        let name = &command.name;
        let message = format!("nothing sends `{name}`, so {effect}");
        let help = format!(
            "send it after the last reset; or if the panel's OTP supplies it, say so with `otp_supplies = [\"{name}\"]` in `[glass]`"
        );
        let error = Diagnostic::new(Rule::MissingSetting, self.mode.span, message).strict();
        self.findings.among(places, error.help(help));
    }

    fn has_gate_count(&mut self, step: &'a Step, chip: &Chip<'a>) {
        let Some(command) = self.unsent(chip, Role::GateScan) else { return };
        let rows = self.panel.y_offset + self.panel.height;
        let effect = match self.code(chip, Role::GateScan, "mux").map(|last| last.saturating_add(1))
        {
            Some(gates) if gates == u64::from(rows) => return,
            Some(gates) => format!("the chip scans {gates} gates for {rows} rows"),
            None => format!("the gate count is not set to {rows}"),
        };
        self.is_missing(command, effect, vec![Place::new(step, "the refresh starts here")]);
    }

    fn has_resolution(&mut self, step: &'a Step, chip: &Chip<'a>) {
        let Some(command) = self.unsent(chip, Role::Resolution) else { return };
        let panel = self.panel;
        let width =
            panel.chips.first().map_or(panel.ram_width.into(), |it| it.columns.len() as u64);
        let height = u64::from(panel.height);
        // The name of a built-in resolution gives its size.
        let preset = || {
            let Meaning::Named(name) =
                chip.register(self.controller, Role::PanelSetting)?.meaning("res")?
            else {
                return None;
            };
            let (sources, gates) = name.split_once('x')?;
            sources.parse().ok().zip(gates.parse().ok())
        };
        let at_reset = |field| self.code(chip, Role::Resolution, field).filter(|size| *size > 0);
        let effect = match preset().or(at_reset("hres").zip(at_reset("vres"))) {
            Some(size) if size == (width, height) => return,
            Some((sources, gates)) => format!(
                "the chip stays at {sources} x {gates} while {height} rows of {width} pixels are sent"
            ),
            None => format!("the resolution is not set to {width} x {height}"),
        };
        self.is_missing(command, effect, self.places_of(chip, Role::PanelSetting, "res", step));
    }

    fn has_partial_window(&mut self, step: &'a Step, chip: &Chip<'a>) {
        if let Some((command, Origin(entry))) =
            self.unsent(chip, Role::PartialWindow).zip(chip.partial_in)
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
                let places = vec![
                    Place::new(lut, "the host's LUT"),
                    Place::new(step, "the refresh starts here"),
                ];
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
        let is_fixed = |(opcode, setting): &(&u8, &Setting)| {
            let command = self.controller.command(**opcode);
            command.and_then(|it| it.code("fixed_temperature", setting.data)) == Some(1)
        };
        let fixed =
            chip.settings.iter().find(is_fixed).map(|(_, it)| (it.origin, Temperature::Unset));
        // A chip with no sensor of its own runs at the reset value unless the host knows better.
        let has_sensor = self.controller.command_for(Role::SensorSelect).is_some();
        let Some((Origin(loader), temperature)) = chip.otp_load.filter(|_| has_sensor).or(fixed)
        else {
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
            let places = vec![
                Place::new(loader, "the waveform is picked here"),
                Place::new(step, "the refresh starts here"),
            ];
            self.is_missing(command, effect.into(), places);
        }
    }
}

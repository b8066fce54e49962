//! What each command does to the chip, and the settings that are lost before they count.

use super::chip::{Chip, Pending, Temperature, Work};
use super::context::Walk;
use crate::diagnostic::Rule;
use crate::model::{FieldRole, Lost, Role, Step, Transfer};

impl<'a> Walk<'a, '_, '_> {
    pub(super) fn send(&mut self, step: &'a Step, chip: &mut Chip<'a>, transfer: &'a Transfer) {
        self.can_listen(step, chip, transfer.opcode);
        let Some(command) = self.controller.command(transfer.opcode) else {
            return self.may_use(chip, |role| role.is_none());
        };
        self.has_what_it_needs(step, chip, command);
        let code = |field: FieldRole| command.code(field, &transfer.data);
        if command.busy && chip.busy.is_none() {
            chip.busy = Some((Pending::new(step), Work::Other));
        }

        match command.role {
            role if command.resets(&transfer.data) => {
                self.reset_registers(step, chip);
                if role == Some(Role::SoftReset) {
                    chip.busy = Some((Pending::new(step), Work::SoftReset));
                }
            }
            Some(Role::DeepSleep) => self.deep_sleep(step, chip, code(FieldRole::SleepDepth)),
            Some(Role::Activate) => self.activate(step, chip),
            Some(Role::PowerOn) => {
                (chip.clock_on, chip.supplies) = (true, Some(step));
                chip.use_settings(|role| role != Some(Role::Waveform));
            }
            Some(Role::PowerOff) => chip.supplies = None,
            Some(Role::Refresh) => self.refresh(step, chip),
            Some(Role::DataStop) => self.data_stop(step, chip),
            Some(Role::ChipSelect) => {
                chip.is_deselected = code(FieldRole::Listeners)
                    .is_some_and(|bits| bits > 0 && bits >> self.chip_index & 1 == 0);
            }
            Some(Role::PartialIn | Role::PartialOut) => {
                chip.registers.take(command.opcode, &[], step)
            }
            _ if command.refreshes_window(&transfer.data) => self.refresh(step, chip),
            Some(Role::AutoSequence) => {
                chip.supplies = Some(step);
                self.refresh(step, chip);
                chip.supplies = None;
                chip.sleeps_when_idle = command.sleeps(&transfer.data);
            }
            Some(Role::Ram1 | Role::Ram2 | Role::FillRam1 | Role::FillRam2) => {
                self.use_addressing(chip)
            }
            _ if command.busy => chip.use_settings(|_| true),
            _ if transfer.data.is_empty() => self.may_use(chip, |role| role.is_none()),
            _ if chip.is_deselected || step.chips >> self.chip_index & 1 == 0 => {}
            role => {
                self.overwrite(step, chip, command, transfer);
                if role == Some(Role::WriteTemperature) {
                    chip.temperature = Temperature::Known;
                }
                chip.registers.write(command.opcode, &transfer.data, step);
                chip.unused.insert(command.opcode);
            }
        }
    }

    /// With the supplies on and a whole frame in RAM, a data stop starts the refresh.
    fn data_stop(&mut self, step: &'a Step, chip: &mut Chip<'a>) {
        if !chip.registers.is_whole_frame(chip.is_filled) || chip.supplies.is_none() {
            return;
        }
        let stages = [&self.mode.write, &self.mode.refresh];
        let mut sent = stages.into_iter().flat_map(|it| Step::flatten(it)).filter_map(Step::sent);
        if sent.any(|sent| chip.registers.drives_glass(sent.opcode, &sent.data)) {
            chip.busy = Some((Pending::new(step), Work::EarlyRefresh));
            chip.is_filled = [false; 2];
        } else {
            self.refresh(step, chip);
        }
    }

    /// Runs the steps that `update_options` chose, in the chip's order.
    fn activate(&mut self, step: &'a Step, chip: &mut Chip<'a>) {
        use FieldRole::{
            DrivesGlass, LoadsOtp, ReadsSensor, StartsClock, StartsSupplies, StopsClock,
            StopsSupplies,
        };
        if chip.registers.command(Role::UpdateOptions).is_none() {
            return;
        }
        let chooser = chip.writer(Role::UpdateOptions).unwrap_or(step);
        chip.use_settings(|role| matches!(role, Some(Role::UpdateOptions | Role::SensorSelect)));
        chip.clock_on |= chip.registers.is_set(StartsClock);
        let mut needs_clock = [StartsSupplies, ReadsSensor, LoadsOtp, DrivesGlass].into_iter();
        if let Some(option) = needs_clock.find(|it| chip.registers.is_set(*it) && !chip.clock_on) {
            let [option, clock] = [option, StartsClock].map(|it| chip.registers.name_of(it));
            let message = format!("`{option}` needs the clock, which is off");
            let error = Rule::Precondition.at(chooser.span, message);
            self.findings.at(chooser, error.help(format!("set `{clock}` too")));
        }

        if chip.registers.is_set(StartsSupplies) {
            chip.supplies = Some(chooser);
            self.may_use(chip, |role| {
                matches!(role, None | Some(Role::SourceVoltage | Role::Vcom))
            });
        }
        if chip.registers.is_set(ReadsSensor) {
            let option = chip.registers.name_of(ReadsSensor);
            let help = format!("clear `{option}` in the update that follows");
            let lost = chip.registers.read_sensor();
            self.discard(chooser, chip, lost, "a reading of the sensor", &help);
            chip.temperature = self.reading(chip);
        }
        if chip.registers.is_set(LoadsOtp) {
            chip.use_settings(|role| role == Some(Role::WriteTemperature));
            let option = chip.registers.name_of(LoadsOtp);
            let help =
                format!("move it to the mode's `after_load` steps, or refresh without `{option}`");
            let lost = chip.registers.load_otp();
            self.discard(chooser, chip, lost, "an OTP load", &help);
            chip.otp_load = Some((chooser, chip.temperature));
        }
        if chip.registers.is_set(DrivesGlass) {
            self.refresh(step, chip);
        }
        if chip.registers.is_set(StopsSupplies) {
            chip.supplies = None;
        }
        chip.clock_on &= !chip.registers.is_set(StopsClock);
    }

    fn refresh(&mut self, step: &'a Step, chip: &mut Chip<'a>) {
        self.has_power(step, chip);
        self.has_sound_waveform(step, chip);
        self.shows_colour(chip);
        self.has_its_settings(step, chip);
        self.keeps_summed_ratings(chip);
        self.may_use(chip, |_| true);
        chip.is_filled = [false; 2];
        chip.use_settings(|_| true);
        chip.has_refreshed = true;
        chip.busy = Some((Pending::new(step), Work::Refresh(self.rated_refresh())));
    }

    pub(super) fn reset_registers(&mut self, step: &'a Step, chip: &mut Chip<'a>) {
        let lost = chip.registers.reset();
        self.discard(step, chip, lost, "a reset", "move it after the reset");
        (chip.clock_on, chip.supplies, chip.is_deselected) = (false, None, false);
        (chip.otp_load, chip.temperature) = (None, Temperature::Unset);
        (chip.is_filled, chip.sleeps_when_idle) = ([false; 2], false);
    }

    /// Reports the settings that a step has overwritten before they had an effect.
    pub(super) fn discard(
        &mut self,
        step: &'a Step,
        chip: &mut Chip<'a>,
        lost: Lost<&'a Step>,
        cause: &str,
        help: &str,
    ) {
        for (opcode, written) in lost.into_iter().filter(|(opcode, _)| chip.unused.remove(opcode)) {
            let name = self.name(opcode);
            let message = format!("{name} has no effect: {cause} discards it before it is used");
            let error = Rule::Discarded.at(step.span, message).help(help);
            self.findings.between((written.by, "set here"), (step, "discarded here"), error);
        }
    }
}

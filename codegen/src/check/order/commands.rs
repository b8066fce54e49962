//! What each command does to the chip, and the settings that are lost before they count.

use super::chip::{Chip, Origin, Pending, Setting, Temperature, Work};
use super::context::Walk;
use crate::diagnostic::{Diagnostic, Rule};
use crate::model::{Action, Command, Role, Step, Transfer};

/// The code of `auto_sequence` that ends in deep sleep.
const AUTO_SEQUENCE_WITH_SLEEP: u64 = 0xA7;

impl<'a> Walk<'a, '_, '_> {
    pub(super) fn send(&mut self, step: &'a Step, chip: &mut Chip<'a>, transfer: &'a Transfer) {
        self.can_listen(step, chip, transfer.opcode);
        let Some(command) = self.controller.command(transfer.opcode) else {
            return self.may_use(chip, |role| role.is_none());
        };
        self.has_what_it_needs(step, chip, command);
        let code = |field: &str| command.code(field, &transfer.data);
        if command.busy && chip.busy.is_none() {
            chip.busy = Some((Pending::new(step), Work::Other));
        }

        match command.role {
            Some(Role::SoftReset) => {
                self.reset_registers(step, chip);
                chip.busy = Some((Pending::new(step), Work::SoftReset));
            }
            Some(Role::PanelSetting) if code("rst_n") == Some(0) => {
                self.reset_registers(step, chip)
            }
            Some(Role::DeepSleep) => self.deep_sleep(step, chip, code("mode")),
            Some(Role::Activate) => self.activate(step, chip),
            Some(Role::PowerOn) => {
                (chip.clock_on, chip.supplies) = (true, Some(Origin(step)));
                chip.use_settings(self.controller, |role| role != Some(Role::Waveform));
            }
            Some(Role::PowerOff) => chip.supplies = None,
            Some(Role::Refresh) => self.refresh(step, chip),
            Some(Role::DataStop) => self.data_stop(step, chip),
            Some(Role::PartialIn) => chip.partial_in = Some(Origin(step)),
            Some(Role::ChipSelect) => {
                chip.is_deselected =
                    code("chips").is_some_and(|bits| bits > 0 && bits >> self.chip_index & 1 == 0);
            }
            Some(Role::PartialOut) => chip.partial_in = None,
            _ if command.refreshes_window(&transfer.data) => self.refresh(step, chip),
            Some(Role::AutoSequence) => {
                chip.supplies = Some(Origin(step));
                self.refresh(step, chip);
                chip.supplies = None;
                chip.sleeps_when_idle = code("code") == Some(AUTO_SEQUENCE_WITH_SLEEP);
            }
            Some(Role::Ram1 | Role::Ram2 | Role::FillRam1 | Role::FillRam2) => {
                self.use_addressing(chip)
            }
            _ if command.busy => chip.use_settings(self.controller, |_| true),
            _ if transfer.data.is_empty() => self.may_use(chip, |role| role.is_none()),
            _ if chip.is_deselected || step.chips >> self.chip_index & 1 == 0 => {}
            role => {
                self.overwrite(step, chip, command, transfer);
                if role == Some(Role::WriteTemperature) {
                    chip.temperature = Temperature::Known;
                }
                let setting =
                    Setting { origin: Origin(step), data: &transfer.data, is_used: false };
                chip.settings.insert(command.opcode, setting);
            }
        }
    }

    /// With the supplies on and a whole frame in RAM, a data stop starts the refresh.
    fn data_stop(&mut self, step: &'a Step, chip: &mut Chip<'a>) {
        let has_frame = match chip.is_filled {
            [first, _] if self.controller.command_for(Role::Ram2).is_none() => first,
            [first, second] => second && (first || self.is_black_and_white(chip)),
        };
        if !has_frame || chip.supplies.is_none() {
            return;
        }
        let asks = |step: &&Step| match &step.action {
            Action::Send(sent) => {
                self.controller.command(sent.opcode).is_some_and(|it| it.refreshes(&sent.data))
            }
            _ => false,
        };
        if [&self.mode.write, &self.mode.refresh]
            .iter()
            .any(|it| Step::flatten(it).iter().any(asks))
        {
            chip.busy = Some((Pending::new(step), Work::EarlyRefresh));
            chip.is_filled = [false; 2];
        } else {
            self.refresh(step, chip);
        }
    }

    /// Runs the steps that `update_options` chose, in the chip's order.
    fn activate(&mut self, step: &'a Step, chip: &mut Chip<'a>) {
        let Some(options) = chip.register(self.controller, Role::UpdateOptions) else { return };
        let chooser = options.step.unwrap_or(step);
        chip.use_settings(self.controller, |role| {
            matches!(role, Some(Role::UpdateOptions | Role::SensorSelect))
        });
        chip.clock_on |= options.is_set("clock_on");
        let needs_clock = ["analog_on", "load_temperature", "load_waveform", "display"];
        if let Some(field) =
            needs_clock.into_iter().find(|field| options.is_set(field) && !chip.clock_on)
        {
            let error = Diagnostic::new(
                Rule::Precondition,
                chooser.span,
                format!("`{field}` needs the clock, which is off"),
            );
            self.findings.at(chooser, error.help("set `clock_on` too"));
        }

        if options.is_set("analog_on") {
            chip.supplies = Some(Origin(chooser));
            self.may_use(chip, |role| {
                matches!(role, None | Some(Role::SourceVoltage | Role::Vcom))
            });
        }
        if options.is_set("load_temperature") {
            let help = "clear `load_temperature` in the update that follows";
            self.discard(chooser, chip, "a reading of the sensor", help, |command| {
                command.role == Some(Role::WriteTemperature)
            });
            chip.temperature = self.reading(chip);
        }
        if options.is_set("load_waveform") {
            chip.use_settings(self.controller, |role| role == Some(Role::WriteTemperature));
            let help =
                "move it to the mode's `after_load` steps, or refresh without `load_waveform`";
            self.discard(chooser, chip, "an OTP load", help, |command| {
                command.otp_loads || command.role == Some(Role::Waveform)
            });
            chip.otp_load = Some((Origin(chooser), chip.temperature));
        }
        if options.is_set("display") {
            self.refresh(step, chip);
        }
        if options.is_set("analog_off") {
            chip.supplies = None;
        }
        chip.clock_on &= !options.is_set("clock_off");
    }

    fn refresh(&mut self, step: &'a Step, chip: &mut Chip<'a>) {
        self.has_power(step, chip);
        self.has_sound_waveform(step, chip);
        self.shows_colour(chip);
        self.has_its_settings(step, chip);
        self.keeps_summed_ratings(chip);
        self.may_use(chip, |_| true);
        chip.is_filled = [false; 2];
        chip.use_settings(self.controller, |_| true);
        chip.has_refreshed = true;
        chip.busy = Some((Pending::new(step), Work::Refresh(self.rated_refresh())));
    }

    pub(super) fn reset_registers(&mut self, step: &'a Step, chip: &mut Chip<'a>) {
        self.discard(step, chip, "a reset", "move it after the reset", |_| true);
        (chip.clock_on, chip.supplies, chip.is_deselected) = (false, None, false);
        (chip.otp_load, chip.temperature) = (None, Temperature::Unset);
        (chip.partial_in, chip.is_filled, chip.sleeps_when_idle) = (None, [false; 2], false);
    }

    /// Forgets the chosen settings, and reports those that never had an effect.
    pub(super) fn discard(
        &mut self,
        step: &'a Step,
        chip: &mut Chip<'a>,
        cause: &str,
        help: &str,
        is_chosen: impl Fn(&Command) -> bool,
    ) {
        chip.settings.retain(|opcode, setting| {
            let Some(command) =
                self.controller.command(*opcode).filter(|command| is_chosen(command))
            else {
                return true;
            };
            if !setting.is_used {
                let message = format!(
                    "`{}` has no effect: {cause} discards it before it is used",
                    command.name
                );
                let error = Diagnostic::new(Rule::Discarded, step.span, message).help(help);
                self.findings.between(
                    (setting.origin.0, "set here"),
                    (step, "discarded here"),
                    error,
                );
            }
            false
        });
    }
}

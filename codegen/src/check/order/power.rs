//! The supplies are on when they are needed, and off, with the chip asleep, at the end.

use super::chip::{Chip, Wakefulness};
use super::context::{Walk, with_refresh};
use crate::check::findings::Place;
use crate::check::ratings;
use crate::diagnostic::{Diagnostic, Rule};
use crate::model::{Command, Family, FieldRole, Need, Role, Step};

/// The fields that keep the chip from driving the glass, the code that does so, and how.
const STOPS: [(FieldRole, u64, &str); 6] = [
    (FieldRole::BoosterOn, 0, "turns the booster off"),
    (FieldRole::UndrivenVcom, 1, "leaves VCOM undriven"),
    (FieldRole::NoVcomSupply, 1, "leaves VCOM undriven"),
    (FieldRole::OwnSourceSupply, 0, "turns the chip's own source supplies off"),
    (FieldRole::OwnGateSupply, 0, "turns the chip's own gate supplies off"),
    (FieldRole::OwnColourSupply, 0, "turns the chip's own colour supply off"),
];

impl<'a> Walk<'a, '_, '_> {
    /// How to turn the supplies on or off in this family's words.
    fn switch(&self, on: bool) -> &'static str {
        match (self.controller.family, on) {
            (Family::Ssd16xx, true) => "run an update with `clock_on` and `analog_on` first",
            (Family::Ssd16xx, false) => "run an update with `analog_off`, and wait, first",
            (Family::Uc81xx, true) => "send `power_on` (0x04), and wait, first",
            (Family::Uc81xx, false) => "send `power_off` (0x02), and wait, first",
        }
    }

    pub(super) fn has_what_it_needs(&mut self, step: &Step, chip: &Chip, command: &Command) {
        // These two have rules of their own.
        if matches!(command.role, Some(Role::Refresh | Role::DeepSleep)) {
            return;
        }
        for need in &command.needs {
            let (what, help) = match need {
                Need::Clock if !chip.clock_on => match self.controller.family {
                    Family::Ssd16xx => {
                        ("the clock on (CLKEN)", "run an update with `clock_on` first")
                    }
                    Family::Uc81xx => ("the clock on", self.switch(true)),
                },
                Need::Analog if chip.supplies.is_none() => ("the supplies on", self.switch(true)),
                Need::AnalogOff if chip.supplies.is_some() => {
                    ("the supplies off", self.switch(false))
                }
                _ => continue,
            };
            let message = format!("`{}` needs {what}", command.name);
            self.findings.at(step, Rule::Precondition.at(step.span, message).help(help));
        }
    }

    pub(super) fn has_power(&mut self, step: &'a Step, chip: &Chip<'a>) {
        if chip.supplies.is_none() {
            let error = Rule::NoPower.at(step.span, "the refresh starts with the supplies off");
            self.at_refresh(step, chip, error.help(self.switch(true)));
        }
        let has_colour = self.mode.has_colour();
        for (role, code, effect) in STOPS {
            let Some((command, field)) = chip.registers.field(role) else { continue };
            // Without a datasheet's word, OTP may well turn the colour supply on.
            let is_moot = role == FieldRole::OwnColourSupply
                && !(has_colour && chip.registers.setter(role).is_some());
            if is_moot || chip.registers.known(role) != Some(code) {
                continue;
            }
            let (name, field) = (&command.name, &field.name);
            let message = format!("`{name}.{field}` is {code} at the refresh, which {effect}");
            let error = Rule::NoPower.at(step.span, message).strict();
            let places = with_refresh(Place::of_setting(&chip.registers, role), step);
            self.findings
                .among(places, error.help(format!("send `{name}` with `{field} = {}`", code ^ 1)));
        }
    }

    /// A voltage that follows from several commands is what they make it at the refresh.
    pub(super) fn keeps_summed_ratings(&mut self, chip: &Chip<'a>) {
        for rating in &self.panel.ratings {
            let sums = rating.derived.iter();
            for sum in sums.filter(|sum| sum.terms.iter().any(|term| term.1 != sum.terms[0].1)) {
                let setters = sum.terms.iter().filter_map(|(_, opcode, name)| {
                    let field = self.controller.command(*opcode)?.layout.field(name)?;
                    Some(Place::of_register(chip.registers.at_opcode(*opcode)?, field))
                });
                let places: Vec<Place> = setters.flatten().collect();
                let error =
                    ratings::of_sum(self.controller, rating, sum, rating.span, |command, field| {
                        chip.registers.known_field(command, field)
                    });
                if let Some(error) = error.filter(|_| !places.is_empty()) {
                    self.findings.among(places, error);
                }
            }
        }
    }

    /// Reports a fault of a refresh at its start, or at the step that chose its options.
    pub(super) fn at_refresh(&mut self, step: &Step, chip: &Chip<'a>, diagnostic: Diagnostic) {
        let chooser = chip.writer(Role::UpdateOptions).map(|it| (it, "with these options"));
        self.findings.between((step, "it starts here"), chooser, diagnostic);
    }

    pub(super) fn deep_sleep(&mut self, step: &'a Step, chip: &mut Chip<'a>, mode: Option<u64>) {
        chip.busy = None;
        if mode == Some(0) {
            return;
        }
        if let Some(cause) = chip.supplies.take().filter(|_| self.controller.power_off_before_sleep)
        {
            let error = Rule::SuppliesOn.at(step.span, "deep sleep begins with the supplies on");
            self.findings.between(
                (step, "the chip sleeps here"),
                (cause, "they are turned on here"),
                error.help(self.switch(false)),
            );
        }
        if self.panel.keeps_ram_in_sleep && mode != Some(1) {
            let message = "this deep sleep loses RAM, which the panel says that it keeps";
            let help =
                "set `keeps_ram_in_sleep = false` in `[panel]`, or use a sleep mode that keeps RAM";
            self.findings.at(step, Rule::RamLost.at(step.span, message).help(help));
        }
        chip.wakefulness = Wakefulness::Asleep(step);
    }

    pub(super) fn ends_safely(&mut self, chip: &Chip<'a>) {
        let steps = &self.mode.sleep;
        let span = steps.last().map_or(self.mode.span, |step| step.span);
        if let Some(last) = steps.last() {
            self.is_idle(last, &mut chip.clone(), "the end of the sleep sequence");
        }
        if chip.supplies.is_some() {
            let error = Rule::SuppliesOn.at(span, "the sleep sequence leaves the supplies on");
            self.at_last_of(steps, error.help(self.switch(false)));
        }
        if chip.wakefulness == Wakefulness::Awake {
            let error = Rule::NeverSleeps.at(span, "the sleep sequence never enters deep sleep");
            self.at_last_of(steps, error.help("end it with the controller's `deep_sleep` command"));
        }
    }
}

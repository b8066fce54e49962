//! The chip takes the pixels as they are meant: in the right place, and as the right planes.

use super::chip::Chip;
use super::context::Walk;
use crate::check::findings::Place;
use crate::diagnostic::{Diagnostic, Rule};
use crate::model::{Role, Step};

impl<'a> Walk<'a, '_, '_> {
    pub(super) fn use_addressing(&mut self, chip: &mut Chip<'a>) {
        use Role::{ChipSelect, EntryMode, XCounter, XWindow, YCounter, YWindow};
        let is_addressing = |role| {
            matches!(role, Some(EntryMode | XWindow | YWindow | XCounter | YCounter | ChipSelect))
        };
        chip.use_settings(self.controller, is_addressing);
        use Role::{DualSpi, PanelSetting, PartialWindow, Resolution};
        self.may_use(chip, |role| {
            matches!(role, Some(DualSpi | PanelSetting | PartialWindow | Resolution))
        });
    }

    /// In black-and-white mode, a UC81xx takes its two planes as the old and the new picture.
    pub(super) fn shows_colour(&mut self, chip: &Chip<'a>) {
        let has_colour = self.mode.inks.len() == 3 && self.is_updating;
        let setting = chip.register(self.controller, Role::PanelSetting);
        // A chip with a LUT of its own for the colour runs that in either mode.
        let heeds_mode = self.controller.command_named("lut_red0").is_none();
        if let Some(step) = setting
            .filter(|setting| has_colour && heeds_mode && setting.is_set("black_white"))
            .and_then(|setting| setting.step)
        {
            let message = format!(
                "the chip is in black-and-white mode, and mode `{}` has three inks",
                self.mode.name
            );
            self.findings.at(
                step,
                Diagnostic::new(Rule::ColourMode, step.span, message).help("clear `black_white`"),
            );
        }
        for (opcode, setting) in chip.settings.iter().filter(|_| has_colour) {
            let command = self.controller.command(*opcode);
            if command.and_then(|command| command.code("no_colour", setting.data)) == Some(1) {
                let message = "`no_colour` skips the phases that bring the colour up";
                let error = Diagnostic::new(Rule::ColourMode, self.mode.span, message).strict();
                let places = Place::of_field(setting.origin.0, "no_colour");
                self.findings.among(places, error.help("clear `no_colour`"));
            }
        }
    }

    pub(super) fn write_pixels(&mut self, step: &'a Step, chip: &mut Chip<'a>) {
        self.use_addressing(chip);
        self.has_window(step, chip);
        if !self.panel.chips.is_empty() {
            return;
        }
        let whole = self.panel.whole_window();
        let unit = u16::from(self.controller.x_unit);
        let direction = "match `y_decrement` in `[panel]` to the entry mode, and turn the picture with `mirror_x` and `mirror_y`";
        let position =
            "set the window and the counters from `x_start`, `x_end`, `y_start` and `y_end` first";
        let wanted = [
            (Role::EntryMode, "am", 0, direction),
            (Role::EntryMode, "x_increment", 1, direction),
            (Role::EntryMode, "y_increment", (!self.panel.y_decrement).into(), direction),
            (Role::XWindow, "start", whole.x_start / unit, position),
            (Role::XWindow, "end", whole.x_end / unit, position),
            (Role::YWindow, "start", whole.y_start, position),
            (Role::XCounter, "address", whole.x_start / unit, position),
            (Role::YCounter, "address", whole.y_start, position),
        ];
        for (role, field, wanted, help) in wanted {
            let Some(register) = chip.register(self.controller, role) else { continue };
            let actual = self.code(chip, role, field);
            let Some(actual) = actual.filter(|actual| *actual != u64::from(wanted)) else {
                continue;
            };
            let name = &register.command.name;
            let message = format!(
                "pixels are sent with `{name}.{field}` at {actual}, and they need {wanted}"
            );
            let error = Diagnostic::new(Rule::Window, step.span, message).help(help);
            match register.step {
                Some(setter) => self.findings.between(
                    (setter, "set here"),
                    (step, "the pixels are sent here"),
                    error,
                ),
                None => self.findings.at(step, error),
            }
        }
    }
}

//! The chip takes the pixels as they are meant: in the right place, and as the right planes.

use super::chip::Chip;
use super::context::Walk;
use crate::check::findings::Place;
use crate::diagnostic::Rule;
use crate::model::{FieldRole, Role, RowRole, Step};

impl<'a> Walk<'a, '_, '_> {
    pub(super) fn use_addressing(&mut self, chip: &mut Chip<'a>) {
        use Role::{ChipSelect, EntryMode, XCounter, XWindow, YCounter, YWindow};
        let is_addressing = |role| {
            matches!(role, Some(EntryMode | XWindow | YWindow | XCounter | YCounter | ChipSelect))
        };
        chip.use_settings(is_addressing);
        use Role::{DualSpi, PanelSetting, PartialWindow, Resolution};
        self.may_use(chip, |role| {
            matches!(role, Some(DualSpi | PanelSetting | PartialWindow | Resolution))
        });
    }

    /// In black-and-white mode, a UC81xx takes its two planes as the old and the new picture.
    pub(super) fn shows_colour(&mut self, chip: &Chip<'a>) {
        if self.mode.inks.len() != 3 || !self.is_updating {
            return;
        }
        let registers = &chip.registers;
        // A chip with a LUT of its own for the colour runs that in either mode.
        let heeds_mode = self.controller.command_for_row(RowRole::Colour).is_none();
        let setter = chip.writer(Role::PanelSetting);
        if let Some(step) = setter.filter(|_| heeds_mode && registers.is_set(FieldRole::TwoInks)) {
            let message = format!(
                "the chip is in black-and-white mode, and mode `{}` has three inks",
                self.mode.name
            );
            let help = format!("clear `{}`", registers.name_of(FieldRole::TwoInks));
            self.findings.at(step, Rule::ColourMode.at(step.span, message).help(help));
        }
        if registers.sent(FieldRole::SkipsColour) == Some(1) {
            let name = registers.name_of(FieldRole::SkipsColour);
            let message = format!("`{name}` skips the phases that bring the colour up");
            let error = Rule::ColourMode.at(self.mode.span, message).strict();
            let places = Place::of_setting(&chip.registers, FieldRole::SkipsColour);
            self.findings.among(places, error.help(format!("clear `{name}`")));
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
            (FieldRole::YFirst, 0, direction),
            (FieldRole::XRises, 1, direction),
            (FieldRole::YRises, (!self.panel.y_decrement).into(), direction),
            (FieldRole::FirstX, whole.x_start / unit, position),
            (FieldRole::LastX, whole.x_end / unit, position),
            (FieldRole::FirstY, whole.y_start, position),
            (FieldRole::NextX, whole.x_start / unit, position),
            (FieldRole::NextY, whole.y_start, position),
        ];
        for (role, wanted, help) in wanted {
            let Some((command, field)) = chip.registers.field(role) else { continue };
            let actual = chip.registers.known(role);
            let Some(actual) = actual.filter(|actual| *actual != u64::from(wanted)) else {
                continue;
            };
            let (name, field) = (&command.name, &field.name);
            let message = format!(
                "pixels are sent with `{name}.{field}` at {actual}, and they need {wanted}"
            );
            let error = Rule::Window.at(step.span, message).help(help);
            match chip.registers.at_opcode(command.opcode).map(|written| written.by) {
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

//! A refresh has a waveform, which is DC balanced and selects only voltages that are on.

use super::chip::{Chip, Register};
use super::context::Walk;
use crate::check::findings::Place;
use crate::diagnostic::{Diagnostic, Rule};
use crate::model::{Family, Ink, Keyword, Meaning, ModeKind, Role, Step, ZeroRepeat};
use crate::waveform::{self, Level, Row};

const DRIVING_LEVELS: [Level; 3] = [Level::Vsh1, Level::Vsl, Level::Vsh2];
/// The rows that take a pixel to the other ink, and those that bring it back.
const OPPOSITE_ROWS: [[&str; 2]; 2] = [["lut1", "lut2"], ["black_to_white", "white_to_black"]];

/// A row that drives sources, from a waveform that the host has sent.
struct SourceRow<'a> {
    row: Row,
    zero_repeat: ZeroRepeat,
    step: &'a Step,
}

impl SourceRow<'_> {
    fn frames(&self) -> [u64; 3] {
        DRIVING_LEVELS.map(|level| self.row.frames_at(level, self.zero_repeat))
    }
}

impl<'a> Walk<'a, '_, '_> {
    pub(super) fn has_sound_waveform(&mut self, step: &'a Step, chip: &mut Chip<'a>) {
        let from_host = match self.controller.family {
            Family::Ssd16xx => Some(chip.otp_load.is_none()),
            Family::Uc81xx => {
                let setting = chip.register(self.controller, Role::PanelSetting);
                setting.and_then(|setting| setting.code("lut_from_register")).map(|bit| bit == 1)
            }
        };
        if self.controller.family == Family::Uc81xx && from_host == Some(false) {
            let help = "set `lut_from_register` in `panel_setting`";
            self.discard(step, chip, "a refresh from OTP", help, |command| {
                command.role == Some(Role::Waveform)
            });
        }

        let is_sent = chip
            .settings
            .keys()
            .any(|opcode| self.controller.role(*opcode) == Some(Role::Waveform));
        let rows = self.source_rows(chip);
        let is_blank = !rows.is_empty() && rows.iter().all(|row| row.frames() == [0; 3]);
        if is_blank {
            let error = Diagnostic::new(
                Rule::NoWaveform,
                rows[0].step.span,
                "this waveform drives no pixel",
            );
            self.findings
                .at(rows[0].step, error.help("check its levels, frame counts and repeats"));
        } else if from_host == Some(true)
            && !is_sent
            && self.controller.command_for(Role::Waveform).is_some()
        {
            let error = Diagnostic::new(Rule::NoWaveform, step.span, "the refresh has no waveform");
            let help = match self.controller.family {
                Family::Ssd16xx => {
                    "send one after the last reset, or set `load_waveform` to take it from OTP"
                }
                Family::Uc81xx => {
                    "send one after the last reset, or clear `lut_from_register` to take it from OTP"
                }
            };
            self.at_refresh(step, chip, error.help(help));
        }

        self.has_whole_lut(step, chip);

        let voltages = chip.register(self.controller, Role::SourceVoltage);
        self.selects_live_voltages(&rows, voltages);
        // Quick modes rely on the next full refresh to take their charge away.
        if self.mode.kind == ModeKind::Full {
            self.is_dc_balanced(&rows, voltages);
        }
    }

    fn source_rows(&self, chip: &Chip<'a>) -> Vec<SourceRow<'a>> {
        let in_mode2 = chip.is_in_mode2(self.controller);
        let mut rows = Vec::new();
        for (opcode, setting) in &chip.settings {
            let Some(command) = self.controller.command(*opcode) else { continue };
            let layout = command.waveform_layout(in_mode2);
            // The length has a rule of its own, and a wrong one makes nonsense of the rest.
            let fits = (command.min_length..=command.max_length.unwrap_or(0))
                .contains(&setting.data.len());
            let Some(layout) = layout.filter(|_| fits) else { continue };
            for row in waveform::decode(layout, setting.data).rows {
                if !matches!(row.name.as_str(), "vcom" | "border") {
                    rows.push(SourceRow {
                        row,
                        zero_repeat: layout.zero_repeat,
                        step: setting.origin.0,
                    });
                }
            }
        }
        rows
    }

    fn selects_live_voltages(&mut self, rows: &[SourceRow<'a>], voltages: Option<Register<'a>>) {
        for (index, level) in DRIVING_LEVELS.into_iter().enumerate() {
            let is_off = voltages.and_then(|register| register.meaning(level.name()))
                == Some(Meaning::Named("off"));
            // A waveform that cannot be read needs every level that the mode's inks do.
            let is_needed =
                level != Level::Vsh2 || self.mode.inks.iter().any(|ink| ink.is_colour());
            if let Some(setter) = voltages.and_then(|register| register.step)
                && is_off
                && is_needed
                && rows.is_empty()
            {
                let message = format!("`{level}` is off, and the refresh drives pixels with it");
                let error = Diagnostic::new(Rule::VoltageOff, setter.span, message).strict();
                let help = format!("give `{level}` the voltage that the waveform was made for");
                self.findings.among(Place::of_field(setter, level.name()), error.help(help));
            }
            let Some(user) = rows.iter().find(|row| is_off && row.frames()[index] > 0) else {
                continue;
            };
            let message =
                format!("row `{}` of the waveform selects `{level}`, which is off", user.row.name);
            let warning = Diagnostic::new(Rule::VoltageOff, user.step.span, message).strict();
            let warning =
                warning.help(format!("give `{level}` the voltage that the waveform was made for"));
            match voltages.and_then(|register| register.step) {
                Some(setter) => self.findings.between(
                    (user.step, "the waveform"),
                    (setter, "turned off here"),
                    warning,
                ),
                None => self.findings.at(user.step, warning),
            }
        }
    }

    fn is_dc_balanced(&mut self, rows: &[SourceRow<'a>], voltages: Option<Register<'a>>) {
        let volts = DRIVING_LEVELS.map(|level| match voltages?.meaning(level.name())? {
            Meaning::Quantity(quantity) => Some(i128::from(quantity.nanos)),
            _ => None,
        });
        let is_balanced = |frames: [u64; 3]| {
            let parts = frames.into_iter().zip(volts).filter(|(frames, _)| *frames > 0);
            let net: Option<i128> =
                parts.map(|(frames, volts)| Some(i128::from(frames) * volts?)).sum();
            match frames {
                [up, down, 0] => up == down || net == Some(0),
                // Without the colour voltage there is no telling.
                _ => net.is_none_or(|net| net == 0),
            }
        };
        for source in rows {
            let name = source.row.name.as_str();
            let pair =
                OPPOSITE_ROWS.iter().find(|pair| pair.contains(&name) && self.mode.inks.len() == 2);
            let round_trip = rows
                .iter()
                .filter(|other| pair.is_some_and(|pair| pair.contains(&other.row.name.as_str())));
            let there_and_back = round_trip
                .map(SourceRow::frames)
                .reduce(|a, b| std::array::from_fn(|i| a[i] + b[i]));
            let frames @ [up, down, colour] = source.frames();
            if is_balanced(frames) || there_and_back.is_some_and(is_balanced) {
                continue;
            }
            let (colour, net) = match colour {
                0 => (String::new(), format!(", a net of {:+}", up as i64 - down as i64)),
                _ => (format!(", {colour} at vsh2"), String::new()),
            };
            let message = format!(
                "row `{name}` of the waveform is not DC balanced: {up} frames at vsh1{colour} and {down} at vsl{net}"
            );
            let warning = Diagnostic::new(Rule::DcBalance, source.step.span, message);
            let has_greys = self.mode.inks.iter().any(|ink| matches!(ink, Ink::Dark | Ink::Light));
            let warning = if has_greys { warning.strict() } else { warning };
            let help = "a net charge wears the glass: compare the bytes with their source, and waive this if they match";
            self.findings.among(Place::of_lut(self.panel, source.step), warning.help(help));
        }
    }
}

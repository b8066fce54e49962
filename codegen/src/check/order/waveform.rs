//! A refresh has a waveform, which is DC balanced and selects only voltages that are on.

use super::chip::Chip;
use super::context::Walk;
use crate::check::findings::Place;
use crate::diagnostic::Rule;
use crate::model::{Family, FieldRole, Ink, Meaning, ModeKind, Role, RowRole, Step, ZeroRepeat};
use crate::waveform::{self, Level, Row};

/// The rows that take a pixel to the other ink, and those that bring it back.
const OPPOSITE_ROWS: [[RowRole; 2]; 2] =
    [[RowRole::Lut1, RowRole::Lut2], [RowRole::BlackToWhite, RowRole::WhiteToBlack]];

/// A row that drives sources, from a waveform that the host has sent.
struct SourceRow<'a> {
    row: Row,
    zero_repeat: ZeroRepeat,
    step: &'a Step,
}

impl SourceRow<'_> {
    fn frames(&self) -> [u64; 3] {
        Level::DRIVING.map(|level| self.row.frames_at(level, self.zero_repeat))
    }
}

impl<'a> Walk<'a, '_, '_> {
    pub(super) fn has_sound_waveform(&mut self, step: &'a Step, chip: &mut Chip<'a>) {
        let from_host = match self.controller.family {
            Family::Ssd16xx => Some(chip.otp_load.is_none()),
            Family::Uc81xx => chip.registers.code(FieldRole::HostLut).map(|bit| bit == 1),
        };
        let [loads_otp, host_lut] =
            [FieldRole::LoadsOtp, FieldRole::HostLut].map(|it| chip.registers.name_of(it));
        if self.controller.family == Family::Uc81xx
            && from_host == Some(false)
            && let Some(setting) = chip.registers.command(Role::PanelSetting)
        {
            let help = format!("set `{host_lut}` in `{}`", setting.name);
            let lost = chip.registers.forget(|command| command.role == Some(Role::Waveform));
            self.discard(step, chip, lost, "a refresh from OTP", &help);
        }

        let is_sent = chip.registers.lut().next().is_some();
        let rows = self.source_rows(chip);
        let is_blank = !rows.is_empty() && rows.iter().all(|row| row.frames() == [0; 3]);
        if is_blank {
            let error = Rule::NoWaveform.at(rows[0].step.span, "this waveform drives no pixel");
            self.findings
                .at(rows[0].step, error.help("check its levels, frame counts and repeats"));
        } else if from_host == Some(true)
            && !is_sent
            && self.controller.command_for(Role::Waveform).is_some()
        {
            let error = Rule::NoWaveform.at(step.span, "the refresh has no waveform");
            let change = match self.controller.family {
                Family::Ssd16xx => format!("set `{loads_otp}`"),
                Family::Uc81xx => format!("clear `{host_lut}`"),
            };
            let help = format!("send one after the last reset, or {change} to take it from OTP");
            self.at_refresh(step, chip, error.help(help));
        }

        self.has_whole_lut(step, chip);

        self.selects_live_voltages(&rows, chip);
        // Quick modes rely on the next full refresh to take their charge away.
        if self.mode.kind == ModeKind::Full {
            self.is_dc_balanced(&rows, chip);
        }
    }

    fn source_rows(&self, chip: &Chip<'a>) -> Vec<SourceRow<'a>> {
        let in_mode2 = chip.registers.is_in_mode2();
        let mut rows = Vec::new();
        for (opcode, written) in chip.registers.all() {
            let Some(command) = self.controller.command(opcode) else { continue };
            let layout = command.waveform_layout(in_mode2);
            // The length has a rule of its own, and a wrong one makes nonsense of the rest.
            let fits = command.takes_length(written.sent());
            let Some(layout) = layout.filter(|_| fits) else { continue };
            for row in waveform::decode(layout, &written.data).rows {
                if !matches!(row.role(), Some(RowRole::Vcom | RowRole::Border)) {
                    rows.push(SourceRow { row, zero_repeat: layout.zero_repeat, step: written.by });
                }
            }
        }
        rows
    }

    fn selects_live_voltages(&mut self, rows: &[SourceRow<'a>], chip: &Chip<'a>) {
        for (index, level) in Level::DRIVING.into_iter().enumerate() {
            let Some(field) = level.field() else { continue };
            let is_off = chip.registers.meaning(field) == Some(Meaning::Named("off"));
            // A waveform that cannot be read needs every level that the mode's inks do.
            let is_needed = level != Level::Vsh2 || self.mode.has_colour();
            if let Some(setter) = chip.writer(Role::SourceVoltage)
                && is_off
                && is_needed
                && rows.is_empty()
            {
                let message = format!("`{level}` is off, and the refresh drives pixels with it");
                let error = Rule::VoltageOff.at(setter.span, message).strict();
                let help = format!("give `{level}` the voltage that the waveform was made for");
                self.findings.among(Place::of_setting(&chip.registers, field), error.help(help));
            }
            let Some(user) = rows.iter().find(|row| is_off && row.frames()[index] > 0) else {
                continue;
            };
            let message =
                format!("row `{}` of the waveform selects `{level}`, which is off", user.row.name);
            let warning = Rule::VoltageOff.at(user.step.span, message).strict();
            let warning =
                warning.help(format!("give `{level}` the voltage that the waveform was made for"));
            let setter = chip.writer(Role::SourceVoltage).map(|it| (it, "turned off here"));
            self.findings.between((user.step, "the waveform"), setter, warning);
        }
    }

    fn is_dc_balanced(&mut self, rows: &[SourceRow<'a>], chip: &Chip<'a>) {
        let volts = Level::DRIVING.map(|level| match chip.registers.meaning(level.field()?)? {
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
            let is_in =
                |pair: &[RowRole; 2], it: &Row| it.role().is_some_and(|it| pair.contains(&it));
            let pair = OPPOSITE_ROWS.iter().find(|pair| is_in(pair, &source.row));
            let pair = pair.filter(|_| self.mode.inks.len() == 2);
            let round_trip =
                rows.iter().filter(|other| pair.is_some_and(|pair| is_in(pair, &other.row)));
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
            let warning = Rule::DcBalance.at(source.step.span, message);
            let has_greys = self.mode.inks.iter().any(|ink| matches!(ink, Ink::Dark | Ink::Light));
            let warning = if has_greys { warning.strict() } else { warning };
            let help = "a net charge wears the glass: compare the bytes with their source, and waive this if they match";
            self.findings.among(Place::of_lut(self.panel, source.step), warning.help(help));
        }
    }
}

//! A LUT from the host has all of its registers, each whole and with a sound tail.

use super::chip::Chip;
use super::context::{Walk, with_refresh};
use crate::check::findings::Place;
use crate::diagnostic::{Diagnostic, Rule};
use crate::model::{Command, Family, FieldRole, Role, RowRole, Step, TailRun, WaveformLayout};

impl<'a> Walk<'a, '_, '_> {
    pub(super) fn has_whole_lut(&mut self, step: &'a Step, chip: &Chip<'a>) {
        if self.controller.family == Family::Uc81xx {
            self.has_a_source(step, chip);
            self.has_every_register(step, chip);
        }
        let in_mode2 = chip.registers.is_in_mode2();
        for (command, written) in chip.registers.lut() {
            let (sender, data) = (written.by, written.sent());
            let Some(layout) = command.waveform_layout(in_mode2) else { continue };
            let of_length = self.length_for_colour_mode(chip, command, layout, sender, data);
            for mistake in of_length.into_iter().chain(tail(command, layout, sender, data)) {
                self.findings.among(Place::of_lut(self.panel, sender), mistake.strict());
            }
        }
    }

    /// A UC8175 has a bit for each source of a waveform.
    fn has_a_source(&mut self, step: &'a Step, chip: &Chip<'a>) {
        let sources = [FieldRole::OtpLut, FieldRole::HostLut];
        if sources.iter().all(|source| chip.registers.known(*source) == Some(0)) {
            let message = "the refresh takes its waveform from neither the host nor OTP";
            let error = Rule::NoWaveform.at(step.span, message).strict();
            let [otp, host] = sources.map(|source| chip.registers.name_of(source));
            let places = with_refresh(Place::of_setting(&chip.registers, FieldRole::OtpLut), step);
            self.findings.among(places, error.help(format!("set `{otp}` or `{host}`")));
        }
    }

    fn has_every_register(&mut self, step: &'a Step, chip: &Chip<'a>) {
        let Some(first) = chip.registers.lut().next().map(|(_, it)| it.by) else { return };
        let is_run = |command: &Command| {
            command.waveform_rows().any(|row| match row {
                Some(RowRole::Border) => false,
                Some(RowRole::WhiteToWhite) => chip.registers.is_black_and_white(),
                // Where the colour has registers of its own, black and white go without them.
                Some(RowRole::Colour | RowRole::ColourVcom) => command.waveform.is_some(),
                _ => true,
            })
        };
        let missing: Vec<String> = (self.controller.commands.iter())
            .filter(|command| command.role == Some(Role::Waveform) && is_run(command))
            .filter(|it| {
                chip.registers.at_opcode(it.opcode).is_none() && !self.is_supplied(it.opcode)
            })
            .map(|command| format!("`{}`", command.name))
            .collect();
        if !missing.is_empty() {
            let message = format!(
                "the refresh uses the host's LUT, and nothing sends {}",
                missing.join(", ")
            );
            let error = Rule::NoWaveform.at(step.span, message).strict();
            let help = "send every register of the LUT after the last reset, or take the waveform from OTP";
            let places = with_refresh(vec![Place::new(first, "only a part is sent")], step);
            self.findings.among(places, error.help(help));
        }
    }

    /// A register that takes two lengths has more groups in three-colour mode.
    fn length_for_colour_mode(
        &self,
        chip: &Chip<'a>,
        command: &Command,
        layout: &WaveformLayout,
        sender: &Step,
        data: &[u8],
    ) -> Option<Diagnostic> {
        let (name, short, long) = (&command.name, command.min_length, layout.length());
        let has_two_lengths = self.controller.family == Family::Uc81xx && layout.tail.is_empty();
        if !has_two_lengths || !(short..=long).contains(&data.len()) {
            return None;
        }
        let (mode, wanted, help) = match chip.registers.is_black_and_white() {
            true if data[short..].iter().all(|byte| *byte == 0) => return None,
            true => (
                "black-and-white",
                short,
                "the chip never runs the groups past that: use a LUT that was made for this mode",
            ),
            false if data.len() == long => return None,
            false => (
                "three-colour",
                long,
                "the chip runs every group in this mode, so send the unused ones as zeros",
            ),
        };
        let message =
            format!("`{name}` takes {wanted} data bytes in {mode} mode, and has {}", data.len());
        Some(Rule::DataLength.at(sender.span, message).help(help))
    }
}

/// The first code of each run after the groups that its table lacks.
fn tail(command: &Command, layout: &WaveformLayout, sender: &Step, data: &[u8]) -> Vec<Diagnostic> {
    let mut start = layout.length() - layout.tail.iter().map(|run| run.size).sum::<usize>();
    let mut mistakes = Vec::new();
    for TailRun { name, size, bits, table, max } in &layout.tail {
        let bytes = data.get(start..start + size).unwrap_or_default();
        start += size;
        let mut codes = bytes
            .iter()
            .flat_map(|byte| (0..8 / bits).map(move |at| byte << (at * bits) >> (8 - bits)));
        let is_listed = |code: u8| table.as_ref().is_none_or(|table| table.contains(code.into()));
        let Some(code) = codes.find(|code| !is_listed(*code) || max.is_some_and(|max| *code > max))
        else {
            continue;
        };
        let help = match table.as_ref().filter(|_| !is_listed(code)) {
            Some(table) => {
                let nearest = table.nearest(|other, _| other.abs_diff(code.into()));
                format!("the nearest codes of table `{}` are {nearest}", table.name)
            }
            None => format!("each code of it is at most {}", max.unwrap_or(u8::MAX)),
        };
        let message =
            format!("0x{code:02X} is not a value of `{name}`, in the tail of `{}`", command.name);
        mistakes.push(Rule::OffTable.at(sender.span, message).help(help));
    }
    mistakes
}

//! What a UC81xx does: frames and windows that fill from their origin, and separate power commands.

use std::time::Duration;

use inkspec_codegen::model::RowRole::{self, *};
use inkspec_codegen::model::{FieldRole, Role};

use super::commands::addressed;
use super::{Chip, Device, Job};
use crate::MisuseKind;
use crate::glass::{Drive, Handover, Response, otp_entry};
use crate::misuse::MisuseLog;
use crate::ram::Area;

/// These two are near the shortest that GxEPD2 records for real glass.
const POWER_ON: Duration = Duration::from_millis(37);
const POWER_OFF: Duration = Duration::from_millis(20);

/// Power on, refresh and power off.
const AUTO_REFRESH: u64 = 0xA5;
/// The same, and then deep sleep.
const AUTO_REFRESH_AND_SLEEP: u64 = 0xA7;

/// The RAM that holds the new image in black-and-white mode.
const NEW: usize = 1;

/// The roles that a waveform's row may have, for each value of 2 x old + new, where 1 is white.
const BLACK_WHITE_ROWS: [&[RowRole]; 4] = [
    &[BlackToBlack, Black],
    &[BlackToWhite, White],
    &[WhiteToBlack, Black],
    &[WhiteToWhite, White],
];

/// The same for 2 x colour + white. The registers go by their black-and-white names.
const COLOUR_ROWS: [&[RowRole]; 4] = [
    &[BlackToBlack, Black],
    &[WhiteToBlack, White],
    &[BlackToWhite, Colour],
    &[BlackToWhite, Colour],
];

impl Device {
    /// Carries out a command, and tells whether it has a meaning here.
    pub(super) fn act_as_uc(
        &mut self,
        role: Role,
        targets: u8,
        code: impl Fn(FieldRole) -> Option<u64>,
    ) -> bool {
        let ram = role.ram().unwrap_or(0);
        let own_window = || {
            let [x, y, width, height] = FieldRole::OWN_WINDOW
                .map(|field| code(field).unwrap_or(0).min(u16::MAX.into()) as usize);
            Area { x: x..x + width, y: y..y + height }
        };
        match role {
            Role::Ram1 | Role::Ram2 | Role::PartialRam1 | Role::PartialRam2 => {
                let is_plain = matches!(role, Role::Ram1 | Role::Ram2);
                for chip in addressed(&mut self.chips, targets) {
                    let window = if is_plain { chip.partial_window() } else { Some(own_window()) };
                    chip.begin_frame(ram, window, &mut self.log);
                }
            }
            Role::PartialIn | Role::PartialOut => {
                let chips = addressed(&mut self.chips, targets);
                chips.for_each(|chip| chip.in_partial_mode = role == Role::PartialIn);
            }
            Role::PowerOn => {
                self.start(POWER_ON, Job::named("power-on"));
                self.supplies_on = true;
            }
            Role::PowerOff => {
                self.start(POWER_OFF, Job { stops_supplies: true, ..Job::named("power-off") });
            }
            Role::Refresh => self.refresh(targets, Job::named("a refresh"), Chip::uc_drive),
            Role::DataStop => {
                if self.supplies_on && addressed(&mut self.chips, targets).all(|c| c.has_frame()) {
                    let job = Job { automatic: true, ..Job::named("a refresh") };
                    self.refresh(targets, job, Chip::uc_drive);
                }
            }
            Role::PartialRefresh => {
                self.refresh(targets, Job::named("a refresh"), |chip, handover, log| {
                    let area = chip.checked_area(Some(own_window()), log).within(&chip.frame());
                    let mut drive = Drive { area, ..chip.uc_drive(handover, log) };
                    if code(FieldRole::SparesUnchanged) == Some(1) && chip.is_black_white() {
                        drive.response = drive.response.only_changes();
                    }
                    drive
                })
            }
            Role::AutoSequence => {
                if let Some(code @ (AUTO_REFRESH | AUTO_REFRESH_AND_SLEEP)) =
                    code(FieldRole::AutoSteps)
                {
                    self.end_job_early();
                    self.supplies_on = true;
                    let then_sleeps = code == AUTO_REFRESH_AND_SLEEP;
                    let job = Job { stops_supplies: true, then_sleeps, ..Job::named("a refresh") };
                    self.refresh(targets, job, Chip::uc_drive);
                }
            }
            _ => return false,
        }
        true
    }
}

impl Chip {
    fn has_frame(&self) -> bool {
        match self.has_whole_frame {
            [first, _] if self.registers.command(Role::Ram2).is_none() => first,
            [first, second] => second && (first || self.is_black_white()),
        }
    }

    fn is_black_white(&self) -> bool {
        let is_set = self.registers.is_set(Role::PanelSetting);
        let mode = self.registers.flag(FieldRole::TwoInks).filter(|_| is_set);
        mode.unwrap_or(self.panel.colour_ink().is_none())
    }

    fn uc_drive(&self, handover: Option<Handover>, log: &mut MisuseLog) -> Drive {
        let registers = &self.registers;
        let response = self.uc_response(log);
        let is_reversed = |scan| registers.flag(scan) == Some(false);
        let has_old_image = self.is_black_white() && self.polarity() & 2 == 0;
        Drive {
            area: self.checked_area(self.partial_window(), log).within(&self.frame()),
            x_offset: None,
            reverses_sources: is_reversed(FieldRole::SourcesForward),
            reverses_gates: is_reversed(FieldRole::GatesForward),
            scan: registers.scan(),
            new_ram: NEW,
            handover: match registers.flag(FieldRole::CopiesRam) {
                _ if self.panel.glass.alternates => Handover::Swap,
                Some(true) if has_old_image => Handover::Copy,
                _ => handover.filter(|_| response.is_differential()).unwrap_or(Handover::Neither),
            },
            forces_temperature: registers.is_set(Role::WriteTemperature),
            response,
        }
    }

    /// The DDX bits. With the low one set, a 1 in RAM is white.
    fn polarity(&self) -> usize {
        self.registers.number(FieldRole::Polarity).unwrap_or(1).into()
    }

    fn uc_response(&self, log: &mut MisuseLog) -> Response {
        let (panel, registers) = (&self.panel, &self.registers);
        let is_black_white = self.is_black_white();
        if self.rams[0].bits() > 1 {
            // The Chroma 29's and 42's own firmware draws red with that bit set, by sending its LUT.
            let colour_lut = panel.controller.command_for_row(Colour);
            let has_colour_lut =
                colour_lut.is_some_and(|lut| registers.host_data(lut.opcode).is_some());
            return Response::packed(
                panel,
                self.polarity() & 1 == 0,
                !is_black_white || has_colour_lut,
            );
        }
        if !is_black_white && registers.get(FieldRole::SkipsColour) == Some(1) {
            log.doubt("what a coloured pixel shows while the chip skips the colour's phases");
        }
        let colour = panel.colour_ink().filter(|_| !is_black_white);
        let nominal = |differential| Response::nominal(colour, differential && is_black_white);
        let response = if registers.flag(FieldRole::HostLut) == Some(true) {
            let rows = if is_black_white { BLACK_WHITE_ROWS } else { COLOUR_ROWS };
            Response::from_host(panel, registers, false, rows, log)
                .unwrap_or_else(|| nominal(false))
                .sent_by_host()
        } else {
            if registers.flag(FieldRole::OtpLut) == Some(false) {
                let message = "the refresh takes its waveform from neither the host nor OTP";
                log.report(MisuseKind::NoWaveform, message);
            }
            match otp_entry(panel, registers).map(|index| &panel.glass.otp[index]) {
                Some(entry) if !entry.codes.is_empty() => return Response::coded(&entry.codes),
                entry => nominal(entry.is_some_and(|entry| entry.differential)),
            }
        };
        self.with_polarity(response)
    }

    /// Turns a response to 2 x old + new, or to 2 x colour + white, into one to the bits in RAM.
    fn with_polarity(&self, response: Response) -> Response {
        let ddx = self.polarity();
        let white = |bit: usize| (bit ^ !ddx) & 1;
        if !self.is_black_white() {
            return response.recoded(|code| ((code ^ ddx) & 2) | white(code));
        }
        let response = match (ddx & 2 != 0, self.has_two_tables()) {
            (false, _) => response,
            // The UC8175 grounds the pixels that do not change.
            (true, true) => response.only_changes(),
            // The others take every pixel to change.
            (true, false) => response.recoded(|code| if code & 1 == 1 { 0b01 } else { 0b10 }),
        };
        let is_crossed = self.panel.glass.alternates && self.odd_refresh;
        response.recoded(|code| {
            let (old, new) = (white(code), white(code >> 1));
            if is_crossed { 2 * new + old } else { 2 * old + new }
        })
    }

    /// Whether the chip has just a table for white and one for black.
    fn has_two_tables(&self) -> bool {
        let mut laid_out =
            self.panel.controller.commands.iter().filter(|one| one.waveform.is_some());
        laid_out.any(|one| one.waveform_rows().any(|row| row == Some(White)))
    }
}

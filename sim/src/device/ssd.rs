//! What an SSD16xx does: RAM commands, and an update made of chosen steps.

use std::time::Duration;

use inkspec_codegen::model::FieldRole::{self, *};
use inkspec_codegen::model::RowRole::{self, *};
use inkspec_codegen::model::{Command, Role};

use super::chip::Stream;
use super::commands::{BRIEF, addressed};
use super::{Chip, Device, Job};
use crate::MisuseKind;
use crate::glass::{Drive, Handover, Response, otp_entry};
use crate::history::OtpLoad;
use crate::misuse::MisuseLog;
use crate::ram::Area;

const SOFT_RESET: Duration = Duration::from_millis(2);

/// The time to start or stop the supplies. Measured ones run from 20 to 150 ms.
const SUPPLIES: Duration = Duration::from_millis(20);

/// The RAM that holds the new image.
const NEW: usize = 0;

impl Device {
    /// Carries out a command, and tells whether it has a meaning here.
    pub(super) fn act_as_ssd(&mut self, role: Role, targets: u8) -> bool {
        let ram = role.ram().unwrap_or(0);
        match role {
            Role::Ram1 | Role::Ram2 => {
                for chip in addressed(&mut self.chips, targets) {
                    chip.recall_addressing(&mut self.log);
                    chip.check_set_window(&mut self.log);
                    chip.stream = Some(Stream::new(ram, chip.window(), chip.counters[ram], true));
                }
            }
            Role::FillRam1 | Role::FillRam2 => {
                addressed(&mut self.chips, targets).for_each(|chip| chip.fill(ram, role));
                self.start(BRIEF, Job::named("a RAM fill"));
            }
            Role::SoftReset => {
                addressed(&mut self.chips, self.selected_by_line).for_each(Chip::reset);
                self.start(SOFT_RESET, Job::named("a software reset"));
                self.supplies_on = false;
            }
            Role::Activate => self.activate(targets),
            _ => return false,
        }
        true
    }

    /// Runs the steps that the update options choose, in their order.
    fn activate(&mut self, targets: u8) {
        self.end_job_early();
        let registers = &self.chips[0].registers;
        let [starts, reads_sensor, loads, displays, stops] =
            [StartsSupplies, ReadsSensor, LoadsOtp, DrivesGlass, StopsSupplies]
                .map(|step| registers.flag(step).unwrap_or(true));
        let switches = starts && !self.supplies_on || stops && self.supplies_on;
        self.supplies_on |= starts;
        for chip in addressed(&mut self.chips, targets) {
            if reads_sensor {
                chip.registers.load(|command| command.role == Some(Role::WriteTemperature));
            }
            if loads {
                chip.load_waveform();
            }
        }
        let job = Job { stops_supplies: stops, ..Job::named("an update") };
        if displays {
            self.refresh(targets, job, Chip::ssd_drive);
        } else {
            self.start(if switches { SUPPLIES } else { BRIEF }, job);
        }
    }
}

impl Chip {
    /// Fills a RAM with a chequered pattern. The largest step covers all of it.
    fn fill(&mut self, ram: usize, role: Role) {
        // Each RAM has a command of its own for this, with the same fields.
        let pattern = self.registers.command(role).zip(self.registers.set_by_host(role));
        let code = |field| pattern.and_then(|(command, data)| command.code(field, data));
        let [first, width, height] =
            [FillBit, FillWidth, FillHeight].map(|field| code(field).unwrap_or(0).min(12));
        self.rams[ram].fill(|byte, row| {
            let is_flipped = ((byte >> width) ^ ((row / 8) >> height)) & 1 == 1;
            if (first == 1) != is_flipped { 0xFF } else { 0x00 }
        });
    }

    /// Whether the host has asked for display mode 2.
    ///
    /// The options' reset value has that bit too, yet drivers that leave it get a full refresh.
    fn is_in_mode2(&self) -> bool {
        self.registers.is_set(Role::UpdateOptions) && self.registers.flag(SecondMode) == Some(true)
    }

    fn load_waveform(&mut self) {
        let forced_temperature = self.registers.set_by_host(Role::WriteTemperature).map(Vec::from);
        let entry = otp_entry(&self.panel, &self.registers);
        self.otp_load = Some(OtpLoad { mode2: self.is_in_mode2(), forced_temperature, entry });
        self.registers.load(Command::is_loaded_from_otp);
    }

    fn ssd_drive(&self, handover: Option<Handover>, log: &mut MisuseLog) -> Drive {
        let registers = &self.registers;
        let mode2 = self.is_in_mode2();
        let gates = registers.number(LastGate).filter(|_| registers.is_set(Role::GateScan));
        let rows = gates.map_or(usize::MAX, |last| usize::from(last) + 1);
        let ping_pong = registers.flag(SwapsRams) == Some(true)
            || registers.is_left_to_otp(Role::DisplayOptions);
        Drive {
            response: self.ssd_response(mode2, log),
            area: Area { x: 0..usize::MAX, y: 0..rows },
            x_offset: self.unshifted_offset(log),
            reverses_sources: false,
            reverses_gates: registers.flag(GatesBackward) == Some(true),
            scan: registers.scan(),
            new_ram: NEW,
            handover: match handover {
                // With one RAM command, the chip alone can keep the old image.
                _ if registers.command(Role::Ram2).is_none() => {
                    handover.filter(|way| *way == Handover::Copy).unwrap_or(Handover::Swap)
                }
                Some(handover) if mode2 => handover,
                _ if mode2 && ping_pong => Handover::Swap,
                _ => Handover::Neither,
            },
            forces_temperature: self
                .otp_load
                .as_ref()
                .is_some_and(|load| load.forced_temperature.is_some()),
        }
    }

    fn ssd_response(&self, mode2: bool, log: &mut MisuseLog) -> Response {
        let (panel, registers) = (&self.panel, &self.registers);
        if self.rams[NEW].bits() > 1 {
            return Response::packed(panel, false, true);
        }
        let nominal = |differential| Response::nominal(panel.colour_ink(), differential);
        let from_host = registers.set_by_host(Role::Waveform).is_some();
        let response = match &self.otp_load {
            _ if from_host => Response::from_host(panel, registers, mode2, ROWS, log)
                .unwrap_or_else(|| nominal(mode2))
                .sent_by_host(),
            Some(load) => match load.entry.map(|index| &panel.glass.otp[index]) {
                Some(entry) if !entry.codes.is_empty() => Response::coded(&entry.codes),
                Some(entry) => nominal(entry.differential),
                None => nominal(load.mode2),
            },
            None => {
                let message = "the glass is driven with no waveform from the host or from OTP";
                log.report(MisuseKind::NoWaveform, message);
                nominal(mode2)
            }
        };
        response.recoded(|code| 2 * self.as_read(1, code >> 1) + self.as_read(0, code & 1))
    }

    /// A bit of a RAM as an update reads it. Older chips have a flag for each option.
    fn as_read(&self, ram: usize, bit: usize) -> usize {
        let [option, bypass, value, invert] = FieldRole::RAM_OPTIONS[ram]
            .map(|field| self.registers.get(field).unwrap_or(0) as usize);
        match option {
            4 => 0,
            8 => bit ^ 1,
            _ if bypass == 1 => value & 1,
            _ => bit ^ invert & 1,
        }
    }
}

/// The roles that a waveform's row may have, for each value of 2 x RAM 2 + RAM 1.
const ROWS: [&[RowRole]; 4] = [
    &[Lut0, BlackToBlack, Black],
    &[Lut1, BlackToWhite, White],
    &[Lut2, WhiteToBlack, Colour],
    &[Lut3, WhiteToWhite, Colour],
];

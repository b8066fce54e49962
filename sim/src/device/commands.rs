//! Bytes on the bus, turned into what their commands do.

use std::sync::Arc;
use std::time::Duration;

use inkspec_codegen::model::{Command, Family, FieldRole, Role};

use super::{Chip, Device, Job};
use crate::MisuseKind;
use crate::misuse::{MisuseLog, Place};

/// The time that a busy command takes when nothing more is known of it.
pub(super) const BRIEF: Duration = Duration::from_millis(1);

/// The check code without which a UC81xx does not go to sleep.
const SLEEP_CODE: u8 = 0xA5;

/// No register is longer, so no more of a command's data is kept.
const LONGEST_REGISTER: usize = 65_535;

/// The last command, to which any data belongs.
pub(super) struct OpenCommand {
    pub opcode: u8,
    pub command: Option<Arc<Command>>,
    /// The chip did not hear it.
    pub dropped: bool,
    /// How many bytes the host has read.
    pub read: usize,
    /// A bit for each chip that it addresses.
    targets: u8,
    data: Vec<u8>,
    count: usize,
    place: Place,
}

impl OpenCommand {
    fn role(&self) -> Option<Role> {
        self.command.as_ref()?.role
    }

    fn name(&self) -> String {
        match &self.command {
            Some(command) => format!("`{}` ({:02X})", command.name, self.opcode),
            None => format!("command {:02X}", self.opcode),
        }
    }

    /// How many bytes come before the pixels, if it takes pixels.
    fn bytes_before_pixels(&self) -> Option<usize> {
        match self.role()? {
            Role::Ram1 | Role::Ram2 => Some(0),
            Role::PartialRam1 | Role::PartialRam2 => Some(self.command.as_ref()?.layout.rows.len()),
            _ => None,
        }
    }

    /// The count of data bytes at which it acts.
    fn acts_at(&self) -> usize {
        let Some(command) = &self.command else { return 0 };
        match command.role {
            Some(Role::DeepSleep) => usize::from(command.max_length != Some(0)),
            Some(Role::AutoSequence | Role::FillRam1 | Role::FillRam2) => 1,
            Some(Role::PartialRefresh) => command.layout.rows.len(),
            _ => self.bytes_before_pixels().unwrap_or(0),
        }
    }

    pub fn check_length(&self, log: &mut MisuseLog) {
        let is_exempt = self.dropped || self.read > 0 || self.bytes_before_pixels().is_some();
        let Some(command) = self.command.as_ref().filter(|_| !is_exempt) else { return };
        let limit = match command.max_length {
            _ if self.count < command.min_length => format!("at least {}", command.min_length),
            Some(most) if self.count > most => format!("at most {most}"),
            _ => return,
        };
        let message = format!("{} has {} data bytes, and takes {limit}", self.name(), self.count);
        log.report_at(self.place, MisuseKind::WrongLength, message);
    }
}

impl Device {
    pub fn command(&mut self, opcode: u8) {
        self.end_command();
        let commands = &self.panel.controller.commands;
        let command = commands.iter().find(|command| command.opcode == opcode).cloned();
        let mut open = OpenCommand {
            opcode,
            targets: self.targets(command.as_deref()) & self.selected_by_line,
            command,
            dropped: false,
            read: 0,
            data: Vec::new(),
            count: 0,
            place: self.log.place,
        };
        open.dropped = !self.hears(&open);
        if !open.dropped && open.acts_at() == 0 {
            self.act(&open);
        }
        self.open = Some(open);
    }

    pub fn data(&mut self, mut bytes: &[u8]) {
        let Some(mut open) = self.open.take() else {
            return self.log.report(MisuseKind::UnknownCommand, "data comes before any command");
        };
        if !open.dropped {
            if open.count < open.acts_at()
                && let Some((head, rest)) = bytes.split_at_checked(open.acts_at() - open.count)
            {
                open.data.extend(head);
                open.count += head.len();
                self.store(&open);
                self.act(&open);
                bytes = rest;
            }
            if open.bytes_before_pixels().is_some_and(|header| open.count >= header) {
                self.chips.iter_mut().for_each(|chip| chip.take_pixels(bytes));
            } else {
                open.data.extend(bytes.iter().take(LONGEST_REGISTER - open.data.len()));
            }
            open.count += bytes.len();
        }
        self.open = Some(open);
    }

    /// Settles the last command, now that it has all its data.
    pub fn end_command(&mut self) {
        let Some(open) = self.open.take().filter(|open| !open.dropped) else { return };
        open.check_length(&mut self.log);
        let now = std::mem::replace(&mut self.log.place, open.place);
        if open.bytes_before_pixels().is_some() {
            let name = open.name();
            self.chips.iter_mut().for_each(|chip| chip.end_stream(&name, &mut self.log));
        } else if open.read == 0 {
            self.store(&open);
            self.apply_register(&open);
        }
        self.log.place = now;
    }

    /// A command is for both chips of a pair, unless the second has its own or is not selected.
    fn targets(&self, command: Option<&Command>) -> u8 {
        let second_has_own =
            |role| self.panel.controller.command_of_chip(role, 1).is_some_and(|own| own.chip == 1);
        match command {
            Some(command) if command.role == Some(Role::ChipSelect) => u8::MAX,
            Some(command) if command.chip == 1 => 0b10,
            Some(command) if command.role.is_some_and(second_has_own) => 0b01,
            _ => self.selected_by_command,
        }
    }

    /// Whether the chip takes a command now. It reports why the host should not have sent it.
    fn hears(&mut self, open: &OpenCommand) -> bool {
        let state = match () {
            () if !self.has_power => Some("while the panel has no power"),
            () if self.in_reset => Some("while reset is low"),
            () if self.asleep => Some("in deep sleep, which only a reset ends"),
            () => None,
        };
        if let Some(state) = state {
            self.log.report(MisuseKind::WhileAsleep, format!("{} is sent {state}", open.name()));
            return false;
        }
        if self.panel.controller.programs_otp(open.opcode) {
            let message = format!("{} programs the OTP, which cannot be undone", open.name());
            self.log.report(MisuseKind::ProgramsOtp, message);
        } else if open.command.is_none() {
            let message = format!("the {} has no {}", self.panel.controller.name, open.name());
            self.log.report(MisuseKind::UnknownCommand, message);
        }

        let Some(job) = self.job.as_ref().filter(|job| job.deaf || !job.is_start_up) else {
            return true;
        };
        let only_reads = |command: &Arc<Command>| {
            !command.busy && !command.reply.rows.is_empty() && command.layout.rows.is_empty()
        };
        match open.role() {
            Some(Role::Status | Role::Nop) => return true,
            // Drivers ask for the refresh that their data stop has just started.
            Some(Role::Refresh) if job.automatic => return false,
            Some(Role::DataStop) => {}
            _ if open.command.as_ref().is_some_and(only_reads) => return true,
            _ => {}
        }
        let outcome = if job.deaf { ", and is ignored" } else { "" };
        let message = format!("{} is sent during {}{outcome}", open.name(), job.name);
        self.log.report_while_busy(message, job.deaf.then_some(open.opcode));
        !job.deaf
    }

    fn store(&mut self, open: &OpenCommand) {
        let is_register = !open.data.is_empty() || open.command.is_none();
        if is_register && open.bytes_before_pixels().is_none() {
            for chip in addressed(&mut self.chips, open.targets) {
                chip.registers.write(open.opcode, &open.data);
            }
        }
    }

    /// Does what a command does as soon as it has the bytes that it needs.
    fn act(&mut self, open: &OpenCommand) {
        let Some(command) = &open.command else { return };
        let is_known = match (command.role, self.family()) {
            (Some(Role::DeepSleep), family) => {
                let mode = command.code(FieldRole::SleepDepth, &open.data);
                let has_code = open.data.first().is_none_or(|code| *code == SLEEP_CODE);
                if mode.map_or(family == Family::Ssd16xx || has_code, |mode| mode > 0) {
                    self.fall_asleep(mode == Some(1));
                }
                true
            }
            (Some(role), Family::Ssd16xx) => self.act_as_ssd(role, open.targets),
            (Some(role), Family::Uc81xx) => {
                self.act_as_uc(role, open.targets, |field| command.code(field, &open.data))
            }
            (None, _) => false,
        };
        if !is_known && command.busy {
            self.start(BRIEF, Job::named(open.name()));
        }
    }

    /// Does what follows from a register's new value.
    fn apply_register(&mut self, open: &OpenCommand) {
        let Some(command) = &open.command else { return };
        match command.role {
            Some(Role::ChipSelect) => {
                self.selected_by_command = command
                    .code(FieldRole::Listeners, &open.data)
                    .filter(|bits| *bits > 0)
                    .map_or(u8::MAX, |b| b as u8);
            }
            Some(role @ (Role::XCounter | Role::YCounter)) => {
                addressed(&mut self.chips, open.targets).for_each(|chip| chip.set_counter(role));
            }
            Some(Role::PanelSetting) if command.resets(&open.data) => {
                addressed(&mut self.chips, open.targets).for_each(Chip::reset);
                self.supplies_on = false;
            }
            _ => {}
        }
    }
}

/// The chips that have their bit in `targets`.
pub(super) fn addressed(chips: &mut [Chip], targets: u8) -> impl Iterator<Item = &mut Chip> {
    chips.iter_mut().filter(move |chip| targets >> chip.index & 1 == 1)
}

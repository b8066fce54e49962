//! Steps into instructions, for one kind of board.

use std::time::Duration;

use inkspec_runtime::__private::isa::{self, flag, pixels, variant, wait};

use super::frame::FrameLayout;
use super::program::Program;
use super::{operands, words};
use crate::model::{
    AUTO_STEPS_AWAKE, Action, BusyState, FieldRole, Mode, Panel, Read, Registers, Role,
    SOFT_RESET_TIME, Step, Transfer, Wait,
};

const MOST_OPERAND: u32 = (1 << 24) - 1;

/// What the steps so far mean for the next wait.
#[derive(Clone)]
struct WaitContext<'a> {
    registers: Registers<'a>,
    /// `None` straight after a reset.
    last_opcode: Option<u8>,
    is_refreshing: bool,
    has_waited: bool,
}

pub struct Assembler<'a> {
    pub program: Program,
    pub is_extended: bool,
    panel: &'a Panel,
    frame: &'a FrameLayout,
    variant: usize,
    is_windowed: bool,
    /// The mode's longest deadline and pause.
    longest_wait: Wait,
    /// What the mode polls its refresh with. On some panels BUSY moves only for that command.
    refresh_poll: Option<u8>,
    /// The [`pixels`] flags of the stage.
    pixel_flags: u8,
    wait_context: WaitContext<'a>,
}

fn waits(steps: Vec<&Step>) -> Vec<&Wait> {
    let actions = steps.into_iter().map(|step| &step.action);
    actions.filter_map(|it| if let Action::Wait(wait) = it { Some(wait) } else { None }).collect()
}

impl<'a> Assembler<'a> {
    pub fn new(
        panel: &'a Panel,
        mode: &Mode,
        frame: &'a FrameLayout,
        variant: usize,
        program: Program,
    ) -> Self {
        let all_waits = waits(mode.all_steps());
        let longest_wait = Wait {
            timeout: all_waits.iter().map(|it| it.timeout).fold(Duration::from_secs(1), Ord::max),
            until: BusyState::Idle,
            poll: None,
            pause: all_waits.iter().map(|it| it.pause).fold(SOFT_RESET_TIME, Ord::max),
        };
        let refresh_poll = waits(Step::flatten(&mode.refresh)).last().and_then(|wait| wait.poll);
        let wait_context = WaitContext {
            registers: Registers::new(panel, 0),
            last_opcode: None,
            is_refreshing: false,
            has_waited: false,
        };
        Self {
            program,
            is_extended: false,
            panel,
            frame,
            variant,
            is_windowed: mode.windowed,
            longest_wait,
            refresh_poll,
            pixel_flags: 0,
            wait_context,
        }
    }

    pub fn has(&self, variant: usize) -> bool {
        self.variant & variant != 0
    }

    /// Steps under a heading.
    pub fn stage(&mut self, name: &str, steps: &[Step]) {
        if !steps.is_empty() {
            self.program.explain(|| format!("--- {name}"));
        }
        self.steps(steps);
    }

    /// Steps whose `write` sends the picture on the glass.
    pub fn restore(&mut self, steps: &[Step]) {
        self.with_pixel_flags(pixels::OLD, |this| this.stage("restore", steps));
    }

    /// Steps whose `write` sends only the window, if the mode has one.
    pub fn windowed(&mut self, name: &str, steps: &[Step]) {
        let flags = if self.is_windowed { pixels::WINDOWED } else { 0 };
        self.with_pixel_flags(flags, |this| this.stage(name, steps));
    }

    pub fn settings(&mut self) {
        self.with_chips_selected(Step::BOTH_CHIPS, |this| {
            this.program.explain(|| "send the firmware's own settings".into());
            this.instruction(isa::SETTINGS, 0);
        });
    }

    /// Code that runs only when a flag is set.
    pub fn section(&mut self, flag: u8, write: impl FnOnce(&mut Self)) {
        self.program.explain(|| format!("if {} {{", words::section(flag)));
        let skip = self.instruction(isa::SECTION + flag, 0);
        write(self);
        self.program.explain(|| "}".into());
        self.end_skip_here(skip);
    }

    /// A wait that outlasts whatever a typed command may start.
    pub fn wait_after_command(&mut self) {
        (self.wait_context.has_waited, self.wait_context.last_opcode) = (true, Some(0));
        self.wait(&self.longest_wait.clone());
    }

    /// Lets a chip in an unknown state finish. With no BUSY line, that would cost every call a
    /// whole refresh for the sake of a rare one.
    pub fn wait_in_case_busy(&mut self) {
        if !self.has(variant::NO_BUSY) {
            self.wait(&self.longest_wait.clone());
        }
    }

    fn with_pixel_flags(&mut self, flags: u8, write: impl FnOnce(&mut Self)) {
        let before = self.pixel_flags;
        self.pixel_flags |= flags;
        write(self);
        self.pixel_flags = before;
    }

    /// On a panel with two chip selects, holds these low around some code.
    fn with_chips_selected(&mut self, chips: u8, write: impl FnOnce(&mut Self)) {
        let select = |this: &mut Self, chips: u8| {
            if this.panel.has_two_selects {
                this.program.explain(|| words::select(chips).into());
                this.instruction(isa::SELECT, chips.into());
            }
        };
        select(self, chips);
        write(self);
        select(self, 0);
    }

    fn steps(&mut self, steps: &[Step]) {
        steps.iter().for_each(|step| self.step(step));
    }

    fn step(&mut self, step: &Step) {
        let starts_refresh = self.wait_context.registers.starts_refresh(step);
        if !step.note.is_empty() {
            self.program.explain(|| format!("Note: {}", step.note));
        }
        match &step.action {
            Action::Reset { release: true, settle, .. } if self.has(variant::NO_RESET) => {
                self.soft_reset(*settle)
            }
            Action::Reset { .. } if self.has(variant::NO_RESET) => {}
            Action::Reset { high, low, settle, release } => {
                if !high.is_zero() {
                    self.timed(isa::RESET_HIGH, *high);
                }
                self.timed(isa::RESET_LOW, *low);
                self.timed(if *release { isa::RESET_HIGH } else { isa::DELAY }, *settle);
                self.wait_context.last_opcode = None;
            }
            Action::Delay(time) => self.timed(isa::DELAY, *time),
            // The start of the refresh has been waited for, and a second look could miss it.
            Action::Wait(Wait { until: BusyState::Busy, .. })
                if self.wait_context.is_refreshing && !self.has(variant::NO_BUSY) => {}
            Action::Wait(wait) => self.wait(wait),
            Action::Send(transfer) => self.send(transfer, step.chips),
            Action::Write(plane) => self.with_chips_selected(step.chips, |this| {
                match &plane.header {
                    Some(header) => this.transfer(header),
                    None => {
                        this.program.explain(|| words::opcode(this.panel, plane.opcode));
                        this.command(plane.opcode, &[]);
                    }
                }
                let inks = this.frame.values.iter().map(|(ink, _)| *ink);
                this.program.explain(|| words::plane(plane, inks, this.pixel_flags));
                this.extend(&operands::plane(plane, this.frame, this.pixel_flags));
            }),
            Action::EachRow(steps) => {
                self.program.explain(|| "for each row {".into());
                self.instruction(isa::FIRST_ROW, (self.pixel_flags & pixels::WINDOWED).into());
                let start = self.program.code.len();
                self.with_pixel_flags(pixels::WINDOWED, |this| this.steps(steps));
                self.program.explain(|| "}".into());
                self.instruction(isa::NEXT_ROW, (self.program.code.len() + 4 - start) as u32);
            }
            Action::Alternate([even, odd]) => {
                let before = self.wait_context.clone();
                let exit = self.branch(flag::EVEN, even);
                self.wait_context = before;
                self.steps(odd);
                self.end_choice(&[exit]);
            }
            Action::Read(read) => self.read(read, step.chips),
        }
        if starts_refresh {
            self.wait_context.is_refreshing = true;
            // Seeing BUSY assert proves the line. If it never does, a whole deadline has passed
            // by the time of the error, so the reset that follows cuts no refresh short.
            self.wait(&Wait {
                until: BusyState::Busy,
                pause: Duration::ZERO,
                poll: self.refresh_poll,
                ..self.longest_wait.clone()
            });
        }
    }

    fn send(&mut self, transfer: &Transfer, chips: u8) {
        let command = self.panel.controller.command(transfer.opcode);
        let mut transfer = transfer.clone();
        // With no reset line, nothing could end deep sleep.
        if let Some(command) = command.filter(|_| self.has(variant::NO_RESET)) {
            match (command.role, command.layout.field_for(FieldRole::AutoSteps)) {
                (Some(Role::DeepSleep), _) => return,
                (Some(Role::AutoSequence), Some(code)) => {
                    code.insert(AUTO_STEPS_AWAKE, &mut transfer.data)
                }
                _ => {}
            }
        }
        self.with_chips_selected(chips, |this| this.transfer(&transfer));
    }

    fn transfer(&mut self, transfer: &Transfer) {
        self.program.explain(|| words::command(self.panel, transfer));
        if transfer.window_fields.is_empty() {
            self.command(transfer.opcode, &transfer.data);
        } else {
            self.command(transfer.opcode, &[]);
            self.extend(&operands::window_data(transfer, self.panel));
        }
    }

    /// Stands in for the reset line, so that no mode meets the registers of the one before.
    fn soft_reset(&mut self, settle: Duration) {
        self.wait_in_case_busy();
        let controller = &self.panel.controller;
        let by_bit = controller.command_for(Role::PanelSetting).and_then(|command| {
            let mut data = command.layout.reset_bytes();
            command.layout.field_for(FieldRole::KeepsRegisters)?.insert(0, &mut data);
            data.truncate(command.min_length);
            Some((command.opcode, data))
        });
        let by_command =
            controller.command_for(Role::SoftReset).map(|command| (command.opcode, Vec::new()));
        if let Some((opcode, data)) = by_command.or(by_bit) {
            self.with_chips_selected(Step::BOTH_CHIPS, |this| {
                this.program
                    .explain(|| words::opcode(this.panel, opcode) + ", in place of a reset");
                this.command(opcode, &data);
            });
        }
        self.timed(isa::DELAY, settle.max(SOFT_RESET_TIME));
        self.wait_in_case_busy();
    }

    fn wait(&mut self, wait: &Wait) {
        if wait.poll.is_some() && !self.has(variant::NO_BUSY) {
            self.with_chips_selected(Step::BOTH_CHIPS, |this| this.wait_instruction(wait));
        } else {
            self.wait_instruction(wait);
        }
    }

    fn wait_instruction(&mut self, wait: &Wait) {
        let lacks_busy = self.has(variant::NO_BUSY);
        let is_for_busy = wait.until == BusyState::Busy;
        if lacks_busy && wait.pause.is_zero() {
            return;
        }
        if let Some(opcode) = wait.poll.filter(|_| !lacks_busy) {
            self.program.explain(|| format!("poll with {}", words::opcode(self.panel, opcode)));
            self.instruction(isa::POLL, opcode.into());
        }
        self.program.explain(|| words::wait(wait, lacks_busy));
        let WaitContext { last_opcode, is_refreshing, has_waited, .. } = self.wait_context;
        let when = |holds: bool, flag: u8| if holds { flag } else { 0 };
        let flags = when(is_for_busy == self.panel.controller.family.busy_is_high(), wait::HIGH)
            | when(is_refreshing, wait::REFRESH)
            | when(!lacks_busy && (is_for_busy || !has_waited), wait::FIRST_MOVE)
            | when(last_opcode.is_none(), wait::AFTER_RESET);
        let time = if lacks_busy { wait.pause } else { wait.timeout };
        let ticks = time.as_micros().div_ceil(u128::from(isa::TICK_MS) * 1_000) as u32;
        self.instruction(isa::WAIT | flags, u32::from(last_opcode.unwrap_or(0)) | ticks << 8);
        self.wait_context.has_waited = true;
        self.wait_context.is_refreshing &= is_for_busy;
    }

    fn read(&mut self, read: &Read, chips: u8) {
        let pause_ms = read.pause.as_micros().div_ceil(1_000).min(u16::MAX.into()) as u32;
        // Only one chip may drive the data line.
        self.with_chips_selected(if chips == Step::BOTH_CHIPS { 0b01 } else { chips }, |this| {
            this.program.explain(|| words::read(this.panel, read));
            this.instruction(isa::READ, u32::from(read.opcode) | pause_ms << 8);
        });
        let before = self.wait_context.clone();
        // Flipping the sign bit puts signed bytes in unsigned order.
        let flip = if read.signed { 0x80 } else { 0 };
        let mut exits = Vec::new();
        for case in &read.cases {
            let [min, max] =
                [case.values.start(), case.values.end()].map(|value| *value as u8 ^ flip);
            self.program.explain(|| words::case(case));
            self.instruction(isa::CASE, u32::from_le_bytes([min, max, flip, 0]));
            self.wait_context = before.clone();
            exits.push(self.branch(flag::MATCHED, &case.steps));
        }
        if !exits.is_empty() {
            self.program.explain(|| "fail, since no test passed".into());
            self.instruction(isa::NO_CASE, 0);
            self.end_choice(&exits);
        }
    }

    /// Steps that run only when a flag is set, and then skip to the end of the choice. Returns that skip.
    fn branch(&mut self, flag: u8, steps: &[Step]) -> usize {
        let mut exit = 0;
        self.section(flag, |this| {
            this.steps(steps);
            this.program.explain(|| "skip to the end of the choice".into());
            exit = this.instruction(isa::SKIP, 0);
        });
        exit
    }

    /// Ends a choice between branches.
    fn end_choice(&mut self, exits: &[usize]) {
        self.program.explain(|| "end of the choice".into());
        exits.iter().for_each(|exit| self.end_skip_here(*exit));
    }

    /// Makes an earlier skip end here.
    fn end_skip_here(&mut self, skip: usize) {
        let distance = (self.program.code.len() - skip - 4) as u32;
        self.program.code[skip + 1..skip + 4].copy_from_slice(&distance.to_le_bytes()[..3]);
    }

    fn command(&mut self, opcode: u8, data: &[u8]) {
        self.program.code.extend([0, opcode]);
        for part in data.chunks(isa::MOST_DATA) {
            self.program.code.push(part.len() as u8);
            self.program.code.extend(part);
        }
        self.wait_context.last_opcode = Some(opcode);
    }

    /// An instruction with a time, and as many delays as the rest of that time takes.
    fn timed(&mut self, first: u8, time: Duration) {
        let mut micros = time.as_nanos().div_ceil(1_000) as u32;
        let mut next = first;
        while micros > 0 || next != isa::DELAY {
            let part = Duration::from_micros(micros.min(MOST_OPERAND).into());
            self.program.explain(|| words::timed(next, part));
            self.instruction(next, micros.min(MOST_OPERAND));
            (micros, next) = (micros.saturating_sub(MOST_OPERAND), isa::DELAY);
        }
    }

    /// Returns where it starts.
    fn instruction(&mut self, first: u8, operand: u32) -> usize {
        let [a, b, c, _] = operand.to_le_bytes();
        self.extend(&[first, a, b, c]);
        self.program.code.len() - 4
    }

    fn extend(&mut self, instructions: &[u8]) {
        self.is_extended |= instructions.first().is_some_and(|first| *first >= isa::SECTION);
        self.program.code.extend(instructions);
    }
}

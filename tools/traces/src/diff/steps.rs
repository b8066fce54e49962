//! A trace as resets, commands and reads, each with the waiting that follows it.

use std::time::Duration;

use inkspec_codegen::model::{BusyState, Controller, Role};
use inkspec_sim::Event;

/// What the host does before its next step.
#[derive(Clone, Copy, Debug, Default)]
pub struct Gap {
    /// The level of BUSY that it last waits for.
    pub wait: Option<BusyState>,
    /// All its fixed pauses.
    pub pause: Duration,
    /// Those of them that come after the wait.
    pub pause_after_wait: Duration,
}

impl Gap {
    /// The more careful of two gaps, part by part.
    pub fn most(self, other: Self) -> Self {
        Self {
            wait: self.wait.or(other.wait),
            pause: self.pause.max(other.pause),
            pause_after_wait: self.pause_after_wait.max(other.pause_after_wait),
        }
    }
}

/// How long the reset line is held high, and then low.
#[derive(Clone, Copy, Debug)]
pub struct Pulse {
    pub high: Duration,
    pub low: Duration,
}

pub enum Act<'a> {
    Reset(Pulse),
    Send(u8, &'a [u8]),
    Read(u8),
}

pub struct Step<'a> {
    /// The index of its event.
    pub position: usize,
    pub act: Act<'a>,
    /// A bit for each chip that it reaches, where they have a chip select each.
    pub chips: u8,
    pub gap: Gap,
}

pub fn steps<'a>(controller: &Controller, events: &'a [Event]) -> Vec<Step<'a>> {
    let mut steps: Vec<Step> = Vec::new();
    let (mut is_low, mut high, mut selected) = (false, Duration::ZERO, u8::MAX);
    for (position, event) in events.iter().enumerate() {
        let next = events.get(position + 1);
        let act = match event {
            Event::Delay(time) if !is_low && next == Some(&Event::Reset(false)) => {
                high = *time;
                continue;
            }
            // It belongs to a driver's init, which some run again before each write.
            Event::Delay(_) if starts_over(controller, steps.last(), next) => continue,
            Event::Reset(false) if !is_low => {
                is_low = true;
                Act::Reset(Pulse { high: std::mem::take(&mut high), low: Duration::ZERO })
            }
            Event::Select(chips) => {
                selected = *chips;
                continue;
            }
            Event::Reset(level) => {
                is_low = !level;
                continue;
            }
            Event::Command { opcode, data }
                if !is_aside(controller, *opcode, data, &events[position + 1..]) =>
            {
                Act::Send(*opcode, data)
            }
            Event::Read { opcode, .. } if controller.role(*opcode) != Some(Role::Status) => {
                Act::Read(*opcode)
            }
            _ => {
                steps.last_mut().into_iter().for_each(|step| step.linger(event, is_low));
                continue;
            }
        };
        let chips = if matches!(act, Act::Reset(_)) { u8::MAX } else { selected };
        steps.push(Step { position, act, chips, gap: Gap::default() });
    }
    steps
}

/// Whether a software reset comes next, and follows no reset pulse.
fn starts_over(controller: &Controller, last: Option<&Step>, next: Option<&Event>) -> bool {
    let Some(Event::Command { opcode, .. }) = next else { return false };
    controller.role(*opcode) == Some(Role::SoftReset)
        && last.is_some_and(|step| matches!(step.act, Act::Send(..)))
}

/// Whether a command only goes with a look at BUSY, or ends a run of data.
fn is_aside(controller: &Controller, opcode: u8, data: &[u8], later: &[Event]) -> bool {
    // A driver may pause before its first look.
    let next = later.iter().find(|event| !matches!(event, Event::Delay(_)));
    match controller.command(opcode) {
        Some(command) => matches!(command.role, Some(Role::Status | Role::Nop)),
        None => data.is_empty() && next == Some(&Event::Wait),
    }
}

impl Step<'_> {
    fn linger(&mut self, event: &Event, is_low: bool) {
        let gap = &mut self.gap;
        match (event, &mut self.act) {
            (Event::Delay(time), Act::Reset(pulse)) if is_low => {
                pulse.low = pulse.low.saturating_add(*time);
            }
            (Event::Delay(time), _) => {
                gap.pause = gap.pause.saturating_add(*time);
                if gap.wait.is_some() {
                    gap.pause_after_wait = gap.pause_after_wait.saturating_add(*time);
                }
            }
            (Event::Wait, _) => gap.wait = Some(BusyState::Idle),
            (Event::WaitBusy, _) => gap.wait = Some(BusyState::Busy),
            _ => {}
        }
    }
}

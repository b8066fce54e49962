//! From what the wires did to what the driver did: commands, pauses and waits.

use std::time::Duration;

use crate::{Event, Trace};

/// A shorter gap is the MCU at work, and not a delay.
const LEAST_PAUSE: Duration = Duration::from_millis(1);
/// Stands for the times around a reset that the capture does not show.
const UNTIMED_RESET: Duration = Duration::from_millis(10);
/// What UC81xx drivers send while they poll BUSY.
pub const STATUS_POLL: u8 = 0x71;

pub enum Change {
    Command {
        opcode: u8,
        data: Vec<u8>,
        /// A bit for each chip select that is low.
        chips: u8,
        /// The time of its last byte.
        end: Option<f64>,
        /// It stands for a run of status polls.
        repeats: bool,
    },
    Reset {
        high: bool,
        /// False for the level that the capture starts with.
        is_edge: bool,
    },
    Busy(bool),
}

pub struct Moment {
    pub seconds: Option<f64>,
    pub line: usize,
    pub change: Change,
}

/// The level that BUSY has during most bytes.
fn idle_level(moments: &[Moment]) -> bool {
    let (mut level, mut votes) = (false, [0, 0]);
    for moment in moments {
        match &moment.change {
            Change::Busy(high) => level = *high,
            Change::Command { opcode, data, .. } if *opcode != STATUS_POLL => {
                votes[usize::from(level)] += 1 + data.len();
            }
            _ => {}
        }
    }
    votes[1] > votes[0]
}

pub fn trace(moments: Vec<Moment>, has_two_selects: bool) -> Result<Trace, String> {
    // A line that never moves is a probe on the wrong pin, or a capture with no wait in it.
    let busy_levels = moments.iter().filter(|moment| matches!(moment.change, Change::Busy(_)));
    let has_busy = busy_levels.count() > 1;
    let idle = idle_level(&moments);
    let mut host = Host { has_busy, ..Host::default() };
    let mut selected = 0b11;
    for Moment { seconds, line, change } in moments {
        host.line = line;
        match change {
            Change::Busy(level) if has_busy => host.see_busy(level != idle, seconds),
            Change::Busy(_) => {}
            Change::Reset { high, is_edge } => {
                host.act(Event::Reset(high), seconds);
                host.follows_initial_level = !is_edge;
            }
            Change::Command { opcode: STATUS_POLL, end, repeats, .. }
                if repeats || host.is_busy || host.has_waited =>
            {
                host.has_waited |= !host.is_busy;
                host.trace.polls_status = true;
                host.pause_began = end;
            }
            Change::Command { opcode, data, chips, end, .. } => {
                let select = (has_two_selects && chips != selected).then_some(Event::Select(chips));
                selected = chips;
                for event in select.into_iter().chain([Event::Command { opcode, data }]) {
                    host.act(event, seconds);
                }
                host.pause_began = end;
            }
        }
    }
    host.finish()
}

/// The driver, as the wires show it.
#[derive(Default)]
struct Host {
    trace: Trace,
    line: usize,
    has_busy: bool,
    is_busy: bool,
    /// BUSY has been released since the last event.
    has_waited: bool,
    /// When the pause before the next event began.
    pause_began: Option<f64>,
    /// The last event is a level that was there before the capture began.
    follows_initial_level: bool,
}

impl Host {
    fn see_busy(&mut self, is_busy: bool, seconds: Option<f64>) {
        let last = self.trace.events.last();
        if self.is_busy && !is_busy {
            self.has_waited |= !matches!(last, None | Some(Event::Reset(false)));
            if !matches!(last, Some(Event::Reset(_))) {
                self.pause_began = seconds;
            }
        }
        self.is_busy = is_busy;
    }

    /// Adds an event, after the wait and the delay that came before it.
    fn act(&mut self, event: Event, seconds: Option<f64>) {
        let last = self.trace.events.last();
        let follows_reset = matches!(last, Some(Event::Reset(_)));
        let gap = self.pause_began.zip(seconds).filter(|_| last.is_some());
        let pause =
            match gap.map(|(from, to)| Duration::from_micros(((to - from) * 1e6).round() as u64)) {
                Some(pause) if self.follows_initial_level => Some(pause.min(UNTIMED_RESET)),
                Some(pause) => Some(pause).filter(|pause| follows_reset || *pause >= LEAST_PAUSE),
                None => follows_reset.then_some(UNTIMED_RESET),
            };
        // Without BUSY, a pause between two commands is all that shows of a wait.
        let is_pause = pause.is_some() && !self.follows_initial_level;
        let is_wait = !self.has_busy && is_pause && !matches!(event, Event::Reset(_));
        let delay = pause.filter(|_| !is_wait || follows_reset).map(Event::Delay);
        let wait = (self.has_waited || is_wait).then_some(Event::Wait);
        let between = if follows_reset { [delay, wait] } else { [wait, delay] };
        for event in between.into_iter().flatten().chain([event]) {
            self.trace.push(event, self.line);
        }
        (self.has_waited, self.follows_initial_level, self.pause_began) = (false, false, seconds);
    }

    fn finish(mut self) -> Result<Trace, String> {
        if !self.trace.events.iter().any(|event| matches!(event, Event::Command { .. })) {
            return Err(
                "the capture holds no command: check which channels are CLK, CS and DC".into()
            );
        }
        if self.has_waited {
            self.trace.push(Event::Wait, self.line);
        }
        if !self.has_busy {
            self.trace.notes.push(
                "The capture does not show BUSY moving, so each pause of 1 ms or more counts as a wait.".into(),
            );
        }
        Ok(self.trace)
    }
}

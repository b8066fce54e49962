//! From what the wires did to what the driver did: commands, pauses and waits.

use std::time::Duration;

use super::Result;
use crate::Event;

/// A shorter gap is the MCU at work, and not a delay.
const LEAST_PAUSE: Duration = Duration::from_millis(1);
/// Stands for the times around a reset in a capture that has no clock.
const UNTIMED_RESET: Duration = Duration::from_millis(10);
/// What UC81xx drivers send while they poll BUSY.
const STATUS_POLL: u8 = 0x71;

pub enum Change {
    Byte { value: u8, is_data: bool },
    Reset(bool),
    Busy(bool),
}

pub struct Moment {
    pub seconds: Option<f64>,
    pub line: usize,
    pub change: Change,
}

/// The level that BUSY has during most commands.
fn idle_level(moments: &[Moment]) -> bool {
    let (mut level, mut votes) = (false, 0_i64);
    for moment in moments {
        match moment.change {
            Change::Busy(high) => level = high,
            Change::Byte { value, is_data: false } if value != STATUS_POLL => {
                votes += if level { 1 } else { -1 }
            }
            _ => {}
        }
    }
    votes > 0
}

fn gap(from: Option<f64>, to: Option<f64>) -> Option<Duration> {
    let micros = ((to? - from?) * 1e6).round();
    Some(Duration::from_micros(micros as u64))
}

/// Each event with its line. Without BUSY, each pause between two commands counts as a wait.
pub fn of(moments: &[Moment], has_busy: bool) -> Result<Vec<(usize, Event)>> {
    let idle = idle_level(moments);
    let mut events: Vec<(usize, Event)> = Vec::new();
    let (mut is_busy, mut was_busy, mut since) = (false, false, None);
    for Moment { seconds, line, change } in moments {
        let follows_reset = matches!(events.last(), Some((_, Event::Reset(_))));
        let event = match (change, events.last_mut()) {
            (Change::Busy(level), last) => {
                is_busy = *level != idle;
                was_busy |= is_busy && !matches!(last, None | Some((_, Event::Reset(false))));
                if !is_busy && !follows_reset {
                    since = *seconds;
                }
                continue;
            }
            (Change::Byte { value: STATUS_POLL, is_data: false }, _) if was_busy => continue,
            (Change::Byte { value, is_data: true }, last) => {
                // Data from before the first command is the tail of something that was not captured.
                if let Some((_, Event::Command { data, .. })) = last {
                    data.push(*value);
                }
                since = *seconds;
                continue;
            }
            (Change::Byte { value, is_data: false }, _) => {
                Event::Command { opcode: *value, data: Vec::new() }
            }
            (Change::Reset(high), _) => Event::Reset(*high),
        };

        let pause = gap(since, *seconds).or(follows_reset.then_some(UNTIMED_RESET));
        let pause = pause.filter(|pause| follows_reset || *pause >= LEAST_PAUSE);
        let is_command = matches!(event, Event::Command { .. });
        let waited = if has_busy {
            was_busy && !is_busy
        } else {
            is_command && pause.is_some() && !events.is_empty()
        };
        // Where the pause is all that shows of a wait, it is no delay of the driver's.
        let delay = pause.filter(|_| has_busy || !waited || follows_reset).map(Event::Delay);
        let between = if follows_reset {
            [delay, waited.then_some(Event::Wait)]
        } else {
            [waited.then_some(Event::Wait), delay]
        };
        events.extend(between.into_iter().flatten().chain([event]).map(|event| (*line, event)));
        (was_busy, since) = (is_busy && is_command, *seconds);
    }
    if !events.iter().any(|(_, event)| matches!(event, Event::Command { .. })) {
        return Err("the capture holds no command: check which channels are CLK, CS and DC".into());
    }
    events.extend(
        moments.last().filter(|_| was_busy && !is_busy).map(|last| (last.line, Event::Wait)),
    );
    Ok(events)
}

//! Futures on the virtual clock.
//!
//! Each one registers its goal, yields, and wakes itself, so any executor will do. Of those that are
//! pending, the one that is due first completes and moves the clock. That makes races exact.

use std::pin::{Pin, pin};
use std::task::{Context, Poll, Waker};
use std::time::Duration;

use crate::Simulator;
use crate::board::{Board, Goal};

/// How often a future is polled while the clock stands still before it stops waiting for others.
const PATIENCE: u32 = 1000;

/// Runs a future that waits for nothing but a simulator's parts.
pub fn block_on<F: Future>(future: F) -> F::Output {
    let mut future = pin!(future);
    loop {
        if let Poll::Ready(output) = future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            return output;
        }
    }
}

impl Board {
    fn due(&self, goal: Goal) -> Option<Duration> {
        match goal {
            Goal::Time(time) => Some(time.max(self.device.now)),
            Goal::Level(high) => self.next_level(high),
        }
    }

    /// Whether BUSY took a level and left it again, in a refresh after so many. A HAL's `Wait`
    /// remembers that for a task that was stalled.
    fn has_passed(&self, goal: Goal, refreshes: u64) -> bool {
        let is_for_busy =
            matches!(goal, Goal::Level(high) if high == self.device.family().busy_is_high());
        is_for_busy
            && self.held_busy.is_none()
            && self.device.refreshes > refreshes
            && self.due(goal).is_none()
    }
}

/// Completes with `true` at its goal, or with `false` if that can never come.
pub(super) struct Timer<'a> {
    simulator: &'a Simulator,
    goal: Goal,
    id: Option<u64>,
    /// The time at the last poll, and how many polls have seen it.
    stalled: (Duration, u32),
    /// For a level that was not in sight at the first poll, the count of refreshes then.
    armed_at: Option<u64>,
}

impl<'a> Timer<'a> {
    pub fn new(simulator: &'a Simulator, goal: Goal) -> Self {
        Self { simulator, goal, id: None, stalled: (Duration::ZERO, 0), armed_at: None }
    }

    /// Yields once, and keeps later futures from moving the clock meanwhile.
    pub fn at_once(simulator: &'a Simulator) -> Self {
        Self::new(simulator, Goal::Time(Duration::ZERO))
    }

    fn check(&mut self) -> Poll<bool> {
        let mut board = self.simulator.board();
        match self.armed_at {
            // A driver may arm a wait and leave it, so it does not hold the clock until its next poll.
            None if self.id.is_none() && board.due(self.goal).is_none() => {
                self.armed_at = Some(board.device.refreshes);
                return Poll::Pending;
            }
            Some(refreshes) if board.has_passed(self.goal, refreshes) => return Poll::Ready(true),
            _ => {}
        }
        if self.id.is_none() {
            let id = board.timers.last_key_value().map_or(0, |(last, _)| last + 1);
            board.timers.insert(id, self.goal);
            self.id = Some(id);
            return Poll::Pending;
        }
        let now = board.device.now;
        self.stalled = (now, if self.stalled.0 == now { self.stalled.1 + 1 } else { 0 });
        let is_stuck = self.stalled.1 > PATIENCE;
        let earliest = board.timers.values().filter_map(|goal| board.due(*goal)).min();
        match board.due(self.goal) {
            Some(due) if Some(due) == earliest || is_stuck => {
                board.device.advance_to(due);
                Poll::Ready(true)
            }
            None if is_stuck => Poll::Ready(false),
            _ => Poll::Pending,
        }
    }
}

impl Future for Timer<'_> {
    type Output = bool;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<bool> {
        let poll = self.check();
        if poll.is_pending() {
            context.waker().wake_by_ref();
        }
        poll
    }
}

impl Drop for Timer<'_> {
    fn drop(&mut self) {
        self.simulator.board().timers.retain(|id, _| Some(*id) != self.id);
    }
}

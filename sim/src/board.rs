//! What lies between a driver and the panel: the wires, their faults and the record of their use.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use inkspec_codegen::model::{Panel, Role};

use crate::device::Device;
use crate::misuse::Place;
use crate::trace::Recorder;
use crate::{Event, Line, PartError};

/// One byte at 4 MHz.
const BYTE: Duration = Duration::from_micros(2);

/// A look at BUSY takes this long, doubling while the host spins, so that a bare loop soon ends.
const FIRST_LOOK: Duration = Duration::from_micros(1);
const LONGEST_LOOK: Duration = Duration::from_millis(1);

/// What a driver has cost so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Totals {
    /// Commands, data and replies.
    pub bytes: u64,
    /// SPI transactions. A replayed command counts as one, and its data as another.
    pub transactions: u64,
    /// The bytes on the bus in the longest transaction.
    pub largest_transfer: usize,
    /// Calls of the bus or a pin: those that [`fail_after`](crate::Simulator::fail_after) counts.
    pub operations: u64,
    /// Refreshes that drove the glass.
    pub refreshes: u64,
    /// The time on the virtual clock.
    pub elapsed: Duration,
    /// The part of it in which the panel had power and was not in deep sleep.
    pub awake: Duration,
}

/// What a future waits for.
#[derive(Clone, Copy)]
pub(crate) enum Goal {
    Time(Duration),
    /// BUSY is high, or low.
    Level(bool),
}

pub(crate) struct Board {
    pub device: Device,
    pub recorder: Recorder,
    /// The goals of the futures that are pending, by a number that each of them keeps.
    pub timers: BTreeMap<u64, Goal>,
    pub totals: Totals,
    pub dc_is_high: bool,
    /// A bit for each of two chip selects that is low.
    pub low_selects: u8,
    /// BUSY is stuck, high if `true`.
    pub held_busy: Option<bool>,
    /// How many operations succeed before one fails.
    pub fail_after: Option<u64>,
    pub failed: Option<Line>,
    /// Where the event that is being replayed stands in its own trace.
    pub replaying: Option<Place>,
    reset_level: Option<bool>,
    power_level: Option<bool>,
    look_time: Duration,
}

impl Board {
    pub fn new(panel: Arc<Panel>) -> Self {
        let status = panel.controller.command_for(Role::Status).map(|command| command.opcode);
        Self {
            device: Device::new(panel),
            recorder: Recorder::new(status),
            timers: BTreeMap::new(),
            totals: Totals::default(),
            dc_is_high: false,
            low_selects: 0,
            held_busy: None,
            fail_after: None,
            failed: None,
            replaying: None,
            reset_level: None,
            power_level: None,
            look_time: FIRST_LOOK,
        }
    }

    /// Counts an operation, and fails it if its turn has come.
    pub fn count_operation(&mut self, line: Line) -> Result<(), PartError> {
        self.totals.operations += 1;
        let fails = self.fail_after == Some(0);
        self.fail_after = self.fail_after.and_then(|left| left.checked_sub(1));
        if fails {
            self.failed = Some(line);
            return Err(PartError::injected(line));
        }
        Ok(())
    }

    pub fn count_transaction(&mut self, bytes: usize) {
        self.totals.transactions += 1;
        self.totals.largest_transfer = self.totals.largest_transfer.max(bytes);
    }

    /// Sends what follows to the chips that have their bit set.
    pub fn select(&mut self, chips: u8) {
        if self.device.selected_by_line != chips {
            self.device.end_command();
            self.record(Event::Select(chips));
            self.device.selected_by_line = chips;
        }
    }

    pub fn command(&mut self, opcode: u8) {
        self.record(Event::Command { opcode, data: Vec::new() });
        self.clock_bytes(1);
        self.device.command(opcode);
    }

    pub fn data(&mut self, bytes: &[u8]) {
        if !bytes.is_empty() {
            self.recorder.data(bytes);
            self.clock_bytes(bytes.len());
            self.device.data(bytes);
        }
    }

    pub fn read(&mut self, bytes: &mut [u8]) {
        self.clock_bytes(bytes.len());
        self.device.read(bytes);
        self.recorder.read(bytes);
    }

    pub fn set_reset(&mut self, high: bool) {
        if self.reset_level.replace(high) != Some(high) {
            self.record(Event::Reset(high));
            self.device.set_reset(high);
        }
    }

    /// Gives the board a power-enable line, which starts low.
    pub fn fit_power_line(&mut self) {
        if self.power_level.is_none() {
            self.power_level = Some(false);
            self.device.set_power(false);
        }
    }

    pub fn set_power(&mut self, high: bool) {
        if self.power_level.replace(high) != Some(high) {
            self.record(Event::Power(high));
            self.device.set_power(high);
        }
    }

    /// Records a delay that has ended at `end`.
    pub fn delay(&mut self, time: Duration, end: Duration) {
        self.recorder.delay(time);
        self.device.advance_to(end);
        self.look_time = FIRST_LOOK;
    }

    pub fn delay_from_now(&mut self, time: Duration) {
        self.delay(time, self.device.now.saturating_add(time));
    }

    pub fn busy_is_high(&self) -> bool {
        self.next_level(true) == Some(self.device.now)
    }

    /// The same as the host sees it, which takes time and goes into the trace.
    pub fn look_at_busy(&mut self) -> bool {
        let high = self.busy_is_high();
        let shows_busy = high == self.device.family().busy_is_high();
        let is_working = self.device.works_until().is_some();
        self.recorder.look_at_busy(shows_busy, is_working);
        if !shows_busy && !is_working {
            self.look_time = FIRST_LOOK;
        }
        self.device.advance(self.look_time);
        self.look_time = LONGEST_LOOK.min(self.look_time * 2);
        high
    }

    /// The first time from now on at which BUSY is high, or low.
    pub fn next_level(&self, high: bool) -> Option<Duration> {
        match self.held_busy {
            Some(held) => (held == high).then_some(self.device.now),
            None => self.device.next_shows_busy(high == self.device.family().busy_is_high()),
        }
    }

    pub fn record(&mut self, event: Event) {
        self.recorder.push(event);
        let own = Place { position: self.recorder.position(), line: None };
        self.device.log.place = self.replaying.unwrap_or(own);
    }

    fn clock_bytes(&mut self, count: usize) {
        self.totals.bytes += count as u64;
        self.device.advance(BYTE.saturating_mul(count.try_into().unwrap_or(u32::MAX)));
    }
}

//! The simulator's parts, with the habits of real HALs.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use embedded_hal::spi::{ErrorType, Operation};
use inkspec_sim::{PartError, Simulator};

/// Longer than any refresh of the test panels.
pub const STALL: Duration = Duration::from_secs(20);
pub const TICK: Duration = Duration::from_millis(10);

#[derive(Clone, Debug, Default)]
pub struct Habits {
    /// A delay is rounded up to a multiple of this, as on an RTOS.
    pub tick: Option<Duration>,
    /// And is then longer by this, as on one that allows for the tick under way.
    pub excess: Duration,
    /// A longer transfer fails, as on spidev.
    pub longest_transfer: Option<usize>,
    /// The task stalls after the command that starts each refresh.
    pub stalls_at_refresh: bool,
    /// The task stalls after one in so many transfers and delays.
    pub stalls_once_in: Option<u32>,
}

/// A blocking and async SPI device and delay.
#[derive(Clone)]
pub struct Rough {
    sim: Simulator,
    habits: Habits,
    random: Arc<Mutex<fastrand::Rng>>,
}

impl Rough {
    pub fn new(sim: &Simulator, habits: Habits, seed: u64) -> Self {
        let random = Arc::new(Mutex::new(fastrand::Rng::with_seed(seed)));
        Self { sim: sim.clone(), habits, random }
    }

    fn perhaps_stall(&self) {
        let mut random = self.random.lock().unwrap();
        if self.habits.stalls_once_in.is_some_and(|count| random.u32(..count) == 0) {
            self.sim.advance(STALL / random.u32(1..100));
        }
    }

    /// Takes a request in nanoseconds, and gives the delay that follows in microseconds.
    fn rounded(&self, nanos: u64) -> u32 {
        assert_ne!(nanos, 0, "nrf-hal takes a delay of zero for over an hour");
        self.perhaps_stall();
        let tick = self.habits.tick.map_or(1_000, |tick| tick.as_nanos() as u64);
        (Duration::from_nanos(nanos.next_multiple_of(tick)) + self.habits.excess).as_micros() as u32
    }
}

impl ErrorType for Rough {
    type Error = PartError;
}

impl embedded_hal::spi::SpiDevice for Rough {
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), PartError> {
        let [Operation::Write(bytes)] = operations else { panic!("only writes are expected") };
        if self.habits.longest_transfer.is_some_and(|longest| bytes.len() > longest) {
            self.sim.fail_after(0);
        }
        let refreshes = self.sim.totals().refreshes;
        self.sim.spi().write(bytes)?;
        if self.habits.stalls_at_refresh && self.sim.totals().refreshes > refreshes {
            self.sim.advance(STALL);
        }
        self.perhaps_stall();
        Ok(())
    }
}

impl embedded_hal_async::spi::SpiDevice for Rough {
    async fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), PartError> {
        embedded_hal::spi::SpiDevice::transaction(self, operations)
    }
}

impl embedded_hal::delay::DelayNs for Rough {
    fn delay_ns(&mut self, ns: u32) {
        self.sim.delay().delay_us(self.rounded(ns.into()));
    }

    fn delay_us(&mut self, us: u32) {
        self.sim.delay().delay_us(self.rounded(u64::from(us) * 1_000));
    }

    fn delay_ms(&mut self, ms: u32) {
        self.sim.delay().delay_us(self.rounded(u64::from(ms) * 1_000_000));
    }
}

impl embedded_hal_async::delay::DelayNs for Rough {
    async fn delay_ns(&mut self, ns: u32) {
        self.sim.delay().delay_us(self.rounded(ns.into())).await;
    }

    async fn delay_us(&mut self, us: u32) {
        self.sim.delay().delay_us(self.rounded(u64::from(us) * 1_000)).await;
    }

    async fn delay_ms(&mut self, ms: u32) {
        self.sim.delay().delay_us(self.rounded(u64::from(ms) * 1_000_000)).await;
    }
}

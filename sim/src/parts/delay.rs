//! Delays that move the virtual clock and take no real time.

use std::time::Duration;

use super::timer::Timer;
use crate::Simulator;
use crate::board::Goal;

/// A blocking and async `DelayNs`.
#[derive(Clone, Debug)]
pub struct Delay(Simulator);

impl Simulator {
    /// A delay on the virtual clock.
    pub fn delay(&self) -> Delay {
        Delay(self.clone())
    }
}

impl Delay {
    async fn sleep(&self, time: Duration) {
        let end = self.0.board().device.now.saturating_add(time);
        Timer::new(&self.0, Goal::Time(end)).await;
        self.0.board().delay(time, end);
    }
}

impl embedded_hal::delay::DelayNs for Delay {
    fn delay_ns(&mut self, ns: u32) {
        self.0.board().delay_from_now(Duration::from_nanos(ns.into()));
    }

    fn delay_us(&mut self, us: u32) {
        self.0.board().delay_from_now(Duration::from_micros(us.into()));
    }

    fn delay_ms(&mut self, ms: u32) {
        self.0.board().delay_from_now(Duration::from_millis(ms.into()));
    }
}

impl embedded_hal_async::delay::DelayNs for Delay {
    async fn delay_ns(&mut self, ns: u32) {
        self.sleep(Duration::from_nanos(ns.into())).await;
    }

    async fn delay_us(&mut self, us: u32) {
        self.sleep(Duration::from_micros(us.into())).await;
    }

    async fn delay_ms(&mut self, ms: u32) {
        self.sleep(Duration::from_millis(ms.into())).await;
    }
}

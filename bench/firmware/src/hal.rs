//! A HAL that writes each byte to a volatile word, can fail, and shows BUSY once in each wait.

use core::future::poll_fn;
use core::sync::atomic::{AtomicU32, Ordering::Relaxed};
use core::task::Poll;

use embedded_hal::digital::{self, InputPin, OutputPin};
use embedded_hal::spi::{self, Operation, SpiDevice};

use crate::counters;

static PORT: AtomicU32 = AtomicU32::new(0);
static FAULT: AtomicU32 = AtomicU32::new(0);
static BUSY: AtomicU32 = AtomicU32::new(0);

fn put(value: u32) {
    // SAFETY: it points at a static, and there is one thread.
    unsafe { PORT.as_ptr().write_volatile(value) }
}

fn has_fault() -> bool {
    // SAFETY: as above.
    unsafe { FAULT.as_ptr().read_volatile() != 0 }
}

pub struct Spi;
pub struct Pin;
pub struct Delay;

impl spi::ErrorType for Spi {
    type Error = spi::ErrorKind;
}

impl SpiDevice for Spi {
    #[inline(never)]
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), spi::ErrorKind> {
        for operation in operations {
            if let Operation::Write(bytes) = operation {
                counters::written(bytes.len());
                bytes.iter().for_each(|byte| put((*byte).into()));
            }
        }
        if has_fault() { Err(spi::ErrorKind::Other) } else { Ok(()) }
    }
}

impl embedded_hal_async::spi::SpiDevice for Spi {
    async fn transaction(
        &mut self,
        operations: &mut [Operation<'_, u8>],
    ) -> Result<(), spi::ErrorKind> {
        pend_once().await;
        SpiDevice::transaction(self, operations)
    }
}

impl digital::ErrorType for Pin {
    type Error = core::convert::Infallible;
}

impl OutputPin for Pin {
    fn set_low(&mut self) -> Result<(), Self::Error> {
        put(0);
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Self::Error> {
        put(1);
        Ok(())
    }
}

impl InputPin for Pin {
    #[inline(never)]
    fn is_high(&mut self) -> Result<bool, Self::Error> {
        let level = BUSY.load(Relaxed) ^ 1;
        BUSY.store(level, Relaxed);
        Ok(level != 0)
    }

    fn is_low(&mut self) -> Result<bool, Self::Error> {
        self.is_high().map(|high| !high)
    }
}

macro_rules! waits {
    ($($name:ident),*) => {$(
        async fn $name(&mut self) -> Result<(), Self::Error> {
            pend_once().await;
            Ok(())
        }
    )*};
}

impl embedded_hal_async::digital::Wait for Pin {
    waits!(
        wait_for_high,
        wait_for_low,
        wait_for_rising_edge,
        wait_for_falling_edge,
        wait_for_any_edge
    );
}

#[inline(never)]
fn pause(count: u32) {
    put(count);
}

/// Like a HAL with a hardware timer, it has a method of its own for each unit.
impl embedded_hal::delay::DelayNs for Delay {
    fn delay_ns(&mut self, ns: u32) {
        pause(ns);
    }

    fn delay_us(&mut self, us: u32) {
        pause(us);
    }

    fn delay_ms(&mut self, ms: u32) {
        pause(ms);
    }
}

impl embedded_hal_async::delay::DelayNs for Delay {
    async fn delay_ns(&mut self, ns: u32) {
        pend_once().await;
        pause(ns);
    }

    async fn delay_us(&mut self, us: u32) {
        pend_once().await;
        pause(us);
    }

    async fn delay_ms(&mut self, ms: u32) {
        pend_once().await;
        pause(ms);
    }
}

/// A HAL's futures do suspend, and a driver's state has to be laid out for that.
fn pend_once() -> impl Future<Output = ()> {
    let mut is_ready = false;
    poll_fn(
        move |_| {
            if core::mem::replace(&mut is_ready, true) { Poll::Ready(()) } else { Poll::Pending }
        },
    )
}

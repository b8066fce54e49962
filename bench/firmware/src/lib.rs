//! What the workloads in `bin/` share.
#![no_std]

pub mod counters;
mod hal;
mod scenes;

use core::pin::pin;
use core::task::{Context, Poll, Waker};

use cortex_m_semihosting::debug;
pub use hal::{Delay, Pin, Spi};
pub use scenes::*;

/// Declares a program that runs a workload, and exits with whether it succeeded.
#[macro_export]
macro_rules! workload {
    ($run:expr) => {
        #[cortex_m_rt::entry]
        fn main() -> ! {
            $crate::exit($crate::counters::around($run))
        }
    };
}

/// Gives a static to the one workload that uses it, without letting the optimiser know its content.
#[macro_export]
macro_rules! place {
    ($type:ty = $value:expr) => {{
        static mut PLACE: $type = $value;
        // SAFETY: a workload runs once, so this is the only reference.
        unsafe { &mut *core::hint::black_box(&raw mut PLACE) }
    }};
}

pub fn exit(succeeded: bool) -> ! {
    loop {
        debug::exit(if succeeded { debug::EXIT_SUCCESS } else { debug::EXIT_FAILURE });
    }
}

/// Never inlined, so that its symbol shows whether a program can panic.
#[panic_handler]
#[inline(never)]
fn panic(_: &core::panic::PanicInfo) -> ! {
    exit(false)
}

pub fn block_on<F: Future>(future: F) -> F::Output {
    counters::size("future", &future);
    let mut future = pin!(future);
    loop {
        // An executor knows nothing of its futures, and so nor may the optimiser.
        if let Poll::Ready(output) =
            core::hint::black_box(future.as_mut()).poll(&mut Context::from_waker(Waker::noop()))
        {
            return output;
        }
    }
}

/// Marks where the measured part of a workload begins. QEMU's log shows this function's name.
#[inline(never)]
pub fn start_measuring() {
    counters::restart();
    core::hint::black_box(());
}

/// Declares a program that shows a frame, and measures a small change to it after deep sleep.
#[macro_export]
macro_rules! battery_workload {
    ($panel:ident, $band:ident, $state:ident, $resume:ident $(, $tracked:ident)?) => {
        $crate::workload!(|| {
            use embedded_graphics::{prelude::*, primitives::Rectangle};
            use $crate::{Delay, Pin, Spi};
            use $panel::{Color, Display, Frame, modes};

            let old = $crate::place!(Frame = Frame::new());
            let new = $crate::place!(Frame = Frame::new());
            let band = Rectangle::new(Point::new(3, 5), Size::new(300, 30));
            let Ok(()) = old.fill_solid(&band, Color::$band);
            let Ok(()) = new.fill_solid(&band, Color::$band);
            let digits = Rectangle::new(Point::new(16, 48), Size::new(32, 16));
            let Ok(()) = new.fill_solid(&digits, Color::Black);
            let mut display = Display::new(Spi, Pin, Pin, Pin, Delay)$(.$tracked())?;
            let is_shown = display.update(modes::PARTIAL.changes(new, old)).is_ok();
            let saved = core::hint::black_box(display.$state());

            $crate::start_measuring();
            let mut display = Display::new(Spi, Pin, Pin, Pin, Delay)$(.$tracked())?;
            display.$resume(saved);
            is_shown && display.update(modes::PARTIAL.changes(old, new)).is_ok()
        });
    };
}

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

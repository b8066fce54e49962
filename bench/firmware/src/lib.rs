//! What the workloads in `bin/` share.
#![no_std]

pub mod counters;
mod hal;

use core::pin::pin;
use core::task::{Context, Poll, Waker};

use cortex_m_semihosting::debug;
use embedded_graphics::mono_font::{MonoTextStyle, ascii::FONT_6X10};
use embedded_graphics::{prelude::*, primitives::Rectangle, text::Text};
pub use hal::{Delay, Pin, Spi};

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

/// The drawing workload, on a target that is already turned by 90°.
pub fn draw<T: DrawTarget>(target: &mut T, black: T::Color, white: T::Color) -> bool {
    target.clear(white).is_ok() && draw_on_white(target, black)
}

/// The rest of it, for a target that has a quicker way of its own to clear.
pub fn draw_on_white<T: DrawTarget>(target: &mut T, black: T::Color) -> bool {
    let text = Text::new(
        "The quick brown fox jumps over the dog",
        Point::new(5, 90),
        MonoTextStyle::new(&FONT_6X10, black),
    );
    let drawn =
        target.fill_solid(&Rectangle::new(Point::new(3, 5), Size::new(200, 60)), black).is_ok()
            && text.draw(target).is_ok();
    core::hint::black_box(target);
    drawn
}

/// A scene for the large panel that is light enough to count when it is drawn for every page.
pub fn draw_large<T: DrawTarget>(target: &mut T, black: T::Color, red: T::Color) -> bool {
    target.fill_solid(&Rectangle::new(Point::new(3, 5), Size::new(600, 60)), red).is_ok()
        && Text::new("9.99", Point::new(5, 90), MonoTextStyle::new(&FONT_6X10, black))
            .draw(target)
            .is_ok()
}

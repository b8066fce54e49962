#![no_std]
#![no_main]

use embedded_graphics::prelude::*;
use firmware::*;

inkspec::panel!(mod panel = "waa0213a2aaa6nxxx000");

workload!(|| {
    let frame = place!(panel::Frame = panel::Frame::new());
    let Ok(()) = frame.clear(panel::Color::White);
    panel::Display::new(Spi, Pin, Pin, Pin, Delay).show(core::hint::black_box(frame)).is_ok()
});

#![no_std]
#![no_main]

use core::hint::black_box;

use embedded_graphics::prelude::*;
use firmware::*;

inkspec::panel!(mod panel = "waa0213a2aaa6nxxx000");

workload!(|| {
    let mut frame = panel::Frame::new();
    let Ok(()) = frame.clear(panel::Color::White);
    panel::Display::new(Spi, Pin, Pin, Pin, Delay).show(black_box(&frame)).is_ok()
});

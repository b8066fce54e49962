#![no_std]
#![no_main]

use firmware::*;

inkspec::panel!(mod panel = "mt-depg0583rwu790f2");

workload!(|| {
    let frame = place!(panel::Frame = panel::Frame::new());
    draw_large(frame, panel::Color::Black, panel::Color::Red)
        && panel::Display::new(Spi, Pin, Pin, Pin, Delay).show(frame).is_ok()
});

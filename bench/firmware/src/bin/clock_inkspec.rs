#![no_std]
#![no_main]

use firmware::*;

inkspec::panel!(mod panel = "waa0213a2aaa6nxxx000");
use panel::{Color, modes};

workload!(|| {
    let mut frame = panel::Frame::new();
    frame.set_rotation(inkspec::Rotation::Deg90);
    let mut display = panel::Display::new(Spi, Pin, Pin, Pin, Delay);
    let mut run = || {
        display.show(&frame).ok()?;
        for _ in minutes() {
            counters::restart();
            let digits = draw_time(&mut frame, Color::Black, Color::White);
            display.update(modes::PARTIAL.area(&frame, digits)).ok()?;
        }
        Some(())
    };
    run().is_some()
});

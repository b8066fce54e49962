#![no_std]
#![no_main]

use display_interface_spi::SPIInterface;
use firmware::*;
use weact_studio_epd::graphics::{Display213BlackWhite, DisplayRotation};
use weact_studio_epd::{Color, WeActStudio213BlackWhiteDriver as Driver};

workload!(|| {
    let mut frame = Display213BlackWhite::new();
    frame.set_rotation(DisplayRotation::Rotate90);
    let mut epd = Driver::new(SPIInterface::new(Spi, Pin), Pin, Pin, Delay);
    let mut run = || {
        epd.init().ok()?;
        epd.full_update(&frame).ok()?;
        epd.sleep().ok()?;
        for _ in minutes() {
            counters::restart();
            draw_time(&mut frame, Color::Black, Color::White);
            epd.wake_up().ok()?;
            epd.fast_update(&frame).ok()?;
            epd.sleep().ok()?;
        }
        Some(())
    };
    run().is_some()
});

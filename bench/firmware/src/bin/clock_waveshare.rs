#![no_std]
#![no_main]

use embedded_graphics::prelude::*;
use epd_waveshare::epd2in13_v2::{Display2in13, Epd2in13};
use epd_waveshare::prelude::*;
use firmware::*;

workload!(|| {
    let mut frame = Display2in13::default();
    frame.set_rotation(DisplayRotation::Rotate90);
    let mut run = || {
        // Its new frame is black.
        frame.clear(Color::White).ok()?;
        let mut epd = Epd2in13::new(&mut Spi, Pin, Pin, Pin, &mut Delay, None).ok()?;
        epd.update_and_display_frame(&mut Spi, frame.buffer(), &mut Delay).ok()?;
        epd.set_refresh(&mut Spi, &mut Delay, RefreshLut::Quick).ok()?;
        epd.sleep(&mut Spi, &mut Delay).ok()?;
        for _ in minutes() {
            counters::restart();
            draw_time(&mut frame, Color::Black, Color::White);
            epd.wake_up(&mut Spi, &mut Delay).ok()?;
            epd.update_and_display_frame(&mut Spi, frame.buffer(), &mut Delay).ok()?;
            epd.sleep(&mut Spi, &mut Delay).ok()?;
        }
        Some(())
    };
    run().is_some()
});

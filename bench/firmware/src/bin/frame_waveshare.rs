#![no_std]
#![no_main]

use core::hint::black_box;

use embedded_graphics::prelude::*;
use epd_waveshare::epd2in13_v2::{Display2in13, Epd2in13};
use epd_waveshare::prelude::*;
use firmware::*;

workload!(|| {
    let mut frame = Display2in13::default();
    let Ok(()) = frame.clear(Color::White);
    let Ok(mut epd) = Epd2in13::new(&mut Spi, Pin, Pin, Pin, &mut Delay, None) else {
        return false;
    };
    epd.update_and_display_frame(&mut Spi, black_box(&frame).buffer(), &mut Delay).is_ok()
        && epd.sleep(&mut Spi, &mut Delay).is_ok()
});

#![no_std]
#![no_main]

use epd_waveshare::{epd2in13_v2::Epd2in13, prelude::*};
use firmware::*;

workload!(|| {
    let frame = place!([u8; 4000] = [0; 4000]);
    let Ok(mut epd) = Epd2in13::new(&mut Spi, Pin, Pin, Pin, &mut Delay, None) else {
        return false;
    };
    counters::size("state", &epd);
    epd.update_and_display_frame(&mut Spi, frame, &mut Delay).is_ok()
        && epd.sleep(&mut Spi, &mut Delay).is_ok()
});

#![no_std]
#![no_main]

use core::hint::black_box;

use display_interface_spi::SPIInterface;
use firmware::*;
use weact_studio_epd::graphics::Display213BlackWhite;
use weact_studio_epd::{Color, WeActStudio213BlackWhiteDriver as Driver};

workload!(|| {
    let mut frame = Display213BlackWhite::new();
    frame.clear(Color::White);
    let mut epd = Driver::new(SPIInterface::new(Spi, Pin), Pin, Pin, Delay);
    epd.init().is_ok() && epd.full_update(black_box(&frame)).is_ok() && epd.sleep().is_ok()
});

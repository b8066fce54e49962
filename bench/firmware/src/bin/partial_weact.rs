#![no_std]
#![no_main]

use display_interface_spi::SPIInterface;
use firmware::*;
use weact_studio_epd::WeActStudio213BlackWhiteDriver as Driver;

workload!(|| {
    let frame = place!([u8; 4000] = [0; 4000]);
    let mut epd = Driver::new(SPIInterface::new(Spi, Pin), Pin, Pin, Delay);
    let is_shown =
        epd.init().is_ok() && epd.full_update_from_buffer(frame).is_ok() && epd.sleep().is_ok();
    counters::restart();
    is_shown
        && epd.wake_up().is_ok()
        && epd.fast_partial_update_from_buffer(&frame[..64], 16, 48, 32, 16).is_ok()
        && epd.sleep().is_ok()
});

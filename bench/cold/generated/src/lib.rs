#![no_std]

use embedded_hal::digital::{InputPin, OutputPin};
use embedded_hal::{delay::DelayNs, spi::SpiDevice};

mod panel {
    include!(env!("GENERATED_DRIVER"));
}

pub fn show(
    spi: impl SpiDevice,
    dc: impl OutputPin,
    reset: impl OutputPin,
    busy: impl InputPin,
    delay: impl DelayNs,
) -> bool {
    panel::Display::new(spi, dc, reset, busy, delay).show(&panel::Frame::new()).is_ok()
}

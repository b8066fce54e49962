#![no_std]

use embedded_hal::digital::{InputPin, OutputPin};
use embedded_hal::{delay::DelayNs, spi::SpiDevice};
use epdsi::prelude::*;

pub fn show(
    spi: impl SpiDevice,
    dc: impl OutputPin,
    reset: impl OutputPin,
    busy: impl InputPin,
    mut delay: impl DelayNs,
) -> bool {
    let bus = SpiBusWrapper::new(spi, dc, reset, busy);
    let mut epd = EpdBuilder::<_, GDEM0213B74>::new(Ssd1680Controller::new(122, 250)).build(bus);
    epd.init(&mut delay).is_ok()
        && epd.write_frame(ColorChannel::BlackWhite, &[0xFF; 4000]).is_ok()
        && epd.refresh(&mut delay).is_ok()
        && epd.sleep(&mut delay).is_ok()
}

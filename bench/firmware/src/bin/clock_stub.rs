#![no_std]
#![no_main]

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_hal::{delay::DelayNs, digital::InputPin, spi::SpiDevice};
use firmware::*;

workload!(|| {
    minutes().all(|_| {
        draw_time(&mut Nowhere, BinaryColor::On, BinaryColor::Off);
        Delay.delay_us(1);
        Pin.is_high().is_ok() && Spi.write(place!([u8; 4000] = [0; 4000])).is_ok()
    })
});

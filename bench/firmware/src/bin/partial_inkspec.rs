#![no_std]
#![no_main]

use embedded_graphics::{prelude::*, primitives::Rectangle};
use firmware::*;

inkspec::panel!(mod panel = "waa0213a2aaa6nxxx000");

workload!(|| {
    let image = panel::Image::from_bytes(place!([u8; 4000] = [0; 4000]));
    let mut display = panel::Display::new(Spi, Pin, Pin, Pin, Delay);
    let area = core::hint::black_box(Rectangle::new(Point::new(16, 48), Size::new(32, 16)));
    // The first is a full refresh, since nothing is known of the glass.
    (0..2).all(|_| {
        counters::restart();
        display.update(panel::modes::PARTIAL.area(&image, area)).is_ok()
    })
});

#![no_std]
#![no_main]

use firmware::*;

inkspec::panel!(mod panel = "waa0213a2aaa6nxxx000");

workload!(|| {
    let image = panel::Image::from_bytes(place!([u8; 4000] = [0; 4000]));
    let mut display = panel::AsyncDisplay::new(Spi, Pin, Pin, Pin, Delay);
    block_on(display.show(&image)).is_ok()
});

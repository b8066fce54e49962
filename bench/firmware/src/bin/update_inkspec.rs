#![no_std]
#![no_main]

use firmware::*;

inkspec::panel!(mod panel = "waa0213a2aaa6nxxx000");

workload!(|| {
    let mut display = panel::Display::new(Spi, Pin, Pin, Pin, Delay);
    counters::size("state", &display);
    display.show(&panel::Image::from_bytes(place!([u8; 4000] = [0; 4000]))).is_ok()
});

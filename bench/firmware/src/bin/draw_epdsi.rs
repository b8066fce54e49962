#![no_std]
#![no_main]

use embedded_graphics::pixelcolor::BinaryColor;
use epdsi::prelude::*;
use firmware::*;

workload!(|| {
    let mut bytes = [0; 4000];
    let mut frame = PageBuffer::new(&mut bytes, 122, 250, 0);
    frame.set_rotation(DisplayRotation::Rotate90);
    frame.clear_byte(0xFF);
    draw_on_white(&mut frame, BinaryColor::On)
});

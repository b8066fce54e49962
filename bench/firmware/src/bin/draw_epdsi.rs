#![no_std]
#![no_main]

use embedded_graphics::pixelcolor::BinaryColor;
use epdsi::prelude::*;
use firmware::*;

workload!(|| {
    let mut frame = PageBuffer::new(place!([u8; 4000] = [0; 4000]), 122, 250, 0);
    frame.set_rotation(DisplayRotation::Rotate90);
    draw(&mut frame, BinaryColor::On, BinaryColor::Off)
});

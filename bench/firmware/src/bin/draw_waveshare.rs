#![no_std]
#![no_main]

use epd_waveshare::{epd2in13_v2::Display2in13, prelude::*};
use firmware::*;

workload!(|| {
    let mut frame = Display2in13::default();
    frame.set_rotation(DisplayRotation::Rotate90);
    draw(&mut frame, Color::Black, Color::White)
});

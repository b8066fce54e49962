#![no_std]
#![no_main]

use firmware::*;
use weact_studio_epd::Color;
use weact_studio_epd::graphics::{Display213BlackWhite, DisplayRotation};

workload!(|| {
    let mut frame = Display213BlackWhite::new();
    frame.set_rotation(DisplayRotation::Rotate90);
    draw(&mut frame, Color::Black, Color::White)
});

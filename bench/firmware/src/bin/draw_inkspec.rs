#![no_std]
#![no_main]

use firmware::*;

inkspec::panel!(mod panel = "waa0213a2aaa6nxxx000");

workload!(|| {
    let mut frame = panel::Frame::new();
    frame.set_rotation(inkspec::Rotation::Deg90);
    draw(&mut frame, panel::Color::Black, panel::Color::White)
});

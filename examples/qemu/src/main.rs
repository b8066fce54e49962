//! Cortex-M0 firmware for QEMU that shows a picture, and prints what it puts on the wires.
#![no_std]
#![no_main]

mod wires;

use cortex_m as _; // for its critical sections
use cortex_m_semihosting::{debug, heprintln};
use embedded_graphics::image::GetPixel;
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use tinybmp::Bmp;

inkspec::panel!(mod panel = "waa0213a2aaa6nxxx000");

#[cortex_m_rt::entry]
fn main() -> ! {
    let picture = Bmp::<BinaryColor>::from_slice(include_bytes!("../picture.bmp")).expect("a BMP");
    let mut frame = panel::Frame::new();
    frame.set_rotation(inkspec::Rotation::Deg90);
    // A BMP's white is `On`, where a frame's black is.
    let area = picture.bounding_box();
    let inks = area.points().filter_map(|at| picture.pixel(at)).map(|it| it.invert().into());
    let Ok(()) = frame.fill_contiguous(&area, inks);

    let wires = wires::Wires::default();
    let mut display = panel::Display::new(&wires, wires.dc(), wires.reset(), &wires, &wires);
    display.show(&frame).expect("the refresh ends");
    exit(debug::EXIT_SUCCESS)
}

#[panic_handler]
fn panic(info: &core::panic::PanicInfo) -> ! {
    heprintln!("{}", info);
    exit(debug::EXIT_FAILURE)
}

fn exit(status: debug::ExitStatus) -> ! {
    loop {
        debug::exit(status);
    }
}

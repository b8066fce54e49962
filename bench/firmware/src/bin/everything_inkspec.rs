#![no_std]
#![no_main]

use core::hint::black_box;

use embedded_graphics::pixelcolor::{Gray8, Rgb565};
use embedded_graphics::prelude::*;
use firmware::*;
use inkspec::bus::{Capped, ThreeWire, ViaRam};
use inkspec::lines::NoPin;

inkspec::panel!(mod panel = "seengreat-2in13-rbw");
use panel::{Color, Frame, commands, modes};

// As much of the runtime as one program can reach, to show that none of it can panic.
workload!(|| {
    let (old, new) = (place!(Frame = Frame::new()), place!(Frame = Frame::new()));
    let area = black_box(new.bounding_box());
    let colour = new.pixel(black_box(Point::zero())).unwrap_or_default();
    let Ok(()) = new.fill_solid(&area, colour);
    let Ok(()) = new.fill_contiguous(&area, core::iter::repeat(colour));
    let Ok(()) = new.draw_iter([Pixel(black_box(Point::zero()), Color::Black)]);
    let Ok(()) = new.nearest().fill_solid(&area, black_box(Rgb565::RED));
    let Ok(()) = new.dithered().fill_solid(&area, black_box(Gray8::WHITE));
    let Ok(vcom) = (commands::Vcom { level: inkspec::units::millivolts(black_box(-2000)) }).check()
    else {
        return false;
    };

    let bus = ViaRam::new(Capped::new(ThreeWire::new(Spi), black_box(40)));
    let mut display =
        panel::Display::with_bus(bus, NoPin, Pin, Delay).with_settings(vcom).tracked();
    display.resume_tracked(black_box(display.tracked_state()));
    display.resume(black_box(display.state()));
    let paged = |page: &mut panel::Page| _ = page.fill_solid(&area, Color::Red);
    display.update(modes::FAST.paged(&mut [0; 2 * panel::ROW_BYTES], paged)).is_ok()
        && display.burst(modes::PARTIAL).update(modes::PARTIAL.changes(old, new)).is_ok()
        && display
            .start(modes::PARTIAL.area(new, area))
            .is_ok_and(|mut refresh| refresh.poll(black_box(Default::default())).is_ok())
        && display.wake().is_ok_and(|mut chip| chip.send(&vcom).is_ok())
});

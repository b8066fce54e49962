#![no_std]
#![no_main]

use firmware::*;

inkspec::panel!(mod panel = "mt-depg0583rwu790f2");

workload!(|| {
    let rows = place!([u8; 8 * panel::ROW_BYTES] = [0; 8 * panel::ROW_BYTES]);
    let scene =
        |page: &mut panel::Page| _ = draw_large(page, panel::Color::Black, panel::Color::Red);
    panel::Display::new(Spi, Pin, Pin, Pin, Delay)
        .update(panel::modes::FULL.paged(rows, scene))
        .is_ok()
});

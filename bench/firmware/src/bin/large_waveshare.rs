#![no_std]
#![no_main]

use embedded_graphics::prelude::*;
use epd_waveshare::{epd5in83b_v2::Epd5in83, graphics::VarDisplay, prelude::*};
use firmware::*;

workload!(|| {
    let buffer = place!([u8; 77_760] = [0; 77_760]);
    let Ok(mut frame) = VarDisplay::<TriColor>::new(648, 480, buffer, false) else { return false };
    let Ok(mut epd) = Epd5in83::new(&mut Spi, Pin, Pin, Pin, &mut Delay, None) else {
        return false;
    };
    frame.clear(TriColor::White).is_ok()
        && draw_large(&mut frame, TriColor::Black, TriColor::Chromatic)
        && epd
            .update_color_frame(&mut Spi, &mut Delay, frame.bw_buffer(), frame.chromatic_buffer())
            .is_ok()
        && epd.display_frame(&mut Spi, &mut Delay).is_ok()
        && epd.sleep(&mut Spi, &mut Delay).is_ok()
});

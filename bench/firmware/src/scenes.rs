//! What the workloads draw, on any driver's target.

use core::convert::Infallible;
use core::hint::black_box;

use embedded_graphics::mono_font::{MonoTextStyle, ascii::FONT_6X10};
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::{prelude::*, primitives::Rectangle, text::Text};

/// The drawing workload, on a target that is already turned by 90°.
pub fn draw<T: DrawTarget>(target: &mut T, black: T::Color, white: T::Color) -> bool {
    target.clear(white).is_ok() && draw_on_white(target, black)
}

/// The rest of it, for a target that has a quicker way of its own to clear.
pub fn draw_on_white<T: DrawTarget>(target: &mut T, black: T::Color) -> bool {
    let text = Text::new(
        "The quick brown fox jumps over the dog",
        Point::new(5, 90),
        MonoTextStyle::new(&FONT_6X10, black),
    );
    let drawn =
        target.fill_solid(&Rectangle::new(Point::new(3, 5), Size::new(200, 60)), black).is_ok()
            && text.draw(target).is_ok();
    black_box(target);
    drawn
}

/// A scene for the large panel that is light enough to count when it is drawn for every page.
pub fn draw_large<T: DrawTarget>(target: &mut T, black: T::Color, red: T::Color) -> bool {
    target.fill_solid(&Rectangle::new(Point::new(3, 5), Size::new(600, 60)), red).is_ok()
        && Text::new("9.99", Point::new(5, 90), MonoTextStyle::new(&FONT_6X10, black))
            .draw(target)
            .is_ok()
}

/// Whether the clock goes on. The optimiser cannot tell for how long.
pub fn minutes() -> core::ops::Range<u32> {
    0..black_box(2)
}

/// Draws the clock's digits, and returns their box.
pub fn draw_time<T: DrawTarget>(target: &mut T, black: T::Color, white: T::Color) -> Rectangle {
    let digits = black_box(Rectangle::new(Point::new(16, 48), Size::new(32, 16)));
    let style = MonoTextStyle::new(&FONT_6X10, black);
    // No target here can fail.
    let _ = target.fill_solid(&digits, white);
    let _ = Text::new(black_box("12:34"), Point::new(17, 59), style).draw(target);
    digits
}

/// A target that only looks at its pixels, to measure what embedded-graphics takes by itself.
pub struct Nowhere;

impl OriginDimensions for Nowhere {
    fn size(&self) -> Size {
        Size::new(250, 122)
    }
}

impl DrawTarget for Nowhere {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I>(&mut self, pixels: I) -> Result<(), Infallible>
    where
        I: IntoIterator<Item = Pixel<BinaryColor>>,
    {
        pixels.into_iter().for_each(|pixel| _ = black_box(pixel));
        Ok(())
    }
}

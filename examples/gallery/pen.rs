//! Short forms of embedded-graphics calls, on any panel's frame.

use core::convert::Infallible;
use core::fmt::Debug;

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{
    Circle, Line, PrimitiveStyle, Rectangle, RoundedRectangle, StyledDrawable,
};
pub use u8g2_fonts::types::HorizontalAlignment::{self, Center, Left, Right};
use u8g2_fonts::types::{FontColor, VerticalPosition};
use u8g2_fonts::{FontRenderer, fonts};

pub const TINY: FontRenderer = FontRenderer::new::<fonts::u8g2_font_helvR08_tf>();
pub const TINY_BOLD: FontRenderer = FontRenderer::new::<fonts::u8g2_font_helvB08_tf>();
pub const SMALL: FontRenderer = FontRenderer::new::<fonts::u8g2_font_helvR10_tf>();
pub const SMALL_BOLD: FontRenderer = FontRenderer::new::<fonts::u8g2_font_helvB10_tf>();
pub const BODY: FontRenderer = FontRenderer::new::<fonts::u8g2_font_helvR12_tf>();
pub const BOLD: FontRenderer = FontRenderer::new::<fonts::u8g2_font_helvB14_tf>();
pub const TITLE: FontRenderer = FontRenderer::new::<fonts::u8g2_font_helvB24_tf>();
pub const HUGE: FontRenderer = FontRenderer::new::<fonts::u8g2_font_fub42_tf>();

type Xy = (i32, i32);

pub trait Pen: DrawTarget<Error = Infallible, Color: Debug> + Sized {
    /// `at` is on the baseline.
    fn text(
        &mut self,
        text: &str,
        at: Xy,
        align: HorizontalAlignment,
        font: &FontRenderer,
        ink: Self::Color,
    ) {
        let ink = FontColor::Transparent(ink);
        font.render_aligned(text, at.into(), VerticalPosition::Baseline, align, ink, self)
            .expect("the font has every character");
    }

    fn block(&mut self, corner: Xy, size: (u32, u32), ink: Self::Color) {
        let Ok(()) = self.fill_solid(&Rectangle::new(corner.into(), size.into()), ink);
    }

    fn rounded(&mut self, corner: Xy, size: (u32, u32), radius: u32, ink: Self::Color) {
        let area = Rectangle::new(corner.into(), size.into());
        let shape = RoundedRectangle::with_equal_corners(area, Size::new_equal(radius));
        let Ok(()) = shape.draw_styled(&PrimitiveStyle::with_fill(ink), self);
    }

    fn disc(&mut self, centre: Xy, diameter: u32, ink: Self::Color) {
        let shape = Circle::with_center(centre.into(), diameter);
        let Ok(()) = shape.draw_styled(&PrimitiveStyle::with_fill(ink), self);
    }

    fn line(&mut self, from: Xy, to: Xy, width: u32, ink: Self::Color) {
        let shape = Line::new(from.into(), to.into());
        let Ok(()) = shape.draw_styled(&PrimitiveStyle::with_stroke(ink, width), self);
    }

    fn dots(&mut self, (left, y): Xy, length: i32, ink: Self::Color) {
        let dots = (left..left + length).step_by(3).map(|x| Pixel(Point::new(x, y), ink));
        let Ok(()) = self.draw_iter(dots);
    }
}

impl<T: DrawTarget<Error = Infallible, Color: Debug>> Pen for T {}

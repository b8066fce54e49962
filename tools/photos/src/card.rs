//! A picture on which a wrong setting is plain to see.

use std::convert::Infallible;

use embedded_graphics::mono_font::MonoTextStyle;
use embedded_graphics::mono_font::ascii::{FONT_6X10, FONT_7X13_BOLD};
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{
    Circle, Line, PrimitiveStyle, Rectangle, StyledDrawable, Triangle,
};
use embedded_graphics::text::{Baseline, Text};
use inkspec_codegen::model::{Ink, Keyword};

use crate::bitmap::Bitmap;

const MARGIN: i32 = 9;
const LINE_HEIGHT: i32 = 13;
/// The layout needs about this much room, and is magnified where there is twice as much.
const LEAST_SIZE: Size = Size::new(120, 180);

/// The test card.
///
/// - Mirroring or a turn moves the wedge out of the top left corner, and reverses the text.
/// - A shift cuts off the outline, which is on the outermost pixels. The ticks are 8 pixels apart.
/// - A wrong row length breaks the ring and its cross.
/// - Each ink has a swatch with its name beside it.
pub fn test_card(width: u32, height: u32, inks: &[Ink]) -> Bitmap {
    let zoom = (width / LEAST_SIZE.width).min(height / LEAST_SIZE.height).max(1);
    let blank = Bitmap::from_fn(width.div_ceil(zoom), height.div_ceil(zoom), |_, _| Ink::White);
    let mut layout = Canvas(blank);
    let Ok(()) = draw(&mut layout, &format!("{width} x {height}"), inks);
    Bitmap::from_fn(width, height, |x, y| {
        let is_outline = x == 0 || y == 0 || x == width - 1 || y == height - 1;
        let is_tick = |along: u32, inward: u32| {
            along.is_multiple_of(8) && inward < if along.is_multiple_of(32) { 6 } else { 3 }
        };
        let is_ruler = is_tick(x, y.min(height - 1 - y)) || is_tick(y, x.min(width - 1 - x));
        if is_outline || is_ruler { Ink::Black } else { layout.0.ink(x / zoom, y / zoom) }
    })
}

/// What to show before a test card, so that a partial refresh has something to do.
///
/// It is the card with its middle third in negative, so pixels there have to move both ways.
pub fn before_partial(card: &Bitmap) -> Bitmap {
    let is_middle = |at: u32, side: u32| (side / 3..side - side / 3).contains(&at);
    Bitmap::from_fn(card.width(), card.height(), |x, y| match card.ink(x, y) {
        ink if !is_middle(x, card.width()) || !is_middle(y, card.height()) => ink,
        Ink::White => Ink::Black,
        _ => Ink::White,
    })
}

fn draw(canvas: &mut Canvas, size: &str, inks: &[Ink]) -> Result<(), Infallible> {
    let black = Paint(Ink::Black);
    let (solid, outline) =
        (PrimitiveStyle::with_fill(black), PrimitiveStyle::with_stroke(black, 1));
    let label = |canvas: &mut Canvas, text: &str, x: i32, y: i32, font| {
        Text::with_baseline(text, Point::new(x, y), MonoTextStyle::new(font, black), Baseline::Top)
            .draw(canvas)
    };
    Triangle::new(Point::zero(), Point::new(24, 0), Point::new(0, 24))
        .draw_styled(&solid, canvas)?;
    label(canvas, "TOP LEFT", 22, MARGIN, &FONT_7X13_BOLD)?;
    label(canvas, size, 22, MARGIN + LINE_HEIGHT, &FONT_6X10)?;

    let mut y = MARGIN + 2 * LINE_HEIGHT + 2;
    for ink in inks {
        let swatch = Rectangle::new(Point::new(MARGIN, y), Size::new(28, 11));
        canvas.fill_solid(&swatch, Paint(*ink))?;
        swatch.draw_styled(&outline, canvas)?;
        label(canvas, ink.name(), MARGIN + 33, y + 1, &FONT_6X10)?;
        y += LINE_HEIGHT;
    }

    let corner = Point::zero() + canvas.size() - Point::new(MARGIN + 1, MARGIN + 1);
    let top = Point::new(MARGIN, y + 2);
    if corner.x > top.x && corner.y > top.y {
        let room = Rectangle::with_corners(top, corner);
        Circle::with_center(room.center(), room.size.width.min(room.size.height))
            .draw_styled(&PrimitiveStyle::with_stroke(black, 2), canvas)?;
        Line::new(top, corner).draw_styled(&outline, canvas)?;
        Line::new(Point::new(corner.x, top.y), Point::new(top.x, corner.y))
            .draw_styled(&outline, canvas)?;
    }
    Ok(())
}

#[derive(Clone, Copy, PartialEq)]
struct Paint(Ink);

impl PixelColor for Paint {
    type Raw = ();
}

struct Canvas(Bitmap);

impl OriginDimensions for Canvas {
    fn size(&self) -> Size {
        Size::new(self.0.width(), self.0.height())
    }
}

impl DrawTarget for Canvas {
    type Color = Paint;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<Paint>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Infallible> {
        for Pixel(point, Paint(ink)) in pixels {
            if self.bounding_box().contains(point) {
                self.0.set(point.x as u32, point.y as u32, ink);
            }
        }
        Ok(())
    }
}

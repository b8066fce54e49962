//! Drawing in embedded-graphics' own colour types.

use core::convert::Infallible;
use core::marker::PhantomData;

use embedded_graphics_core::Pixel;
use embedded_graphics_core::draw_target::DrawTarget;
use embedded_graphics_core::geometry::{OriginDimensions, Point, Size};
use embedded_graphics_core::pixelcolor::{PixelColor, Rgb888, RgbColor};
use embedded_graphics_core::primitives::Rectangle;

use super::mixing::Inks;
use super::view::clip;
use super::{Frame, Palette, StorageMut};

/// A frame as a `DrawTarget` in the colour type `T`, from [`Frame::nearest`] or [`Frame::dithered`].
#[derive(Debug)]
pub struct Converted<'f, T, C, B, const DITHERS: bool> {
    frame: &'f mut Frame<C, B>,
    inks: Inks<C>,
    colour: PhantomData<T>,
}

impl<C: Palette, B: StorageMut> Frame<C, B> {
    /// Draws in a grey or RGB colour type, with each colour as its nearest ink. This suits text,
    /// icons and user interfaces: `image.draw(&mut frame.nearest::<Rgb888>())`.
    ///
    /// A grey never becomes a coloured ink. With `BinaryColor`, `On` is white here, as it is in a
    /// 1-bit BMP file; the `From` of a generated colour type makes it black.
    pub fn nearest<T: PixelColor + Into<Rgb888>>(&mut self) -> Converted<'_, T, C, B, false> {
        Converted { frame: self, inks: Inks::new(), colour: PhantomData }
    }

    /// Draws in a grey or RGB colour type, with each colour as a pattern of inks. This suits shading
    /// and gradients: `image.draw(&mut frame.dithered::<Gray8>())`.
    ///
    /// The dither is ordered, on a grid of 8 x 8 pixels. It needs no buffer, and a pixel depends only
    /// on its colour and its place, so paged drawing gives the same picture. An ink's own colour
    /// stays solid, and the grey 128 is half black and half white.
    pub fn dithered<T: PixelColor + Into<Rgb888>>(&mut self) -> Converted<'_, T, C, B, true> {
        Converted { frame: self, inks: Inks::new(), colour: PhantomData }
    }
}

impl<T: Into<Rgb888>, C: Palette, B, const DITHERS: bool> Converted<'_, T, C, B, DITHERS> {
    /// The frame, to show it while a toolkit holds on to this target.
    pub fn frame(&self) -> &Frame<C, B> {
        self.frame
    }

    fn ink(inks: &Inks<C>, colour: T, point: Point) -> C {
        let colour: Rgb888 = colour.into();
        let rgb = [colour.r(), colour.g(), colour.b()];
        if DITHERS { inks.dithered(rgb, point) } else { inks.nearest(rgb) }
    }
}

impl<T, C: Palette, B: StorageMut, const DITHERS: bool> OriginDimensions
    for Converted<'_, T, C, B, DITHERS>
{
    fn size(&self) -> Size {
        self.frame.size()
    }
}

impl<T: PixelColor + Into<Rgb888>, C: Palette, B: StorageMut, const DITHERS: bool> DrawTarget
    for Converted<'_, T, C, B, DITHERS>
{
    type Color = T;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<T>>>(&mut self, pixels: I) -> Result<(), Infallible> {
        // A page drops most of what is drawn, so choose no ink for that.
        let view = self.frame.view();
        let kept = pixels.into_iter().filter(|Pixel(point, _)| view.place(*point).is_some());
        let convert = |Pixel(point, colour)| Pixel(point, Self::ink(&self.inks, colour, point));
        self.frame.draw_iter(kept.map(convert))
    }

    fn fill_solid(&mut self, area: &Rectangle, colour: T) -> Result<(), Infallible> {
        if DITHERS {
            let (Rectangle { top_left, size }, bounds) = (*area, self.size());
            let columns = clip((top_left.x, size.width), bounds.width as usize, false);
            let rows = clip((top_left.y, size.height), bounds.height as usize, false);
            let points =
                rows.flat_map(|y| columns.clone().map(move |x| Point::new(x as i32, y as i32)));
            self.draw_iter(points.map(|point| Pixel(point, colour)))
        } else {
            self.frame.fill_solid(area, Self::ink(&self.inks, colour, area.top_left))
        }
    }
}

//! A picture in flash that can be drawn anywhere.

use embedded_graphics_core::Pixel;
use embedded_graphics_core::draw_target::DrawTarget;
use embedded_graphics_core::geometry::{Dimensions, OriginDimensions, Point, Size};
use embedded_graphics_core::image::ImageDrawable;
use embedded_graphics_core::pixelcolor::PixelColor;
use embedded_graphics_core::primitives::{PointsIter, Rectangle};

/// A picture of any size with transparent pixels, as `inkspec::logo!` makes it at build time.
///
/// Draw it with embedded-graphics' `Image::new(&logo, top_left)`. It turns with the frame.
#[derive(Clone, Copy, Debug)]
pub struct Logo<C: 'static> {
    size: Size,
    /// What each code stands for. `None` is transparent.
    colours: &'static [Option<C>],
    /// For each code: 1, 2 or 4.
    bits: u8,
    /// The codes, row after row with no padding, and a byte's first in its top bits.
    bytes: &'static [u8],
}

impl<C: PixelColor> Logo<C> {
    #[doc(hidden)]
    pub const fn packed(
        width: u32,
        height: u32,
        colours: &'static [Option<C>],
        bits: u8,
        bytes: &'static [u8],
    ) -> Self {
        Self { size: Size::new(width, height), colours, bits, bytes }
    }

    /// The colour at a point within the logo, unless it is transparent there.
    fn colour(&self, point: Point) -> Option<C> {
        let bit = (point.y as u32 * self.size.width + point.x as u32) * u32::from(self.bits);
        let byte = self.bytes.get((bit / 8) as usize)?;
        let code = (byte << (bit % 8)) >> (8 - self.bits);
        *self.colours.get(usize::from(code))?
    }
}

impl<C> OriginDimensions for Logo<C> {
    fn size(&self) -> Size {
        self.size
    }
}

impl<C: PixelColor> ImageDrawable for Logo<C> {
    type Color = C;

    fn draw<D: DrawTarget<Color = C>>(&self, target: &mut D) -> Result<(), D::Error> {
        self.draw_sub_image(target, &self.bounding_box())
    }

    fn draw_sub_image<D: DrawTarget<Color = C>>(
        &self,
        target: &mut D,
        area: &Rectangle,
    ) -> Result<(), D::Error> {
        let points = area.intersection(&self.bounding_box()).points();
        target.draw_iter(
            points.filter_map(|point| Some(Pixel(point - area.top_left, self.colour(point)?))),
        )
    }
}

//! Drawing with embedded-graphics.

use core::convert::Infallible;

use embedded_graphics_core::Pixel;
use embedded_graphics_core::draw_target::DrawTarget;
use embedded_graphics_core::geometry::{OriginDimensions, Point, Size};
use embedded_graphics_core::primitives::Rectangle;

use super::{Frame, Palette, Storage, StorageMut};

impl<C: Palette, B: Storage> OriginDimensions for Frame<C, B> {
    fn size(&self) -> Size {
        self.view().size()
    }
}

impl<C: Palette, B: StorageMut> DrawTarget for Frame<C, B> {
    type Color = C;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<C>>>(&mut self, pixels: I) -> Result<(), Infallible> {
        self.fill_if_undrawn();
        let (view, plane_bytes) = (self.view(), self.plane_bytes());
        let bytes = self.storage.bytes_mut();
        pixels.into_iter().for_each(|Pixel(point, colour)| {
            if let Some(place) = view.place(point) {
                C::FORMAT.put(bytes, plane_bytes, place, colour.value());
            }
        });
        Ok(())
    }

    fn fill_contiguous<I: IntoIterator<Item = C>>(
        &mut self,
        area: &Rectangle,
        colours: I,
    ) -> Result<(), Infallible> {
        self.fill_if_undrawn();
        let (view, plane_bytes) = (self.view(), self.plane_bytes());
        let Some(stored) = self.area_of(area) else { return Ok(()) };
        let bytes = self.storage.bytes_mut();
        let mut colours = colours.into_iter();
        let Size { width, height } = area.size;

        let pixels =
            (stored.right - stored.left + 1) as u32 * (stored.bottom - stored.top + 1) as u32;
        let is_whole = (width | height) <= u16::MAX.into() && width * height == pixels;
        if let Some(mut start) = view.place(area.top_left).filter(|_| is_whole) {
            // Nothing is clipped, so each pixel's place is a step from the last.
            let (along, down) = view.steps();
            let step = |(column, row): (usize, usize), (by_column, by_row): (isize, isize)| {
                (column.wrapping_add_signed(by_column), row.wrapping_add_signed(by_row))
            };
            for _ in 0..height {
                let mut place = start;
                for _ in 0..width {
                    let Some(colour) = colours.next() else { return Ok(()) };
                    C::FORMAT.put(bytes, plane_bytes, place, colour.value());
                    place = step(place, along);
                }
                start = step(start, down);
            }
            return Ok(());
        }

        let Point { x: left, y: top } = area.top_left;
        for y in top..top.saturating_add_unsigned(height).min(view.size().height as i32) {
            for offset in 0..width {
                let Some(colour) = colours.next() else { return Ok(()) };
                if let Some(place) = view.place(Point::new(left.saturating_add_unsigned(offset), y))
                {
                    C::FORMAT.put(bytes, plane_bytes, place, colour.value());
                }
            }
        }
        Ok(())
    }

    fn fill_solid(&mut self, area: &Rectangle, colour: C) -> Result<(), Infallible> {
        self.fill_if_undrawn();
        if let Some(area) = self.area_of(area) {
            self.fill_area(area, colour.value());
        }
        Ok(())
    }

    fn clear(&mut self, colour: C) -> Result<(), Infallible> {
        self.fill(colour.value());
        Ok(())
    }
}

//! Drawing with embedded-graphics.

use core::convert::Infallible;

use embedded_graphics_core::Pixel;
use embedded_graphics_core::draw_target::DrawTarget;
use embedded_graphics_core::geometry::{OriginDimensions, Point, Size};
use embedded_graphics_core::primitives::Rectangle;

use super::{Area, Frame, Palette, Storage, StorageMut};

impl<C: Palette, B: Storage> OriginDimensions for Frame<C, B> {
    #[inline(always)]
    fn size(&self) -> Size {
        self.view().size()
    }
}

impl<C: Palette, B: StorageMut> Frame<C, B> {
    #[inline(always)]
    fn plane_bytes(&self) -> usize {
        self.storage.rows(C::FORMAT.height.into()).len() * C::FORMAT.row_bytes()
    }

    pub(super) fn fill(&mut self, value: u8) {
        let plane_bytes = self.plane_bytes();
        for plane in 0..C::FORMAT.planes {
            let start = usize::from(plane) * plane_bytes;
            if let Some(bytes) = self.storage.bytes_mut().get_mut(start..start + plane_bytes) {
                bytes.fill(C::FORMAT.pattern(plane, value));
            }
        }
        self.is_drawn = true;
    }

    fn fill_area(&mut self, area: Area, value: u8) {
        let format = &C::FORMAT;
        let (first, first_shift) = format.locate(area.left.into());
        let (last, last_shift) = format.locate(area.right.into());
        let (head_mask, tail_mask) =
            (0xFF_u8 >> (8 - format.bits - first_shift), 0xFF_u8 << last_shift);
        let plane_bytes = self.plane_bytes();
        for plane in 0..format.planes {
            let pattern = format.pattern(plane, value);
            let blend = |byte: &mut u8, mask: u8| *byte ^= (*byte ^ pattern) & mask;
            for row in usize::from(area.top)..usize::from(area.bottom) + 1 {
                let start = usize::from(plane) * plane_bytes + row * format.row_bytes();
                match self.storage.bytes_mut().get_mut(start + first..start + last + 1) {
                    Some([only]) => blend(only, head_mask & tail_mask),
                    Some([head, middle @ .., tail]) => {
                        blend(head, head_mask);
                        blend(tail, tail_mask);
                        middle.fill(pattern);
                    }
                    _ => {}
                }
            }
        }
    }
}

impl<C: Palette, B: StorageMut> DrawTarget for Frame<C, B> {
    type Color = C;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<C>>>(&mut self, pixels: I) -> Result<(), Infallible> {
        self.prepare();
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
        self.prepare();
        let (view, plane_bytes) = (self.view(), self.plane_bytes());
        let Some(stored) = view.area(area) else { return Ok(()) };
        let bytes = self.storage.bytes_mut();
        let mut colours = colours.into_iter();
        let Size { width, height } = area.size;

        let pixels =
            u32::from(stored.right - stored.left + 1) * u32::from(stored.bottom - stored.top + 1);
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
        self.prepare();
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

//! Where the pixels of an update come from.

use core::marker::PhantomData;
use core::ops::Range;

use crate::frame::{self, Band, Format, Frame, Page, Palette, Storage};
use crate::program::Source;

impl<C: Palette, B: Storage> Source for &Frame<C, B> {
    #[inline(always)]
    fn format(&self) -> &Format {
        &C::FORMAT
    }

    #[inline(always)]
    fn bytes(&mut self, _: bool, offset: usize) -> &[u8] {
        self.bytes_from(offset)
    }
}

impl<C: Palette, A: Storage, B: Storage> Source for (&Frame<C, A>, &Frame<C, B>) {
    fn format(&self) -> &Format {
        &C::FORMAT
    }

    fn bytes(&mut self, old: bool, offset: usize) -> &[u8] {
        if old { self.0.bytes_from(offset) } else { self.1.bytes_from(offset) }
    }
}

/// The picture of a program that has none of its own, should it write a plane.
pub struct Blank<C>(pub PhantomData<C>);

impl<C: Palette> Source for Blank<C> {
    fn format(&self) -> &Format {
        &C::FORMAT
    }

    fn bytes(&mut self, _: bool, offset: usize) -> &[u8] {
        frame::white::<C>(offset)
    }
}

/// Draws whichever band of rows is asked for next.
pub struct Pages<'a, C, F, const N: usize> {
    buffer: &'a mut [u8; N],
    /// The rows that it holds now.
    rows: Range<usize>,
    draw: F,
    colour: PhantomData<C>,
}

impl<'a, C: Palette, F: FnMut(&mut Page<C>), const N: usize> Pages<'a, C, F, N> {
    const ROWS: usize = N / (C::FORMAT.row_bytes() * C::FORMAT.planes as usize);

    pub fn new(buffer: &'a mut [u8; N], draw: F) -> Self {
        const { assert!(Self::ROWS > 0, "a page buffer needs at least `ROW_BYTES` bytes") };
        Self { buffer, rows: 0..0, draw, colour: PhantomData }
    }
}

impl<C: Palette, F: FnMut(&mut Page<C>), const N: usize> Source for Pages<'_, C, F, N> {
    fn format(&self) -> &Format {
        &C::FORMAT
    }

    fn bytes(&mut self, _: bool, offset: usize) -> &[u8] {
        let (row_bytes, plane_bytes) = const { (C::FORMAT.row_bytes(), C::FORMAT.plane_bytes()) };
        let (plane, offset) =
            if offset < plane_bytes { (0, offset) } else { (1, offset - plane_bytes) };
        if !(self.rows.start * row_bytes..self.rows.end * row_bytes).contains(&offset) {
            let first = offset / row_bytes / Self::ROWS * Self::ROWS;
            self.rows = first..(first + Self::ROWS).min(C::FORMAT.height.into());
            let mut page = Page::over(Band { bytes: self.buffer, rows: self.rows.clone() }, false);
            (self.draw)(&mut page);
            page.prepare();
        }
        let band_bytes = self.rows.len() * row_bytes;
        let start = plane * band_bytes + offset - self.rows.start * row_bytes;
        self.buffer.get(start..(plane + 1) * band_bytes).unwrap_or_default()
    }
}

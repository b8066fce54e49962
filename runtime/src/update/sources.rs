//! Where the pixels of an update come from.

use core::marker::PhantomData;
use core::ops::Range;

use crate::frame::{self, Band, Format, Frame, Page, Palette, Storage};
use crate::program::PixelSource;

/// The old frame and the new. It is one type for every kind of frame, so that calls share their code.
pub struct Frames<'f, C> {
    /// The new, and then the old. One that is empty is white.
    bytes: [&'f [u8]; 2],
    colour: PhantomData<fn() -> C>,
}

impl<'f, C: Palette> Frames<'f, C> {
    pub fn new(old: &'f Frame<C, impl Storage>, new: &'f Frame<C, impl Storage>) -> Self {
        Self { bytes: [new.drawn_bytes(), old.drawn_bytes()], colour: PhantomData }
    }

    /// For a program that has no picture of its own, should it write a plane.
    pub fn white() -> Self {
        Self { bytes: [&[]; 2], colour: PhantomData }
    }

    fn frame(&self, old: bool) -> &'f [u8] {
        self.bytes.get(usize::from(old)).copied().unwrap_or_default()
    }
}

impl<C: Palette> PixelSource for Frames<'_, C> {
    fn format(&self) -> &Format {
        &C::FORMAT
    }

    fn bytes(&mut self, old: bool, offset: usize) -> &[u8] {
        match self.frame(old).get(offset..) {
            Some(bytes @ [_, ..]) => bytes,
            _ => frame::white::<C>(offset),
        }
    }

    fn row(&mut self, old: bool, row: usize) -> [&[u8]; 2] {
        C::FORMAT.rows_from(self.frame(old), C::FORMAT.plane_bytes(), row)
    }

    fn forget_old(&mut self) {
        self.bytes = [self.frame(false); 2];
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

impl<C: Palette, F: FnMut(&mut Page<C>), const N: usize> PixelSource for Pages<'_, C, F, N> {
    fn format(&self) -> &Format {
        &C::FORMAT
    }

    fn bytes(&mut self, _: bool, offset: usize) -> &[u8] {
        let (row_bytes, plane_bytes) = const { (C::FORMAT.row_bytes(), C::FORMAT.plane_bytes()) };
        let (plane, offset) =
            if offset < plane_bytes { (0, offset) } else { (1, offset - plane_bytes) };
        if !(self.rows.start * row_bytes..self.rows.end * row_bytes).contains(&offset) {
            // A division would link 400 bytes on a core that has no instruction for it.
            let mut first = 0;
            while (first + Self::ROWS) * row_bytes <= offset {
                first += Self::ROWS;
            }
            self.rows = first..(first + Self::ROWS).min(C::FORMAT.height.into());
            let mut page =
                Page::with_storage(Band { bytes: self.buffer, rows: self.rows.clone() }, false);
            (self.draw)(&mut page);
            page.fill_if_undrawn();
        }
        let band_bytes = self.rows.len() * row_bytes;
        let start = plane * band_bytes + offset - self.rows.start * row_bytes;
        self.buffer.get(start..(plane + 1) * band_bytes).unwrap_or_default()
    }

    fn row(&mut self, old: bool, row: usize) -> [&[u8]; 2] {
        // This draws the band that has the row.
        self.bytes(old, row * C::FORMAT.row_bytes());
        let band_bytes = self.rows.len() * C::FORMAT.row_bytes();
        C::FORMAT.rows_from(self.buffer, band_bytes, row - self.rows.start)
    }
}

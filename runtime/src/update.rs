//! What firmware asks for: a mode, and a picture to show in it.

use core::marker::PhantomData;
use core::ops::Range;

use embedded_graphics_core::primitives::Rectangle;

use crate::frame::{self, Band, Format, Frame, Page, Palette, Storage};
use crate::plan::{Context, Pictures, Plan, plan_partial, plan_whole};
use crate::program::{Dialect, Extended, Mode, Panel, Source};

/// A picture and the way to show it, as the methods of a panel's `modes` make them.
pub trait Update<'a> {
    /// The mode that it asks for.
    type Mode: Mode;
    #[doc(hidden)]
    type Dialect: Dialect;
    #[doc(hidden)]
    type Source: Source;

    #[doc(hidden)]
    fn plan(self, context: &Context) -> Plan<'a, Self::Dialect, Self::Source>;
}

/// A mode that redraws the whole glass: full, fast or in greys.
#[derive(Debug)]
pub struct WholeMode<M>(PhantomData<M>);

/// A mode that updates a part of the glass.
///
/// The driver does a full refresh in its place when one is due, when it does not know the picture
/// on the glass, and when the area holds an ink that the mode lacks.
#[derive(Debug)]
pub struct PartialMode<M>(PhantomData<M>);

#[doc(hidden)]
pub const fn whole_mode<M>() -> WholeMode<M> {
    WholeMode(PhantomData)
}

#[doc(hidden)]
pub const fn partial_mode<M>() -> PartialMode<M> {
    PartialMode(PhantomData)
}

impl<M: Mode> WholeMode<M> {
    /// Shows a frame.
    #[inline(always)]
    pub fn frame<B: Storage>(self, frame: &Frame<M::Color, B>) -> impl Update<'static, Mode = M> {
        Whole(frame, PhantomData::<M>)
    }

    /// Shows what `draw` draws, holding only as many rows as fit in `buffer`.
    ///
    /// `draw` gets a white, unturned page, once or more for each band of rows, and must draw the
    /// same picture each time. A buffer of fewer than `ROW_BYTES` does not compile.
    pub fn paged<const N: usize>(
        self,
        buffer: &mut [u8; N],
        draw: impl FnMut(&mut Page<M::Color>),
    ) -> impl Update<'static, Mode = M> {
        Whole(Pages::new(buffer, draw), PhantomData::<M>)
    }
}

impl<M: Mode> PartialMode<M> {
    /// Updates a rectangle, given in the frame's own rotation.
    ///
    /// The frame is the whole new picture, and must match the glass outside the rectangle. If the
    /// chip has lost its RAM since the last update, this is a full refresh.
    pub fn area<B: Storage>(
        self,
        frame: &Frame<M::Color, B>,
        area: Rectangle,
    ) -> impl Update<'static, Mode = M> {
        Partial {
            area: frame.area_of(&area),
            has_old: false,
            source: frame,
            mode: PhantomData::<M>,
        }
    }

    /// Updates whatever differs between the frame on the glass and a new one.
    ///
    /// This works on a chip that has lost its RAM too, by sending `old` again.
    pub fn changes<A: Storage, B: Storage>(
        self,
        old: &Frame<M::Color, A>,
        new: &Frame<M::Color, B>,
    ) -> impl Update<'static, Mode = M> {
        let mut source = (old, new);
        let area = M::Color::FORMAT
            .difference(|offset| source.byte(true, offset) != source.byte(false, offset));
        Partial { area, has_old: true, source, mode: PhantomData::<M> }
    }
}

type FullOf<M> = <<M as Mode>::Panel as Panel>::Full;

pub struct Whole<M, S>(pub S, pub PhantomData<M>);

impl<M: Mode, S: Source> Update<'static> for Whole<M, S> {
    type Mode = M;
    type Dialect = M::Dialect;
    type Source = S;

    #[inline(always)]
    fn plan(self, context: &Context) -> Plan<'static, M::Dialect, S> {
        plan_whole(context, &M::SPEC, &FullOf::<M>::SPEC, self.0)
    }
}

struct Partial<M, S> {
    area: Option<frame::Area>,
    has_old: bool,
    source: S,
    mode: PhantomData<M>,
}

impl<M: Mode, S: Source> Update<'static> for Partial<M, S> {
    type Mode = M;
    type Dialect = Extended;
    type Source = Pictures<S>;

    #[inline(always)]
    fn plan(self, context: &Context) -> Plan<'static, Extended, Pictures<S>> {
        plan_partial(context, &M::SPEC, &FullOf::<M>::SPEC, self.area, self.has_old, self.source)
    }
}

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
struct Pages<'a, C, F, const N: usize> {
    buffer: &'a mut [u8; N],
    /// The rows that it holds now.
    rows: Range<usize>,
    draw: F,
    colour: PhantomData<C>,
}

impl<'a, C: Palette, F: FnMut(&mut Page<C>), const N: usize> Pages<'a, C, F, N> {
    const ROWS: usize = N / (C::FORMAT.row_bytes() * C::FORMAT.planes as usize);

    fn new(buffer: &'a mut [u8; N], draw: F) -> Self {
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

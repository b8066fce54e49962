//! The constants in a panel's `modes`, whose methods make updates.

use core::marker::PhantomData;

use embedded_graphics_core::primitives::Rectangle;

use super::kinds::{Area, Changes, Paged, Whole};
use crate::frame::{Frame, Page, Storage};
use crate::generated::Mode;

/// A mode that redraws the whole glass: full, fast or in greys.
#[derive(Debug)]
pub struct WholeMode<M>(PhantomData<M>);

/// A mode that updates a part of the glass.
///
/// The driver does a full refresh in its place when one is due, when it does not know the picture
/// on the glass, and when the area holds an ink that the mode lacks.
#[derive(Debug)]
pub struct PartialMode<M>(PhantomData<M>);

// A derive would ask the same of `M`, which only stands for a mode.
impl<M> Copy for WholeMode<M> {}
impl<M> Copy for PartialMode<M> {}

impl<M> Clone for WholeMode<M> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<M> Clone for PartialMode<M> {
    fn clone(&self) -> Self {
        *self
    }
}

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
    pub fn frame<B: Storage>(self, frame: &Frame<M::Color, B>) -> Whole<'_, M, Frame<M::Color, B>> {
        Whole { frame, mode: PhantomData }
    }

    /// Shows what `draw` draws, holding only as many rows as fit in `buffer`.
    ///
    /// `draw` gets a white, unturned page, once or more for each band of rows, and must draw the
    /// same picture each time. A buffer of fewer than `ROW_BYTES` does not compile.
    pub fn paged<const N: usize>(
        self,
        buffer: &mut [u8; N],
        draw: impl FnMut(&mut Page<M::Color>),
    ) -> Paged<'_, M, impl FnMut(&mut Page<M::Color>), N> {
        Paged { buffer, draw, mode: PhantomData }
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
    ) -> Area<'_, M, Frame<M::Color, B>> {
        Area { frame, area, mode: PhantomData }
    }

    /// Updates whatever differs between the frame on the glass and a new one.
    ///
    /// This works on a chip that has lost its RAM too, by sending `old` again.
    #[expect(clippy::type_complexity, reason = "each frame may have its own kind of storage")]
    pub fn changes<'f, A: Storage, B: Storage>(
        self,
        old: &'f Frame<M::Color, A>,
        new: &'f Frame<M::Color, B>,
    ) -> Changes<'f, M, Frame<M::Color, A>, Frame<M::Color, B>> {
        Changes { old, new, mode: PhantomData }
    }
}

//! A type for each kind of update, and the plan that each leads to.

use core::marker::PhantomData;

use embedded_graphics_core::primitives::Rectangle;

use super::sources::{Frames, Pages};
use crate::frame::{Frame, Page, Palette, Storage};
use crate::generated::{Mode, Panel};
use crate::last_update::LastUpdate;
use crate::plan::{Context, Plan, plan_partial, plan_whole};
use crate::program::{Extended, Extension, PixelSource};

/// A picture and the way to show it, as the methods of a panel's `modes` make them.
///
/// Its types are in [`updates`](crate::updates).
pub trait Update<'a> {
    /// The mode that it asks for.
    type Mode: Mode;
    #[doc(hidden)]
    type Dialect: Extension;
    #[doc(hidden)]
    type Source: PixelSource;

    #[doc(hidden)]
    fn plan(
        self,
        context: &Context,
        last: Option<&mut LastUpdate>,
    ) -> Plan<'a, Self::Dialect, Self::Source>;
}

/// The frame `F` in the mode `M`, from [`WholeMode::frame`](crate::WholeMode::frame).
#[derive(Debug)]
pub struct Whole<'f, M, F> {
    pub(super) frame: &'f F,
    pub(super) mode: PhantomData<M>,
}

/// What `F` draws in a buffer of `N` bytes, from [`WholeMode::paged`](crate::WholeMode::paged).
#[derive(Debug)]
pub struct Paged<'b, M, F, const N: usize> {
    pub(super) buffer: &'b mut [u8; N],
    pub(super) draw: F,
    pub(super) mode: PhantomData<M>,
}

/// A rectangle of the frame `F`, from [`PartialMode::area`](crate::PartialMode::area).
#[derive(Debug)]
pub struct Area<'f, M, F> {
    pub(super) frame: &'f F,
    pub(super) area: Rectangle,
    pub(super) mode: PhantomData<M>,
}

/// What differs between two frames, from [`PartialMode::changes`](crate::PartialMode::changes).
#[derive(Debug)]
pub struct Changes<'f, M, OLD, NEW = OLD> {
    pub(super) old: &'f OLD,
    pub(super) new: &'f NEW,
    pub(super) mode: PhantomData<M>,
}

type FullOf<M> = <<M as Mode>::Panel as Panel>::Full;

// These hold for every `'a`, since rustc asks for that when it checks that a future is `Send`.

impl<'a, 'f, M: Mode<Color = C>, C: Palette, B: Storage> Update<'a> for Whole<'f, M, Frame<C, B>> {
    type Mode = M;
    type Dialect = M::Dialect;
    type Source = Frames<'f, C>;

    #[inline(always)]
    fn plan(
        self,
        context: &Context,
        last: Option<&mut LastUpdate>,
    ) -> Plan<'a, Self::Dialect, Self::Source> {
        plan_whole(context, &M::SPEC, &FullOf::<M>::SPEC, Frames::new(self.frame, self.frame), last)
    }
}

impl<'a, 'b, M: Mode, F: FnMut(&mut Page<M::Color>), const N: usize> Update<'a>
    for Paged<'b, M, F, N>
{
    type Mode = M;
    type Dialect = M::Dialect;
    type Source = Pages<'b, M::Color, F, N>;

    #[inline(always)]
    fn plan(
        self,
        context: &Context,
        last: Option<&mut LastUpdate>,
    ) -> Plan<'a, Self::Dialect, Self::Source> {
        plan_whole(context, &M::SPEC, &FullOf::<M>::SPEC, Pages::new(self.buffer, self.draw), last)
    }
}

impl<'a, 'f, M: Mode<Color = C>, C: Palette, B: Storage> Update<'a> for Area<'f, M, Frame<C, B>> {
    type Mode = M;
    type Dialect = Extended;
    type Source = Frames<'f, C>;

    #[inline(always)]
    fn plan(
        self,
        context: &Context,
        last: Option<&mut LastUpdate>,
    ) -> Plan<'a, Self::Dialect, Self::Source> {
        let area = self.frame.area_of(&self.area);
        let source = Frames::new(self.frame, self.frame);
        plan_partial(context, &M::SPEC, &FullOf::<M>::SPEC, area, false, source, last)
    }
}

impl<'a, 'f, M: Mode<Color = C>, C: Palette, A: Storage, B: Storage> Update<'a>
    for Changes<'f, M, Frame<C, A>, Frame<C, B>>
{
    type Mode = M;
    type Dialect = Extended;
    type Source = Frames<'f, C>;

    #[inline(always)]
    fn plan(
        self,
        context: &Context,
        last: Option<&mut LastUpdate>,
    ) -> Plan<'a, Self::Dialect, Self::Source> {
        let source = Frames::new(self.old, self.new);
        let area = C::FORMAT.difference(self.old.drawn_bytes(), self.new.drawn_bytes());
        plan_partial(context, &M::SPEC, &FullOf::<M>::SPEC, area, true, source, last)
    }
}

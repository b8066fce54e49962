//! A picture in a panel's own inks.

mod convert;
mod draw;
mod fill;
#[doc(hidden)]
mod format;
mod mixing;
mod palette;
mod search;
mod storage;
mod view;

use core::marker::PhantomData;

use embedded_graphics_core::geometry::Point;
use embedded_graphics_core::primitives::Rectangle;

pub use convert::Converted;
pub use format::{Area, Format};
pub use palette::{Ink, Palette};
pub use storage::{Band, Storage, StorageMut};
pub use view::Rotation;
use view::{Orientation, View};

/// A framebuffer for one panel, and an embedded-graphics `DrawTarget` in the panel's inks.
///
/// A generated driver names it three ways: `Frame` owns its bytes, `BorrowedFrame` draws in a buffer
/// of the caller's, and `Image` is read where it lies, such as in flash.
///
/// To draw in grey or RGB, use [`nearest`](Self::nearest) or [`dithered`](Self::dithered).
#[derive(Clone, Debug)]
// Aligned bytes can be cleared, copied and compared a word at a time.
#[repr(C, align(4))]
pub struct Frame<C, B> {
    storage: B,
    rotation: Rotation,
    is_mirrored: bool,
    /// Follows from those two.
    orientation: Orientation,
    /// Until this is set the picture is white, whatever the bytes are. That lets a new frame be all
    /// zeros, and so cost no flash in a `static`.
    is_drawn: bool,
    colour: PhantomData<C>,
}

/// Some rows of a picture, in paged drawing. Draw the whole picture on it: the rest is dropped.
pub type Page<'a, C> = Frame<C, Band<'a>>;

impl<C: Palette, const N: usize> Frame<C, [u8; N]> {
    /// A white frame. It is all zeros, so in a `static` it takes no flash.
    pub const fn new() -> Self {
        const { assert!(N == C::FORMAT.frame_bytes()) };
        Self::with_storage([0; N], false)
    }

    /// Its bytes, to be stored and later shown through `Image::from_bytes`.
    pub fn as_bytes(&mut self) -> &[u8; N] {
        self.fill_if_undrawn();
        &self.storage
    }
}

impl<C: Palette, const N: usize> Default for Frame<C, [u8; N]> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a, C: Palette, const N: usize> Frame<C, &'a mut [u8; N]> {
    /// A white frame in a buffer of the caller's, which never passes through the stack.
    pub const fn in_buffer(buffer: &'a mut [u8; N]) -> Self {
        const { assert!(N == C::FORMAT.frame_bytes()) };
        Self::with_storage(buffer, false)
    }
}

impl<'a, C: Palette, const N: usize> Frame<C, &'a [u8; N]> {
    /// The picture whose bytes `Frame::as_bytes` gave for this panel. It is sent without a copy.
    pub const fn from_bytes(bytes: &'a [u8; N]) -> Self {
        const { assert!(N == C::FORMAT.frame_bytes()) };
        Self::with_storage(bytes, true)
    }
}

impl<C: Palette, B: Storage> Frame<C, B> {
    pub(crate) const fn with_storage(storage: B, is_drawn: bool) -> Self {
        Self {
            storage,
            rotation: Rotation::Deg0,
            is_mirrored: false,
            orientation: Orientation::new(Rotation::Deg0, false),
            is_drawn,
            colour: PhantomData,
        }
    }

    /// Turns whatever is drawn from now on. What is there already stays as it is.
    pub const fn set_rotation(&mut self, rotation: Rotation) {
        self.rotation = rotation;
        self.orientation = Orientation::new(rotation, self.is_mirrored);
    }

    /// The rotation in force.
    pub const fn rotation(&self) -> Rotation {
        self.rotation
    }

    /// Mirrors whatever is drawn from now on, left to right as the rotated picture is seen.
    pub const fn set_mirrored(&mut self, mirrored: bool) {
        self.is_mirrored = mirrored;
        self.orientation = Orientation::new(self.rotation, mirrored);
    }

    /// Whether drawing is mirrored.
    pub const fn is_mirrored(&self) -> bool {
        self.is_mirrored
    }

    /// The colour at a point, unless that is off the frame or the page.
    pub fn pixel(&self, point: Point) -> Option<C> {
        let place = self.view().place(point)?;
        let format =
            Format { height: self.storage.rows(C::FORMAT.height.into()).len() as u16, ..C::FORMAT };
        let stored =
            || format.get(place, |index| self.storage.bytes().get(index).copied().unwrap_or(0));
        Some(C::from_value(if self.is_drawn { stored() } else { format.white }))
    }

    fn view(&self) -> View<C> {
        View::new(self.orientation, self.storage.rows(C::FORMAT.height.into()))
    }

    /// The stored pixels under a rectangle, if any are.
    pub(crate) fn area_of(&self, rectangle: &Rectangle) -> Option<Area> {
        self.view().area(rectangle)
    }

    /// Its bytes, or none while it is white because nothing has been drawn.
    pub(crate) fn drawn_bytes(&self) -> &[u8] {
        let bytes = self.storage.bytes();
        bytes.get(..if self.is_drawn { bytes.len() } else { 0 }).unwrap_or_default()
    }
}

impl<C: Palette, B: StorageMut> Frame<C, B> {
    /// Makes the bytes hold the picture.
    pub(crate) fn fill_if_undrawn(&mut self) {
        if !self.is_drawn {
            self.fill(C::FORMAT.white);
        }
    }
}

/// Some bytes of a white frame at this offset.
pub(crate) fn white<C: Palette>(offset: usize) -> &'static [u8] {
    let is_second_plane = C::FORMAT.planes > 1 && offset >= C::FORMAT.plane_bytes();
    C::WHITE.get(usize::from(is_second_plane)).map_or(&[], |run| run)
}

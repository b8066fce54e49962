//! Where a frame keeps its bytes.

use core::ops::Range;

/// The rows that a [`Page`](crate::Page) holds.
#[derive(Debug)]
pub struct Band<'a> {
    pub(crate) bytes: &'a mut [u8],
    pub(crate) rows: Range<usize>,
}

/// The bytes of a frame: `[u8; N]`, a reference to those, or the [`Band`] of a page.
///
/// A function that only reads or shows a frame takes `&Frame<C, impl Storage>`.
pub trait Storage: sealed::Storage {
    #[doc(hidden)]
    fn bytes(&self) -> &[u8];

    /// The stored rows that the bytes hold.
    #[doc(hidden)]
    fn rows(&self, height: usize) -> Range<usize> {
        0..height
    }
}

/// Storage that can be drawn on, which is all but an `Image`'s.
///
/// A function that takes `&mut Frame<C, impl StorageMut>` draws on frames and on pages alike.
pub trait StorageMut: Storage {
    #[doc(hidden)]
    fn bytes_mut(&mut self) -> &mut [u8];
}

mod sealed {
    pub trait Storage {}
    impl<const N: usize> Storage for [u8; N] {}
    impl<const N: usize> Storage for &[u8; N] {}
    impl<const N: usize> Storage for &mut [u8; N] {}
    impl Storage for super::Band<'_> {}
}

impl<const N: usize> Storage for [u8; N] {
    fn bytes(&self) -> &[u8] {
        self
    }
}

impl<const N: usize> Storage for &[u8; N] {
    fn bytes(&self) -> &[u8] {
        *self
    }
}

impl<const N: usize> Storage for &mut [u8; N] {
    fn bytes(&self) -> &[u8] {
        *self
    }
}

impl Storage for Band<'_> {
    fn bytes(&self) -> &[u8] {
        self.bytes
    }

    fn rows(&self, _: usize) -> Range<usize> {
        self.rows.clone()
    }
}

impl<const N: usize> StorageMut for [u8; N] {
    fn bytes_mut(&mut self) -> &mut [u8] {
        self
    }
}

impl<const N: usize> StorageMut for &mut [u8; N] {
    fn bytes_mut(&mut self) -> &mut [u8] {
        *self
    }
}

impl StorageMut for Band<'_> {
    fn bytes_mut(&mut self) -> &mut [u8] {
        self.bytes
    }
}

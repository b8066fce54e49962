//! Where a frame keeps its bytes.

use core::ops::Range;

use super::Band;

/// The bytes of a frame: its own, borrowed, or a band of its rows.
pub trait Storage {
    fn bytes(&self) -> &[u8];

    /// The stored rows that the bytes hold.
    #[inline(always)]
    fn rows(&self, height: usize) -> Range<usize> {
        0..height
    }
}

/// Storage that can be drawn on.
pub trait StorageMut: Storage {
    fn bytes_mut(&mut self) -> &mut [u8];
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

//! A picture in inks.

use inkspec_codegen::model::{Ink, Mounting};

/// An ink for each pixel. It has at least one pixel.
#[derive(Clone, PartialEq, Eq)]
pub struct Bitmap {
    width: u32,
    inks: Vec<Ink>,
}

impl Bitmap {
    /// `inks` holds row after row.
    pub(crate) fn new(width: u32, inks: Vec<Ink>) -> Self {
        Self { width, inks }
    }

    pub(crate) fn from_fn(width: u32, height: u32, ink: impl Fn(u32, u32) -> Ink) -> Self {
        let points = (0..height).flat_map(|y| (0..width).map(move |x| (x, y)));
        Self::new(width, points.map(|(x, y)| ink(x, y)).collect())
    }

    /// Pixels in a row.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The number of rows.
    pub fn height(&self) -> u32 {
        self.inks.len() as u32 / self.width
    }

    /// The ink of a pixel, which must be within the picture.
    pub fn ink(&self, x: u32, y: u32) -> Ink {
        self.inks[(y * self.width + x) as usize]
    }

    pub(crate) fn set(&mut self, x: u32, y: u32, ink: Ink) {
        self.inks[(y * self.width + x) as usize] = ink;
    }

    /// An upright picture in the panel's own orientation.
    pub fn mounted(&self, Mounting { rotation, is_mirrored }: Mounting) -> Self {
        let (width, height) = (self.width(), self.height());
        let ink = |x: u32, y: u32| self.ink(if is_mirrored { width - 1 - x } else { x }, y);
        match rotation {
            90 => Self::from_fn(height, width, |x, y| ink(y, height - 1 - x)),
            180 => Self::from_fn(width, height, |x, y| ink(width - 1 - x, height - 1 - y)),
            270 => Self::from_fn(height, width, |x, y| ink(width - 1 - y, x)),
            _ => Self::from_fn(width, height, ink),
        }
    }
}

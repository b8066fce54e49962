//! From the coordinates that are drawn in to stored columns and rows.

use core::marker::PhantomData;
use core::ops::Range;

use embedded_graphics_core::geometry::{Point, Size};
use embedded_graphics_core::primitives::Rectangle;

use super::format::Area;
use super::palette::Palette;

/// How far the picture is turned clockwise on the glass.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Rotation {
    /// The panel's native orientation.
    #[default]
    Deg0,
    /// The picture's top is at the panel's right.
    Deg90,
    /// Upside down.
    Deg180,
    /// The picture's top is at the panel's left.
    Deg270,
}

/// A rotation and a mirroring, in the form that drawing needs. That of a new frame is 0.
#[derive(Clone, Copy, Debug)]
pub struct Orientation(u8);

impl Orientation {
    /// x runs along the rows.
    const TURNED: u8 = 1;
    const FLIPS_COLUMNS: u8 = 2;
    const FLIPS_ROWS: u8 = 4;

    pub const fn new(rotation: Rotation, is_mirrored: bool) -> Self {
        let (bits, mirror) = match rotation {
            Rotation::Deg0 => (0, Self::FLIPS_COLUMNS),
            Rotation::Deg90 => (Self::TURNED | Self::FLIPS_COLUMNS, Self::FLIPS_ROWS),
            Rotation::Deg180 => (Self::FLIPS_COLUMNS | Self::FLIPS_ROWS, Self::FLIPS_COLUMNS),
            Rotation::Deg270 => (Self::TURNED | Self::FLIPS_ROWS, Self::FLIPS_ROWS),
        };
        Self(if is_mirrored { bits ^ mirror } else { bits })
    }

    const fn has(self, bit: u8) -> bool {
        self.0 & bit != 0
    }
}

pub struct View<C> {
    orientation: Orientation,
    /// The rows that are stored. Results count from the first of them.
    rows: Range<usize>,
    colour: PhantomData<C>,
}

impl<C: Palette> View<C> {
    const WIDTH: usize = C::FORMAT.width as usize;
    const HEIGHT: usize = C::FORMAT.height as usize;

    pub fn new(orientation: Orientation, rows: Range<usize>) -> Self {
        Self { orientation, rows, colour: PhantomData }
    }

    fn flips_columns(&self) -> bool {
        self.orientation.has(Orientation::FLIPS_COLUMNS) ^ C::FORMAT.flip_x
    }

    fn flips_rows(&self) -> bool {
        self.orientation.has(Orientation::FLIPS_ROWS) ^ C::FORMAT.flip_y
    }

    pub fn size(&self) -> Size {
        let (width, height) = self.turn(Self::WIDTH as u32, Self::HEIGHT as u32);
        Size::new(width, height)
    }

    /// Orders a pair for x and y as one for columns and rows, or back.
    fn turn<T>(&self, x: T, y: T) -> (T, T) {
        if self.orientation.has(Orientation::TURNED) { (y, x) } else { (x, y) }
    }

    pub fn place(&self, point: Point) -> Option<(usize, usize)> {
        // A negative coordinate, or one flipped from past the edge, wraps to a number out of range.
        let (column, row) = self.turn(point.x as u32, point.y as u32);
        let column = if self.flips_columns() {
            (Self::WIDTH as u32 - 1).wrapping_sub(column)
        } else {
            column
        };
        let row = if self.flips_rows() { (Self::HEIGHT as u32 - 1).wrapping_sub(row) } else { row };
        let row = row.wrapping_sub(self.rows.start as u32);
        let is_stored =
            column < Self::WIDTH as u32 && row < (self.rows.end - self.rows.start) as u32;
        is_stored.then(|| (column as usize + usize::from(C::FORMAT.indent), row as usize))
    }

    /// How the column and the row change for a step along x, and for one along y.
    pub fn steps(&self) -> ((isize, isize), (isize, isize)) {
        let sign = |is_flipped: bool| if is_flipped { -1 } else { 1 };
        self.turn((sign(self.flips_columns()), 0), (0, sign(self.flips_rows())))
    }

    /// The stored part of a rectangle.
    pub fn area(&self, Rectangle { top_left, size }: &Rectangle) -> Option<Area> {
        let (across, down) = self.turn((top_left.x, size.width), (top_left.y, size.height));
        let columns = clip(across, Self::WIDTH, self.flips_columns());
        let mut rows = clip(down, Self::HEIGHT, self.flips_rows());
        if self.rows != (0..Self::HEIGHT) {
            rows = rows.start.max(self.rows.start)..rows.end.min(self.rows.end);
        }
        let indent = usize::from(C::FORMAT.indent);
        (!columns.is_empty() && !rows.is_empty()).then(|| Area {
            left: columns.start + indent,
            right: columns.end + indent - 1,
            top: rows.start - self.rows.start,
            bottom: rows.end - self.rows.start - 1,
        })
    }
}

/// The part of a span that lies on a side of this length.
#[inline(never)]
pub fn clip((start, length): (i32, u32), side: usize, is_flipped: bool) -> Range<usize> {
    let (start, length) = match u32::try_from(start) {
        Ok(start) => (start.min(side as u32) as usize, length),
        Err(_) => (0, length.saturating_sub(start.unsigned_abs())),
    };
    let length = length.min((side - start) as u32) as usize;
    let start = if is_flipped { side - start - length } else { start };
    start..start + length
}

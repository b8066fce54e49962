//! From the coordinates that are drawn in to stored columns and rows.

use core::marker::PhantomData;
use core::ops::Range;

use embedded_graphics_core::geometry::{Point, Size};
use embedded_graphics_core::primitives::Rectangle;

use super::{Area, Palette};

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

pub struct View<C> {
    /// Whether x runs along the rows.
    is_turned: bool,
    flip_columns: bool,
    flip_rows: bool,
    /// The rows that are stored. Results count from the first of them.
    rows: Range<usize>,
    colour: PhantomData<C>,
}

impl<C: Palette> View<C> {
    const WIDTH: usize = C::FORMAT.width as usize;
    const HEIGHT: usize = C::FORMAT.height as usize;

    #[inline(always)]
    pub fn new(rotation: Rotation, is_mirrored: bool, rows: Range<usize>) -> Self {
        let is_turned = matches!(rotation, Rotation::Deg90 | Rotation::Deg270);
        let flip_columns =
            matches!(rotation, Rotation::Deg90 | Rotation::Deg180) ^ (is_mirrored && !is_turned);
        let flip_rows =
            matches!(rotation, Rotation::Deg180 | Rotation::Deg270) ^ (is_mirrored && is_turned);
        Self {
            is_turned,
            flip_columns: flip_columns ^ C::FORMAT.flip_x,
            flip_rows: flip_rows ^ C::FORMAT.flip_y,
            rows,
            colour: PhantomData,
        }
    }

    #[inline(always)]
    pub fn size(&self) -> Size {
        let (width, height) = self.turn(Self::WIDTH as u32, Self::HEIGHT as u32);
        Size::new(width, height)
    }

    /// Orders a pair for x and y as one for columns and rows, or back.
    #[inline(always)]
    fn turn<T>(&self, x: T, y: T) -> (T, T) {
        if self.is_turned { (y, x) } else { (x, y) }
    }

    #[inline(always)]
    pub fn place(&self, point: Point) -> Option<(usize, usize)> {
        // A negative coordinate, or one flipped from past the edge, wraps to a number out of range.
        let (column, row) = self.turn(point.x as u32, point.y as u32);
        let column =
            if self.flip_columns { (Self::WIDTH as u32 - 1).wrapping_sub(column) } else { column };
        let row = if self.flip_rows { (Self::HEIGHT as u32 - 1).wrapping_sub(row) } else { row };
        let row = row.wrapping_sub(self.rows.start as u32);
        let is_stored =
            column < Self::WIDTH as u32 && row < (self.rows.end - self.rows.start) as u32;
        is_stored.then(|| (column as usize + usize::from(C::FORMAT.indent), row as usize))
    }

    /// How the column and the row change for a step along x, and for one along y.
    #[inline(always)]
    pub fn steps(&self) -> ((isize, isize), (isize, isize)) {
        let sign = |is_flipped: bool| if is_flipped { -1 } else { 1 };
        self.turn((sign(self.flip_columns), 0), (0, sign(self.flip_rows)))
    }

    /// The stored part of a rectangle.
    pub fn area(&self, rectangle: &Rectangle) -> Option<Area> {
        let Rectangle { top_left, size } = *rectangle;
        let (across, down) = self.turn((top_left.x, size.width), (top_left.y, size.height));
        let columns = clip(across, Self::WIDTH, self.flip_columns);
        let rows = clip(down, Self::HEIGHT, self.flip_rows);
        let rows = rows.start.max(self.rows.start)..rows.end.min(self.rows.end);
        let indent = usize::from(C::FORMAT.indent);
        (!columns.is_empty() && !rows.is_empty()).then(|| Area {
            left: (columns.start + indent) as u16,
            right: (columns.end + indent - 1) as u16,
            top: (rows.start - self.rows.start) as u16,
            bottom: (rows.end - self.rows.start - 1) as u16,
        })
    }
}

/// The part of a span that lies on a side of this length.
pub fn clip((start, length): (i32, u32), side: usize, is_flipped: bool) -> Range<usize> {
    let within = |at: i32| at.max(0).min(side as i32) as usize;
    let (start, end) = (within(start), within(start.saturating_add_unsigned(length)));
    if is_flipped { side - end..side - start } else { start..end }
}

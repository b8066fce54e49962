//! Places in the picture, in the rows that the driver sends, and in RAM.

use crate::model::{Panel, Window};

/// An x and a y.
pub type Point = (i32, i32);

/// A rectangle, ends included.
#[derive(Clone, Copy, PartialEq)]
pub struct Area {
    pub left: i32,
    pub right: i32,
    pub top: i32,
    pub bottom: i32,
}

impl Area {
    pub fn sized((left, top): Point, width: i32, height: i32) -> Self {
        Self { left, right: left + width - 1, top, bottom: top + height - 1 }
    }

    /// All that the driver sends: its columns include any padding, and its rows are in sent order.
    pub fn whole(panel: &Panel) -> Self {
        Self::sized((0, 0), panel.ram_width.into(), panel.height.into())
    }

    pub fn width(self) -> i32 {
        (self.right - self.left + 1).max(0)
    }

    pub fn height(self) -> i32 {
        (self.bottom - self.top + 1).max(0)
    }

    pub fn holds(self, (x, y): Point) -> bool {
        self.left <= x && x <= self.right && self.top <= y && y <= self.bottom
    }

    pub fn within(self, other: Self) -> Self {
        Self {
            left: self.left.max(other.left),
            right: self.right.min(other.right),
            top: self.top.max(other.top),
            bottom: self.bottom.min(other.bottom),
        }
    }

    /// The values of the window variables while this part of the rows is sent.
    pub fn window(self, panel: &Panel) -> Window {
        let whole = panel.whole_window();
        let column = |sent: i32| whole.x_start + sent as u16;
        let row = |sent: i32| match panel.y_decrement {
            true => whole.y_start - sent as u16,
            false => whole.y_start + sent as u16,
        };
        Window {
            x_start: column(self.left),
            x_end: column(self.right),
            y_start: row(self.top),
            y_end: row(self.bottom),
        }
    }
}

/// A code that counts pixels or addresses. No chip has more than the bound.
pub fn number(code: u64) -> i32 {
    code.min(0x3FFF) as i32
}

pub fn flip(is_flipped: bool, at: i32, size: i32) -> i32 {
    if is_flipped { size - 1 - at } else { at }
}

/// The pixel that the driver sends in a column and a row. There is none in the padding.
pub fn pixel_at(panel: &Panel, (column, row): Point) -> Option<Point> {
    let (x, width) = (column - i32::from(panel.x_offset % 8), i32::from(panel.width));
    let y = flip(panel.mirror_y ^ panel.y_decrement, row, panel.height.into());
    (0..width).contains(&x).then(|| (flip(panel.mirror_x, x, width), y))
}

/// The column and the row in which the driver sends a pixel.
pub fn place_of(panel: &Panel, (x, y): Point) -> Point {
    (
        flip(panel.mirror_x, x, panel.width.into()) + i32::from(panel.x_offset % 8),
        flip(panel.mirror_y ^ panel.y_decrement, y, panel.height.into()),
    )
}

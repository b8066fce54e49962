//! A RAM as the list of what was written to it, so that its size costs nothing.

use std::rc::Rc;

use super::area::{Area, Point, flip};
use crate::model::{Ink, Keyword, Plane};

/// A plane's code for each ink, in the order of [`Ink::ALL`].
pub type Codes = [u8; Ink::ALL.len()];

pub fn codes(plane: &Plane) -> Codes {
    std::array::from_fn(|index| plane.code(Ink::ALL[index]))
}

/// What one pixel of RAM holds.
#[derive(Clone, Copy, PartialEq)]
pub enum Cell {
    Unwritten,
    /// Bits that stand for no one pixel.
    Garbled,
    Constant(u8),
    /// What the driver sent of a picture, in this column and row.
    Sent {
        picture: usize,
        place: Point,
        codes: Codes,
    },
}

/// The addresses of a window along one axis, in the order that the counter takes them.
#[derive(Clone, Copy)]
pub struct Axis {
    pub start: i32,
    pub end: i32,
    pub increments: bool,
}

impl Axis {
    pub fn rising(start: i32, end: i32) -> Self {
        Self { start, end, increments: true }
    }

    fn steps_to(self, address: i32) -> i32 {
        if self.increments { address - self.start } else { self.start - address }
    }

    pub fn length(self) -> i32 {
        (self.steps_to(self.end) + 1).max(0)
    }

    fn index(self, address: i32) -> Option<i32> {
        Some(self.steps_to(address)).filter(|steps| (0..self.length()).contains(steps))
    }
}

/// The order in which bytes fill RAM. X counts bytes, and Y rows.
#[derive(Clone, Copy)]
pub struct FillOrder {
    pub x: Axis,
    pub y: Axis,
    pub is_y_first: bool,
}

impl FillOrder {
    pub fn bytes(self) -> i32 {
        self.x.length() * self.y.length()
    }

    /// How many bytes come before an address, if the order passes it.
    pub fn index(self, (x, y): Point) -> Option<i32> {
        let (x, y) = (self.x.index(x)?, self.y.index(y)?);
        Some(if self.is_y_first { x * self.y.length() + y } else { y * self.x.length() + x })
    }
}

/// The data of a RAM command.
#[derive(Clone, Copy)]
pub enum Data<'a> {
    Plane { plane: &'a Plane, codes: Codes, picture: usize, area: Area },
    Bytes(&'a [u8]),
}

impl Data<'_> {
    pub fn bytes(&self) -> i32 {
        match self {
            Self::Plane { plane, area, .. } => row_bytes(plane, *area) * area.height(),
            Self::Bytes(bytes) => bytes.len() as i32,
        }
    }

    /// One pixel of one byte, as a RAM of this depth takes it.
    fn cell(&self, byte: i32, pixel: i32, bits: u8) -> Cell {
        match *self {
            Self::Bytes([first, rest @ ..]) if rest.iter().all(|byte| byte == first) => {
                Cell::Constant(first << (pixel as u8 * bits) >> (8 - bits))
            }
            Self::Plane { plane, codes, picture, area } if plane.bits == bits => {
                let (row, byte) = (byte / row_bytes(plane, area), byte % row_bytes(plane, area));
                let row = match plane.interleave {
                    true => flip(row % 2 == 1, row / 2, area.height()),
                    false => row,
                };
                let column = byte * i32::from(8 / bits) + pixel;
                Cell::Sent { picture, place: (area.left + column, area.top + row), codes }
            }
            _ => Cell::Garbled,
        }
    }
}

fn row_bytes(plane: &Plane, area: Area) -> i32 {
    (area.width() * i32::from(plane.bits) + 7) / 8
}

#[derive(Clone)]
enum Entry<'a> {
    Stream { order: FillOrder, first: i32, count: i32, data: Data<'a> },
    Copy(Area, Rc<Ram<'a>>),
}

#[derive(Clone)]
pub struct Ram<'a> {
    /// For each pixel.
    pub bits: u8,
    background: Cell,
    /// The oldest comes first.
    entries: Vec<Entry<'a>>,
}

impl<'a> Ram<'a> {
    pub fn new(bits: u8) -> Self {
        Self { bits, background: Cell::Unwritten, entries: Vec::new() }
    }

    /// What it costs to look a cell up.
    pub fn depth(&self) -> usize {
        let depth = |entry: &Entry| match entry {
            Entry::Stream { .. } => 1,
            Entry::Copy(_, other) => 1 + other.entries.len(),
        };
        self.entries.iter().map(depth).sum()
    }

    pub fn fill(&mut self, cell: Cell) {
        self.background = cell;
        self.entries.clear();
    }

    /// Stores the first `count` bytes from an index of the order on, and goes round at its end.
    pub fn write(&mut self, order: FillOrder, first: i32, count: i32, data: Data<'a>) {
        self.entries.push(Entry::Stream { order, first, count, data });
    }

    pub fn copy(&mut self, area: Area, other: Self) {
        self.entries.push(Entry::Copy(area, Rc::new(other)));
    }

    pub fn cell(&self, (x, y): Point) -> Cell {
        let per_byte = i32::from(8 / self.bits);
        for entry in self.entries.iter().rev() {
            match entry {
                Entry::Copy(area, other) if area.holds((x, y)) => return other.cell((x, y)),
                Entry::Copy(..) => {}
                Entry::Stream { order, first, count, data } => {
                    let Some(index) = order.index((x / per_byte, y)) else { continue };
                    let lap = order.bytes();
                    let byte = (index - first).rem_euclid(lap);
                    if byte < *count {
                        let last_time = byte + (count - 1 - byte) / lap * lap;
                        // The first pixel of a byte lands at the end where the counter enters it.
                        let pixel = flip(!order.x.increments, x % per_byte, per_byte);
                        return data.cell(last_time, pixel, self.bits);
                    }
                }
            }
        }
        self.background
    }
}

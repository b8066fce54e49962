//! A controller's picture memory, and the way that bytes walk through it.

use std::ops::Range;

/// A rectangle of RAM, in pixels.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Area {
    /// Its columns.
    pub x: Range<usize>,
    /// Its rows.
    pub y: Range<usize>,
}

impl Area {
    pub(crate) fn within(&self, other: &Self) -> Self {
        let common = |a: &Range<usize>, b: &Range<usize>| {
            let end = a.end.min(b.end);
            a.start.max(b.start).min(end)..end
        };
        Self { x: common(&self.x, &other.x), y: common(&self.y, &other.y) }
    }
}

/// One plane of picture memory.
#[derive(Clone, Default)]
pub struct Ram {
    bits: usize,
    stride: usize,
    bytes: Vec<u8>,
    /// 1 for each byte whose value the host can rely on.
    known: Vec<u8>,
    /// Nothing has been written since the simulator was made.
    untouched: bool,
}

impl Ram {
    pub(crate) fn new(columns: usize, rows: usize, bits: usize, seed: u8) -> Self {
        let stride = (columns * bits).div_ceil(8);
        let (bytes, known) = (vec![0; stride * rows], vec![0; stride * rows]);
        let mut ram = Self { bits, stride, bytes, known, untouched: true };
        ram.lose(seed);
        ram
    }

    /// Bits for each pixel.
    pub fn bits(&self) -> usize {
        self.bits
    }

    /// The code of a pixel, unless it is outside RAM or the host cannot rely on it.
    pub fn code(&self, x: usize, y: usize) -> Option<u8> {
        let bit = x * self.bits;
        let index = self.index(bit / 8, y).filter(|index| self.known[*index] == 1)?;
        Some(self.bytes[index] << (bit % 8) >> (8 - self.bits))
    }

    pub(crate) fn extent(&self) -> Area {
        Area { x: 0..self.stride * 8 / self.bits, y: 0..self.bytes.len() / self.stride }
    }

    pub(crate) fn row(&self, y: usize) -> &[u8] {
        &self.bytes[y * self.stride..][..self.stride]
    }

    pub(crate) fn is_untouched(&self) -> bool {
        self.untouched
    }

    pub(crate) fn is_known(&self, area: &Area) -> bool {
        self.spans(area).all(|span| !self.known[span].contains(&0))
    }

    pub(crate) fn get(&self, x: usize, y: usize) -> Option<u8> {
        Some(self.bytes[self.index(x, y)?])
    }

    /// Stores a byte, unless its place is outside RAM.
    pub(crate) fn set(&mut self, x: usize, y: usize, byte: u8) -> bool {
        let Some(index) = self.index(x, y) else { return false };
        self.bytes[index] = byte;
        self.known[index] = 1;
        self.untouched = false;
        true
    }

    pub(crate) fn fill(&mut self, byte: impl Fn(usize, usize) -> u8) {
        for (y, row) in self.bytes.chunks_mut(self.stride).enumerate() {
            row.iter_mut().enumerate().for_each(|(x, place)| *place = byte(x, y));
        }
        self.known.fill(1);
        self.untouched = false;
    }

    /// Copies an area from a RAM of the same shape.
    pub(crate) fn copy_from(&mut self, other: &Self, area: &Area) {
        for span in other.spans(area) {
            self.bytes[span.clone()].copy_from_slice(&other.bytes[span.clone()]);
            self.known[span.clone()].copy_from_slice(&other.known[span]);
        }
        self.untouched &= other.untouched;
    }

    /// Keeps the bytes, but marks them as not to be relied on.
    pub(crate) fn mark_unknown(&mut self) {
        self.known.fill(0);
    }

    /// Fills it with noise, so that a driver that relies on it shows a wrong picture.
    pub(crate) fn lose(&mut self, seed: u8) {
        // A prime length keeps the pattern from lining up with the rows.
        let noise: [u8; 251] = std::array::from_fn(|index| {
            let mixed = (index as u32 + 251 * u32::from(seed) + 1).wrapping_mul(0x9E37_79B1);
            ((mixed ^ mixed >> 15).wrapping_mul(0x85EB_CA6B) >> 24) as u8
        });
        for chunk in self.bytes.chunks_mut(noise.len()) {
            chunk.copy_from_slice(&noise[..chunk.len()]);
        }
        self.mark_unknown();
    }

    fn index(&self, x: usize, y: usize) -> Option<usize> {
        let index = y * self.stride + x;
        if x < self.stride && index < self.bytes.len() { Some(index) } else { None }
    }

    /// The bytes that hold each row of an area that lies within RAM.
    fn spans(&self, area: &Area) -> impl Iterator<Item = Range<usize>> {
        let (first, end) = (area.x.start * self.bits / 8, (area.x.end * self.bits).div_ceil(8));
        area.y.clone().map(move |y| y * self.stride + first..y * self.stride + end)
    }
}

/// The addresses of a window along one axis, ends included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Axis {
    pub start: u16,
    pub end: u16,
    pub increments: bool,
}

impl Axis {
    /// Whether counting in its direction leads from its start to its end.
    pub fn is_coherent(self) -> bool {
        self.start == self.end || (self.start < self.end) == self.increments
    }

    fn holds(self, address: u16) -> bool {
        if self.increments {
            self.start <= address && address <= self.end
        } else {
            self.end <= address && address <= self.start
        }
    }

    fn length(self) -> usize {
        usize::from(self.start.abs_diff(self.end)) + 1
    }

    /// Moves a counter on, and tells whether it went back to the start.
    fn step(self, address: &mut u16) -> bool {
        let wraps = *address == self.end;
        *address = match (wraps, self.increments) {
            (true, _) => self.start,
            (false, true) => address.wrapping_add(1),
            (false, false) => address.wrapping_sub(1),
        };
        wraps
    }
}

/// Where bytes go: X counts bytes and Y rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Window {
    pub x: Axis,
    pub y: Axis,
    pub y_first: bool,
}

impl Window {
    /// An area, row by row. There is none for an empty one.
    pub fn over(area: &Area, bits: usize) -> Option<Self> {
        let axis = |start: usize, end: usize| {
            let (start, end) = (start.try_into().ok()?, end.checked_sub(1)?.try_into().ok()?);
            (start <= end).then_some(Axis { start, end, increments: true })
        };
        let x = axis(area.x.start * bits / 8, (area.x.end * bits).div_ceil(8))?;
        Some(Self { x, y: axis(area.y.start, area.y.end)?, y_first: false })
    }

    pub fn bytes(self) -> usize {
        self.x.length() * self.y.length()
    }

    pub fn holds(self, (x, y): (u16, u16)) -> bool {
        self.x.holds(x) && self.y.holds(y)
    }

    pub fn step(self, (x, y): &mut (u16, u16)) {
        let ((fast, along), (slow, across)) =
            if self.y_first { ((self.y, y), (self.x, x)) } else { ((self.x, x), (self.y, y)) };
        if fast.step(along) {
            slow.step(across);
        }
    }
}

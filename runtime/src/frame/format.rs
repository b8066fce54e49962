//! How a frame's pixels lie in its bytes.

/// Plane after plane, row after row in the order sent, with a byte's first pixel in its top bits.
///
/// Where it can be, this is the full mode's wire format, so that a plane goes out in one write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    pub width: u16,
    pub height: u16,
    /// Pixels in a stored row, padding included.
    pub columns: u16,
    /// Padding before the first pixel of a row.
    pub indent: u8,
    /// Whether stored columns and rows run against the picture's.
    pub flip_x: bool,
    pub flip_y: bool,
    /// 1 or 2. With two, each holds one bit of a pixel's value, the low bit first.
    pub planes: u8,
    /// 1, 2 or 4, for each pixel in a plane.
    pub bits: u8,
    /// The value of white.
    pub white: u8,
}

/// A rectangle of stored pixels, ends included.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Area {
    pub left: usize,
    pub right: usize,
    pub top: usize,
    pub bottom: usize,
}

impl Area {
    /// The smallest area that holds both.
    pub(crate) fn union(self, other: Option<Self>) -> Self {
        let other = other.unwrap_or(self);
        Self {
            left: self.left.min(other.left),
            right: self.right.max(other.right),
            top: self.top.min(other.top),
            bottom: self.bottom.max(other.bottom),
        }
    }
}

impl Format {
    #[inline]
    pub const fn row_bytes(&self) -> usize {
        (self.columns as usize * self.bits as usize).div_ceil(8)
    }

    #[inline]
    pub const fn plane_bytes(&self) -> usize {
        self.row_bytes() * self.height as usize
    }

    #[inline]
    pub const fn plane_start(&self, plane: u8) -> usize {
        if self.planes > 1 && plane > 0 { self.plane_bytes() } else { 0 }
    }

    pub const fn frame_bytes(&self) -> usize {
        self.plane_bytes() * self.planes as usize
    }

    /// Whether speed is worth more code on this frame.
    #[inline]
    pub const fn is_large(&self) -> bool {
        self.frame_bytes() > 8_192
    }

    pub const fn whole(&self) -> Area {
        Area { left: 0, right: self.columns as usize - 1, top: 0, bottom: self.height as usize - 1 }
    }

    /// A byte of a plane whose pixels all have this value.
    pub const fn pattern(&self, plane: u8, value: u8) -> u8 {
        let most = (1 << self.bits) - 1;
        let spread = match self.bits {
            1 => 0xFF,
            2 => 0x55,
            _ => 0x11,
        };
        (value >> plane & most) * spread
    }

    /// The bytes from a row on, in the first plane of some rows and in the last.
    #[inline]
    pub fn rows_from<'a>(&self, bytes: &'a [u8], plane_bytes: usize, row: usize) -> [&'a [u8]; 2] {
        let (first, last) = (row * self.row_bytes(), usize::from(self.planes - 1) * plane_bytes);
        [bytes.get(first..).unwrap_or_default(), bytes.get(first + last..).unwrap_or_default()]
    }

    /// The byte of a row that holds a column, and that column's lowest bit there.
    pub const fn locate(&self, column: usize) -> (usize, u8) {
        let bit = column * self.bits as usize;
        (bit / 8, 8 - self.bits - (bit % 8) as u8)
    }

    /// The stored column and row of a pixel of the unturned picture.
    pub const fn place(&self, x: usize, y: usize) -> (usize, usize) {
        let column = if self.flip_x { self.width as usize - 1 - x } else { x };
        (self.indent as usize + column, if self.flip_y { self.height as usize - 1 - y } else { y })
    }

    /// Sets a pixel of some rows, whose planes lie `plane_bytes` apart.
    #[inline]
    pub fn put(
        &self,
        bytes: &mut [u8],
        plane_bytes: usize,
        (column, row): (usize, usize),
        value: u8,
    ) {
        let (byte, shift) = self.locate(column);
        let mask = ((1 << self.bits) - 1) << shift;
        let mut index = row * self.row_bytes() + byte;
        for plane in 0..self.planes {
            if let Some(byte) = bytes.get_mut(index) {
                *byte = *byte & !mask | (value >> plane) << shift & mask;
            }
            index += plane_bytes;
        }
    }

    /// The value of a pixel of a whole frame, whose bytes come from `byte_at`.
    pub fn get(&self, (column, row): (usize, usize), mut byte_at: impl FnMut(usize) -> u8) -> u8 {
        let (byte, shift) = self.locate(column);
        let index = row * self.row_bytes() + byte;
        let mut part = |index: usize| byte_at(index) >> shift & ((1 << self.bits) - 1);
        if self.planes == 1 {
            part(index)
        } else {
            part(index) | part(index + self.plane_bytes()) << 1
        }
    }
}

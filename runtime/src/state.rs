//! What the driver remembers between updates, and its stored form.

use crate::frame::Area;

/// What is known to be on the glass and in the chip's RAM.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
// Laid out so that a copy takes a few aligned stores. `memmove` is 1,300 bytes on a Cortex-M0.
#[repr(C, align(4))]
pub struct PanelState {
    /// Covers every pixel whose ink the partial mode lacks. It holds only while `ram_layout` does.
    pub coloured: CompactArea,
    /// Fast and partial refreshes since the last full one.
    pub partials: u16,
    /// The glass shows the frame that the driver was last given.
    pub knows_picture: bool,
    /// Which list of an `alternate` step comes next.
    pub is_odd_refresh: bool,
    /// Identifies the planes and codes in which the chip's RAM holds that frame. 0 if it does not.
    pub ram_layout: u8,
}

impl PanelState {
    /// An assignment, field by field. A whole one becomes a call of `memmove` in a future.
    pub fn assign(&mut self, other: &Self) {
        (self.coloured.rows, self.coloured.columns) = (other.coloured.rows, other.coloured.columns);
        (self.partials, self.knows_picture) = (other.partials, other.knows_picture);
        (self.is_odd_refresh, self.ram_layout) = (other.is_odd_refresh, other.ram_layout);
    }
}

/// An area in six bytes. Its columns are in eights, and saturate, which can only make it larger.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct CompactArea {
    columns: [u8; 2],
    /// The first row, and the one after the last.
    rows: [u16; 2],
}

impl CompactArea {
    pub fn covering(area: Area) -> Self {
        let columns = [area.left, area.right].map(|x| u8::try_from(x / 8).unwrap_or(u8::MAX));
        Self { columns, rows: [area.top as u16, area.bottom as u16 + 1] }
    }

    pub fn overlaps(self, area: Area) -> bool {
        let (Self { columns: [left, right], rows: [top, end] }, other) =
            (self, Self::covering(area));
        let [other_left, other_right] = other.columns;
        left <= other_right
            && other_left <= right
            && usize::from(top) <= area.bottom
            && area.top < end.into()
    }
}

/// What a driver knows of its panel, as plain bytes, to keep across the MCU's deep sleep.
///
/// Any bytes are safe to resume from. Those that this panel's driver did not write, such as RAM
/// after a cold boot, fail a 24-bit check and lead to a full refresh.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct State([u8; State::SIZE]);

impl State {
    /// How many bytes it takes.
    pub const SIZE: usize = 14;
    const VERSION: u8 = 1;

    /// Takes back what [`Self::to_bytes`] gave.
    pub const fn from_bytes(bytes: [u8; Self::SIZE]) -> Self {
        Self(bytes)
    }

    /// The bytes to store.
    pub const fn to_bytes(self) -> [u8; Self::SIZE] {
        self.0
    }

    pub(crate) fn save(state: PanelState, panel: u32) -> Self {
        let PanelState {
            knows_picture,
            is_odd_refresh,
            ram_layout,
            partials,
            coloured: CompactArea { columns: [left, right], rows },
        } = state;
        let flags = u8::from(knows_picture) | u8::from(is_odd_refresh) << 1;
        let ([c0, c1], [[t0, t1], [e0, e1]]) = (partials.to_le_bytes(), rows.map(u16::to_le_bytes));
        let body = [Self::VERSION, flags, ram_layout, c0, c1, left, right, t0, t1, e0, e1];
        // FNV-1a, started from the panel's own number.
        let hash = body
            .iter()
            .fold(panel, |hash, byte| (hash ^ u32::from(*byte)).wrapping_mul(0x0100_0193));
        let [_, h0, h1, h2] = hash.to_le_bytes();
        Self([Self::VERSION, flags, ram_layout, c0, c1, left, right, t0, t1, e0, e1, h0, h1, h2])
    }

    pub(crate) fn restore(self, panel: u32) -> PanelState {
        let [_, flags, ram_layout, c0, c1, left, right, t0, t1, e0, e1, ..] = self.0;
        let state = PanelState {
            knows_picture: flags & 1 != 0,
            is_odd_refresh: flags & 2 != 0,
            ram_layout,
            partials: u16::from_le_bytes([c0, c1]),
            coloured: CompactArea {
                columns: [left, right],
                rows: [[t0, t1], [e0, e1]].map(u16::from_le_bytes),
            },
        };
        if Self::save(state, panel) == self { state } else { PanelState::default() }
    }
}

//! The instruction set. Committed drivers hold these bytes, so no meaning here may change.
//!
//! A first byte below 0x80 is a write: 0 is followed by an opcode, and n by n bytes of data. Any
//! other is followed by a little-endian operand of three bytes, which some instructions take as
//! separate values. Those from [`SECTION`] on need the extended interpreter.

/// The longest data in one instruction.
pub const MOST_DATA: usize = 0x7F;
/// The longest data in one [`WINDOW_DATA`].
pub const MOST_WINDOW_DATA: usize = 32;

/// Sets reset low, and pauses for the operand in microseconds.
pub const RESET_LOW: u8 = 0x80;
/// The same, setting it high.
pub const RESET_HIGH: u8 = 0x81;
/// Pauses for the operand in microseconds.
pub const DELAY: u8 = 0x82;
/// `[plane, 0, 0]`: sends that stored plane of the new picture, whole and as it is.
pub const PLANE: u8 = 0x83;
/// Sends the firmware's own settings.
pub const SETTINGS: u8 = 0x84;
/// `[chips, 0, 0]`: lowers those of two chip selects that have their bit set, and raises the rest.
pub const SELECT: u8 = 0x85;
/// Operands of [`SELECT`].
pub const FIRST_CHIP: u8 = 0b01;
pub const BOTH_CHIPS: u8 = 0b11;
/// `[last_opcode, deadline in ticks (16 bits)]`, with [`wait`] flags in the first byte's low bits.
pub const WAIT: u8 = 0x90;
/// Milliseconds in a tick.
pub const TICK_MS: u32 = 10;

/// Flags of [`WAIT`].
pub mod wait {
    /// Waits for BUSY to be high, not low.
    pub const HIGH: u8 = 1;
    /// Waits on a refresh.
    pub const REFRESH: u8 = 2;
    /// If this runs out, BUSY has not been seen to move.
    pub const FIRST_MOVE: u8 = 4;
    /// No command has been sent since the reset.
    pub const AFTER_RESET: u8 = 8;
    /// The two that mark a wait for BUSY to assert as a refresh starts.
    pub const REFRESH_START: u8 = REFRESH | FIRST_MOVE;
}

/// Plus the bit number of a [`flag`]. Unless that is set, skips as many bytes as the operand.
pub const SECTION: u8 = 0xA0;
/// Skips as many bytes as the operand.
pub const SKIP: u8 = 0xB0;
/// `[opcode, 0, 0]`: the wait that follows sends that opcode with each look.
pub const POLL: u8 = 0xB1;
/// `[opcode, pause in ms (16 bits)]`: reads the first byte of the reply, after that pause.
pub const READ: u8 = 0xB2;
/// `[least, most, flip]`: sets [`flag::MATCHED`] to whether `reading ^ flip` is in that range.
pub const CASE: u8 = 0xB3;
/// Fails, since no case matched.
pub const NO_CASE: u8 = 0xB4;
/// `[length, patches, is_clamped]`: sends the bytes that follow, changed by the patches after them.
///
/// With `is_clamped`, a first and a last column of 16 bits each come before the bytes. The patches
/// then read the window's part within those, or else their nearest eight columns.
///
/// A patch is six bytes: the index of a byte, the mask of its bits, a shift, a [`variable`], and a
/// 16-bit offset. The bits become `(offset ± variable) << 8 >> shift`.
pub const WINDOW_DATA: u8 = 0xB5;
/// `[is_windowed, 0, 0]`: narrows the window to its first row, or else to the panel's.
pub const FIRST_ROW: u8 = 0xB6;
/// Moves on a row and goes back by as many bytes as the operand, unless that row was the last.
pub const NEXT_ROW: u8 = 0xB7;
/// `[flags, bits, plane]`: sends pixels, with [`pixels`] flags and so many bits each on the wire.
///
/// Twelve bytes follow: the first and last column as 16 bits each, and a 64-bit mapping. That has a
/// nibble for each stored value; or, with [`pixels::BYTEWISE`], a byte to AND and then one to XOR
/// with each byte of that stored plane.
pub const PIXELS: u8 = 0xB8;

/// What [`SECTION`] can test, as bit numbers.
pub mod flag {
    pub const WAKE: u8 = 0;
    pub const RESTORE: u8 = 1;
    pub const UPDATE: u8 = 2;
    pub const SYNC: u8 = 3;
    pub const SLEEP: u8 = 4;
    pub const EVEN: u8 = 5;
    pub const MATCHED: u8 = 6;
}

/// What a patch can read: the window's stored pixels, ends included, and its size.
pub mod variable {
    pub const LEFT: u8 = 0;
    pub const RIGHT: u8 = 1;
    pub const TOP: u8 = 2;
    pub const BOTTOM: u8 = 3;
    pub const WIDTH: u8 = 4;
    pub const HEIGHT: u8 = 5;
    /// Added to one of the others.
    pub const NEGATED: u8 = 8;
}

/// Flags of [`PIXELS`].
pub mod pixels {
    /// Only the window, not the whole panel.
    pub const WINDOWED: u8 = 1;
    /// The picture on the glass, not the new one.
    pub const OLD: u8 = 2;
    pub const INTERLEAVED: u8 = 4;
    pub const BYTEWISE: u8 = 8;
}

/// What a mode's programs can need, as bits. A driver links the code for only those that it sets.
pub mod uses {
    /// Tests [`flag::EVEN`](super::flag::EVEN).
    pub const ALTERNATE: u16 = 1 << 0;
    pub const POLL: u16 = 1 << 1;
    /// With `CASE` and `NO_CASE`.
    pub const READ: u16 = 1 << 2;
    /// `FIRST_ROW` and `NEXT_ROW`.
    pub const ROWS: u16 = 1 << 3;
    pub const WINDOW_DATA: u16 = 1 << 4;
    /// A patch that reads the window's width or height.
    pub const SIZES: u16 = 1 << 5;
    /// A patch that negates its variable.
    pub const NEGATED: u16 = 1 << 6;
    /// A patch whose offset is not 0.
    pub const OFFSETS: u16 = 1 << 7;
    pub const PIXELS: u16 = 1 << 8;
    /// Bytewise pixels that are not sent as they are stored.
    pub const MAPPED: u16 = 1 << 9;
    /// Pixels that are not bytewise.
    pub const CONVERTED: u16 = 1 << 10;
    pub const INTERLEAVED: u16 = 1 << 11;
    /// Pixels of only some columns.
    pub const COLUMNS: u16 = 1 << 12;
    /// Window data that is clamped to some columns.
    pub const CLAMPED: u16 = 1 << 13;
    pub const ALL: u16 = u16::MAX;
}

/// A driver holds each program in eight variants, whose index is a sum of these. One is linked.
pub mod variant {
    pub const NO_BUSY: usize = 1;
    pub const NO_RESET: usize = 2;
    pub const SETTINGS: usize = 4;
    pub const COUNT: usize = 8;
}

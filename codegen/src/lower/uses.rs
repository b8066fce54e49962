//! Which parts of the interpreter a program needs, read from its bytes.

use inkspec_runtime::__private::isa::{self, flag, pixels, uses, variable};

/// The bits of [`uses`] that a program needs.
pub fn of(mut code: &[u8]) -> u16 {
    let mut found = 0;
    while let Some(&first) = code.first() {
        let (length, bits) = match first {
            0 => (2, 0),
            _ if usize::from(first) <= isa::MOST_DATA => (1 + usize::from(first), 0),
            _ if first == isa::SECTION + flag::EVEN => (4, uses::ALTERNATE),
            isa::POLL => (4, uses::POLL),
            isa::READ | isa::CASE | isa::NO_CASE => (4, uses::READ),
            isa::FIRST_ROW | isa::NEXT_ROW => (4, uses::ROWS),
            isa::WINDOW_DATA => {
                let is_clamped = code[3] != 0;
                let start = if is_clamped { 8 } else { 4 } + usize::from(code[1]);
                let end = start + 6 * usize::from(code[2]);
                let patches = code[start..end].chunks(6);
                let own = uses::WINDOW_DATA | when(is_clamped, uses::CLAMPED);
                (end, patches.fold(own, |bits, patch| bits | of_patch(patch)))
            }
            isa::PIXELS => (16, of_pixels(code[1], &code[4..16])),
            _ => (4, 0),
        };
        (found, code) = (found | bits, &code[length..]);
    }
    found
}

fn of_patch(patch: &[u8]) -> u16 {
    let (which, offset) = (patch[3], &patch[4..]);
    when(which & !variable::NEGATED >= variable::WIDTH, uses::SIZES)
        | when(which & variable::NEGATED != 0, uses::NEGATED)
        | when(offset != [0, 0], uses::OFFSETS)
}

fn of_pixels(flags: u8, details: &[u8]) -> u16 {
    let (columns, mapping) = details.split_at(4);
    let is_bytewise = flags & pixels::BYTEWISE != 0;
    uses::PIXELS
        | when(is_bytewise && mapping[..2] != [0xFF, 0], uses::MAPPED)
        | when(!is_bytewise, uses::CONVERTED)
        | when(flags & pixels::INTERLEAVED != 0, uses::INTERLEAVED)
        | when(columns != [0, 0, 0xFF, 0xFF], uses::COLUMNS)
}

fn when(holds: bool, bit: u16) -> u16 {
    if holds { bit } else { 0 }
}

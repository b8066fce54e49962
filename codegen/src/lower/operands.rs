//! The instructions that carry more than three bytes: pixels, and data that follows the window.

use inkspec_runtime::__private::isa::{self, pixels, variable};

use super::frame::FrameLayout;
use crate::model::{Panel, Plane, Transfer, WindowTerm, WindowVariable};

/// The instruction that sends a plane, given the flags for its picture and its window.
pub fn plane(plane: &Plane, frame: &FrameLayout, mut flags: u8) -> Vec<u8> {
    flags |= if plane.interleave { pixels::INTERLEAVED } else { 0 };
    let (stored, mapping) = match frame.bytewise(plane) {
        Some((stored, 0xFF, 0)) if flags == 0 && plane.columns.is_none() => {
            return vec![isa::PLANE, stored, 0, 0];
        }
        Some((stored, and, xor)) => {
            flags |= pixels::BYTEWISE;
            (stored, u64::from(and) | u64::from(xor) << 8)
        }
        None => {
            let nibbles =
                frame.values.iter().map(|(ink, value)| u64::from(plane.code(*ink)) << (4 * value));
            (0, nibbles.sum())
        }
    };
    let (first, last) = plane.columns.clone().map_or((0, u16::MAX), |columns| columns.into_inner());
    [
        &[isa::PIXELS, flags, plane.bits, stored][..],
        &first.to_le_bytes(),
        &last.to_le_bytes(),
        &mapping.to_le_bytes(),
    ]
    .concat()
}

/// The instructions that send a command's data with the window worked in.
pub fn window_data(transfer: &Transfer, panel: &Panel) -> Vec<u8> {
    // A byte has at most eight patches, and an instruction counts its patches in one byte.
    const CHUNK: usize = isa::MOST_WINDOW_DATA - 1;
    let mut code = Vec::new();
    for (number, data) in transfer.data.chunks(CHUNK).enumerate() {
        let mut patches = Vec::new();
        for field in &transfer.window_fields {
            let (which, offset) = in_stored_pixels(field.term, panel);
            let [low, high] = offset.to_le_bytes();
            for piece in field.pieces.iter().filter(|piece| piece.byte / CHUNK == number) {
                let shift = (8 + field.term.shift + piece.field_bit - piece.byte_bit).min(31);
                let (index, mask) = (piece.byte % CHUNK, piece.mask());
                // No window changes some bits, such as the high byte of a row on a small panel.
                let changes =
                    |sum: u16| ((u32::from(sum) << 8 >> shift) as u8 ^ data[index]) & mask != 0;
                if possible_sums(which, offset, panel).any(changes) {
                    patches.push([index as u8, mask, shift, which, low, high]);
                }
            }
        }
        let is_clamped = transfer.columns.is_some();
        code.extend([isa::WINDOW_DATA, data.len() as u8, patches.len() as u8, is_clamped.into()]);
        let ends = transfer.columns.iter().flat_map(|columns| [columns.start(), columns.end()]);
        code.extend(ends.flat_map(|end| (end - panel.whole_window().x_start).to_le_bytes()));
        code.extend(data.iter().chain(patches.as_flattened()));
    }
    code
}

/// Every value that a patch's variable and offset can add up to.
fn possible_sums(which: u8, offset: u16, panel: &Panel) -> impl Iterator<Item = u16> {
    let values = match which & !variable::NEGATED {
        variable::LEFT | variable::RIGHT => 0..=panel.ram_width - 1,
        variable::TOP | variable::BOTTOM => 0..=panel.height - 1,
        variable::WIDTH => 1..=panel.ram_width,
        _ => 1..=panel.height,
    };
    values.map(move |value| match which & variable::NEGATED {
        0 => offset.wrapping_add(value),
        _ => offset.wrapping_sub(value),
    })
}

/// Restates a term over RAM coordinates as one over the frame's, where the runtime works.
fn in_stored_pixels(term: WindowTerm, panel: &Panel) -> (u8, u16) {
    let whole = panel.whole_window();
    let (which, origin, runs_back) = match term.variable {
        WindowVariable::XStart => (variable::LEFT, whole.x_start, false),
        WindowVariable::XEnd => (variable::RIGHT, whole.x_start, false),
        WindowVariable::YStart => (variable::TOP, whole.y_start, panel.y_decrement),
        WindowVariable::YEnd => (variable::BOTTOM, whole.y_start, panel.y_decrement),
        WindowVariable::Width => (variable::WIDTH, 0, false),
        WindowVariable::Height => (variable::HEIGHT, 0, false),
    };
    let origin = if term.negated { origin.wrapping_neg() } else { origin };
    let sign = if term.negated != runs_back { variable::NEGATED } else { 0 };
    (which | sign, origin.wrapping_add_signed(term.offset))
}

//! Working the window into a command's data.

use crate::frame::Area;
use crate::isa::{uses, variable};

/// The bytes of one patch of [`WINDOW_DATA`](crate::isa::WINDOW_DATA).
pub const PATCH: usize = 6;

/// The window's part within a first and a last column. It is never empty, since no chip takes that.
#[inline]
pub fn clamp(window: Area, &[l0, l1, r0, r1]: &[u8; 4]) -> Area {
    let [first, last] = [[l0, l1], [r0, r1]].map(|bytes| usize::from(u16::from_le_bytes(bytes)));
    let left = window.left.max(first).min(last & !7);
    Area { left, right: window.right.min(last).max(left | 7), ..window }
}

/// Fills `patched` with `data`, changed by the patches.
#[inline(always)]
pub fn patch(uses: u16, patched: &mut [u8], data: &[u8], patches: &[u8], window: &Area) {
    // A byte at a time, since a plain copy would link `memcpy`, which is larger than all of this.
    for (at, (target, byte)) in patched.iter_mut().zip(data).enumerate() {
        let (mut byte, mut rest) = (*byte, patches);
        while let Some((&[index, mask, shift, which, low, high], others)) = rest.split_first_chunk()
        {
            if usize::from(index) == at {
                let offset =
                    if uses & uses::OFFSETS != 0 { u16::from_le_bytes([low, high]) } else { 0 };
                let sum = u32::from(value(uses, which, window).wrapping_add(offset));
                byte ^= (byte ^ (sum << 8).wrapping_shr(shift.into()) as u8) & mask;
            }
            rest = others;
        }
        *target = byte;
    }
}

#[inline]
fn value(uses: u16, which: u8, &Area { left, right, top, bottom }: &Area) -> u16 {
    let value = match which & !variable::NEGATED {
        variable::WIDTH if uses & uses::SIZES != 0 => right - left + 1,
        variable::HEIGHT if uses & uses::SIZES != 0 => bottom - top + 1,
        _ => [left, right, top, bottom].get(usize::from(which % 4)).copied().unwrap_or(0),
    } as u16;
    if uses & uses::NEGATED != 0 && which & variable::NEGATED != 0 {
        value.wrapping_neg()
    } else {
        value
    }
}

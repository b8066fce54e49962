//! Working the window into a command's data.

use super::isa::{uses, variable};
use super::needs::Needs;
use crate::frame::Area;

/// The bytes of one patch of [`WINDOW_DATA`](super::isa::WINDOW_DATA).
pub const PATCH: usize = 6;

/// The window's part within a first and a last column. It is never empty, since no chip takes that.
#[inline(always)]
pub fn clamp(window: Area, &[l0, l1, r0, r1]: &[u8; 4]) -> Area {
    let [first, last] = [[l0, l1], [r0, r1]].map(|bytes| usize::from(u16::from_le_bytes(bytes)));
    let left = window.left.max(first).min(last & !7);
    Area { left, right: window.right.min(last).max(left | 7), ..window }
}

/// Fills `patched` with `data`, changed by the patches.
#[inline(always)]
pub fn patch<N: Needs>(patched: &mut [u8], data: &[u8], patches: &[u8], window: &Area) {
    // A byte at a time, since a plain copy would link `memcpy`, which is larger than all of this.
    for (at, (target, byte)) in patched.iter_mut().zip(data).enumerate() {
        let (mut byte, mut rest) = (*byte, patches);
        while let Some((&[index, mask, shift, which, low, high], others)) = rest.split_first_chunk()
        {
            if usize::from(index) == at {
                let offset =
                    if N::has(uses::OFFSETS) { u16::from_le_bytes([low, high]) } else { 0 };
                let sum = u32::from(value::<N>(which, window).wrapping_add(offset));
                byte ^= (byte ^ (sum << 8).wrapping_shr(shift.into()) as u8) & mask;
            }
            rest = others;
        }
        *target = byte;
    }
}

#[inline(always)]
fn value<N: Needs>(which: u8, &Area { left, right, top, bottom }: &Area) -> u16 {
    let value = match which & !variable::NEGATED {
        variable::WIDTH if N::has(uses::SIZES) => right - left + 1,
        variable::HEIGHT if N::has(uses::SIZES) => bottom - top + 1,
        _ => [left, right, top, bottom].get(usize::from(which % 4)).copied().unwrap_or(0),
    } as u16;
    if N::has(uses::NEGATED) && which & variable::NEGATED != 0 {
        value.wrapping_neg()
    } else {
        value
    }
}

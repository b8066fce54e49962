//! Knowing the picture on the glass by its checksum.

use core::num::NonZeroU32;

use crate::last_update::LastUpdate;
use crate::outcome::Outcome;
use crate::program::PixelSource;

/// Whether the source's old picture is known not to be the one on the glass.
pub fn is_old_wrong(last: Option<&LastUpdate>, source: &mut impl PixelSource) -> bool {
    let shown = last.and_then(|last| last.picture);
    shown.is_some_and(|shown| shown != checksum(true, source))
}

/// Records an update that is about to run. If it fails, the driver trusts no picture anyway.
pub fn record(last: Option<&mut LastUpdate>, outcome: Outcome, source: &mut impl PixelSource) {
    if let Some(last) = last {
        last.outcome = Some(outcome);
        if outcome != Outcome::Unchanged {
            last.picture = Some(checksum(false, source));
        }
    }
}

/// FNV-1a of a frame's bytes, with 1 for 0. Saved state holds it, so it never changes.
fn checksum(old: bool, source: &mut impl PixelSource) -> NonZeroU32 {
    let (planes, plane_bytes) = (source.format().planes, source.format().plane_bytes());
    let (mut hash, mut offset, mut end) = (0x811C_9DC5_u32, 0, 0);
    for _ in 0..planes {
        end += plane_bytes;
        while offset < end {
            let run = source.bytes(old, offset);
            let run = run.get(..end - offset).unwrap_or(run);
            for byte in run {
                hash = (hash ^ u32::from(*byte)).wrapping_mul(0x0100_0193);
            }
            offset += run.len().max(1);
        }
    }
    NonZeroU32::new(hash).unwrap_or(NonZeroU32::MIN)
}

//! Looking for inks that a mode cannot show.

use crate::frame::Area;
use crate::generated::ModeSpec;
use crate::program::PixelSource;

/// Covers the bytes of an area that have a pixel whose ink the mode lacks.
#[inline(always)]
pub fn colour_within(
    area: Area,
    mode: &ModeSpec,
    old: bool,
    source: &mut impl PixelSource,
) -> Option<Area> {
    if mode.lacks == 0 { None } else { find_values(area, mode.lacks, old, source) }
}

fn find_values(area: Area, values: u16, old: bool, source: &mut impl PixelSource) -> Option<Area> {
    let format = *source.format();
    // Padding is never shown, whatever it holds.
    let first = usize::from(format.indent);
    let (left, right) =
        (area.left.max(first), area.right.min(first + usize::from(format.width) - 1));
    let mut found = None;
    for row in area.top..area.bottom + 1 {
        format.find_values(&mut found, (row, source.row(old, row)), (left, right), values);
    }
    found
}

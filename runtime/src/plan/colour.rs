//! Looking for inks that a mode cannot show.

use crate::frame::Area;
use crate::program::{ModeSpec, Source};

/// Covers the pixels of an area whose ink the mode lacks.
#[inline(always)]
pub fn colour_within(
    area: Area,
    mode: &ModeSpec,
    old: bool,
    source: &mut impl Source,
) -> Option<Area> {
    if mode.lacks == 0 { None } else { find_values(area, mode.lacks, old, source) }
}

fn find_values(area: Area, values: u16, old: bool, source: &mut impl Source) -> Option<Area> {
    let format = *source.format();
    let first = u16::from(format.indent);
    let mut found = None;
    for row in area.top..area.bottom + 1 {
        for column in area.left.max(first)..(area.right + 1).min(first + format.width) {
            if values >> source.value(old, column, row) & 1 != 0 {
                found =
                    Some(Area { left: column, right: column, top: row, bottom: row }.union(found));
            }
        }
    }
    found
}

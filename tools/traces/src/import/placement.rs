//! The search for picture A in RAM.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use inkspec_codegen::model::{Ink, Panel};
use inkspec_sim::history::{ChipState, Ram};

use super::codes::{self, Codes};
use crate::pictures::{is_in_patch_b, picture_a};

/// The furthest that any known glass is from the first source.
const MOST_X_OFFSET: usize = 16;
/// Some vendors start the row counter a row or two out, which rolls the picture.
const ROLLS: [isize; 5] = [0, 1, -1, 2, -2];

#[derive(Clone, Copy, Default)]
pub struct Placement {
    pub x_offset: usize,
    pub y_offset: usize,
    pub mirror_x: bool,
    pub mirror_y: bool,
    pub roll: isize,
}

impl Placement {
    /// The codes that lie under the first chip's glass, the commonest first.
    pub fn census(self, panel: &Panel, chip: &ChipState) -> Vec<usize> {
        let mut counts = vec![0_usize; chip.inks.len()];
        for y in self.y_offset..self.y_offset + usize::from(panel.height) {
            for x in self.x_offset..self.x_offset + panel.chip_width() {
                let code = codes::joined(chip, chip.rams[0].code(x, y), chip.rams[1].code(x, y));
                if let Some(count) = code.and_then(|code| counts.get_mut(code)) {
                    *count += 1;
                }
            }
        }
        let mut codes: Vec<usize> = (0..counts.len()).filter(|code| counts[*code] > 0).collect();
        codes.sort_by_key(|code| Reverse(counts[*code]));
        codes
    }
}

/// Every way that the glass might lie over RAM, the plainest first.
pub fn placements(panel: &Panel) -> impl Iterator<Item = Placement> {
    let y_offset = panel.y_offset.into();
    let shifts = ROLLS
        .into_iter()
        .flat_map(|roll| (0..=MOST_X_OFFSET).map(move |x_offset| (roll, x_offset)));
    shifts.flat_map(move |(roll, x_offset)| {
        (0..4).map(move |flips| Placement {
            x_offset,
            y_offset,
            mirror_x: flips & 2 != 0,
            mirror_y: flips & 1 != 0,
            roll,
        })
    })
}

/// The codes of picture A at a placement, if together the RAMs tell all its inks apart.
pub fn picture_codes(
    panel: &Panel,
    inks: &[Ink],
    chip: &ChipState,
    at: Placement,
    written: [bool; 2],
) -> Option<Codes> {
    let [first, second] = [0, 1]
        .map(|ram| written[ram].then(|| plane_codes(panel, inks, &chip.rams[ram], at)).flatten());
    let code = |ink: &Ink| {
        let [first, second] =
            [&first, &second].map(|plane| plane.and_then(|codes| codes[*ink as usize]));
        Some((*ink, codes::joined(chip, first, second)?))
    };
    let codes: Codes = inks.iter().map(code).collect::<Option<_>>()?;
    (codes.values().collect::<BTreeSet<_>>().len() == inks.len()).then_some(codes)
}

/// Each ink's code, if RAM has the same one wherever picture A has that ink.
fn plane_codes(panel: &Panel, inks: &[Ink], ram: &Ram, at: Placement) -> Option<[Option<u8>; 16]> {
    let (width, height) = (u32::from(panel.width), u32::from(panel.height));
    let picture = picture_a(width, height, inks);
    let flip =
        |is_flipped: bool, at: u32, size: u32| if is_flipped { size - 1 - at } else { at } as usize;
    let margin = at.roll.unsigned_abs() as u32;
    let mut codes = [None; 16];
    // The top rows hold every ink, and the diagonal fixes the place. The last ones show the height.
    for y in (margin..height.saturating_sub(margin)).filter(|y| *y < 72 || *y + 8 > height) {
        let row = (flip(at.mirror_y, y, height) + at.y_offset).checked_add_signed(at.roll)?;
        for x in (0..width).filter(|x| !is_in_patch_b(*x, y)) {
            let code = ram.code(flip(at.mirror_x, x, width) + at.x_offset, row)?;
            if *codes[picture(x, y) as usize].get_or_insert(code) != code {
                return None;
            }
        }
    }
    Some(codes)
}

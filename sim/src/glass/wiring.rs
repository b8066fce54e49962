//! Which pixel of the glass each cell of one chip's RAM drives.

use inkspec_codegen::model::Panel;

use super::{Drive, Response};
use crate::device::{Area, Ram};
use crate::misuse::Log;
use crate::{MisuseKind, Picture};

pub(crate) struct Wiring {
    /// The part of RAM that is scanned and reaches the glass.
    pub shown: Area,
    /// The glass column of each column of that area.
    columns: Vec<usize>,
    /// The glass row of each of its rows.
    rows: Vec<usize>,
}

impl Wiring {
    pub fn new(panel: &Panel, chip: usize, drive: &Drive) -> Self {
        let (width, height) = (usize::from(panel.width), usize::from(panel.height));
        let half = panel.chips.get(chip);
        let first = half.map_or(0, |half| usize::from(*half.columns.start()));
        let sources = half.map_or(width, |half| half.columns.len());
        let x_offset = usize::from(drive.x_offset.unwrap_or(panel.x_offset));
        let y_offset = usize::from(panel.y_offset);
        let wired = Area { x: x_offset..x_offset + sources, y: y_offset..y_offset + height };
        let shown = drive.area.within(&wired);

        let flip = |flipped: bool, at: usize, size: usize| if flipped { size - 1 - at } else { at };
        let flips_x = drive.reverses_sources
            ^ panel.glass.reverse_sources
            ^ half.is_some_and(|half| half.mirror_x);
        let flips_y = drive.reverses_gates
            ^ panel.glass.reverse_gates
            ^ half.is_some_and(|half| half.mirror_y)
            ^ panel.mirror_y;
        let interleaves = half.is_some_and(|half| half.interleave);
        let column =
            |x: usize| flip(panel.mirror_x, first + flip(flips_x, x - x_offset, sources), width);
        let row = |y: usize| {
            let gate = y - y_offset;
            flip(
                flips_y,
                if interleaves { flip(gate % 2 == 1, gate / 2, height) } else { gate },
                height,
            )
        };
        Self {
            columns: shown.x.clone().map(column).collect(),
            rows: shown.y.clone().map(row).collect(),
            shown,
        }
    }

    /// Gives each pixel the ink of its code.
    pub fn paint(
        &self,
        rams: &[Ram; 2],
        response: &Response,
        picture: &mut Picture,
        log: &mut Log,
    ) {
        let (bits, inks) = (rams[0].bits(), response.inks());
        let (columns, start) = (self.columns.as_slice(), self.shown.x.start);
        let mut undriven = None;
        for (y, glass_y) in self.shown.y.clone().zip(&self.rows) {
            let (first, second, glass) =
                (rams[0].row(y), rams[1].row(y), picture.row_mut(*glass_y));
            // An iterator here makes a refresh several times slower in a user's debug build.
            let mut x = start;
            while x < self.shown.x.end {
                let own = first[x * bits / 8] << (x * bits % 8) >> (8 - bits);
                let other = second[x / 8] << (x % 8) >> 7;
                match inks[(other << bits | own) as usize] {
                    Some(ink) => glass[columns[x - start]] = ink,
                    None => undriven = Some(own),
                }
                x += 1;
            }
        }
        if let Some(code) = undriven.filter(|_| response.is_packed()) {
            log.report(MisuseKind::Unspecified, format!("the glass has no ink for code {code}"));
        }
    }
}

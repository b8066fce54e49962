//! Which pixel of the glass each cell of one chip's RAM drives.

use inkspec_codegen::model::{Panel, Scan};

use super::{Drive, Response};
use crate::misuse::MisuseLog;
use crate::ram::{Area, Ram};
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
        let (sent, wired) = (drive.scan, panel.glass.scan.unwrap_or(drive.scan));
        // The RAM column and row of the first pixel. A late start puts them before RAM's origin.
        let origin =
            |offset: u16, wired: u16, sent: u16| offset as isize + wired as isize - sent as isize;
        let left =
            origin(drive.x_offset.unwrap_or(panel.x_offset), wired.first_source, sent.first_source);
        let top = origin(panel.y_offset, wired.first_gate, sent.first_gate);
        let span =
            |from: isize, size: usize| from.max(0) as usize..size.saturating_add_signed(from);
        let shown = drive.area.within(&Area { x: span(left, sources), y: span(top, height) });

        let flip = |flipped: bool, at: usize, size: usize| if flipped { size - 1 - at } else { at };
        let flips_x = drive.reverses_sources
            ^ panel.glass.reverse_sources
            ^ half.is_some_and(|half| half.mirror_x);
        let flips_y = drive.reverses_gates
            ^ panel.glass.reverse_gates
            ^ half.is_some_and(|half| half.mirror_y)
            ^ panel.mirror_y;
        let interleaves = half.is_some_and(|half| half.interleave);
        let column = |x: usize| {
            flip(
                panel.mirror_x,
                first + flip(flips_x, x.saturating_add_signed(-left), sources),
                width,
            )
        };
        let row = |y: usize| {
            let gate = turn_of(wired, gate_at(sent, y.saturating_add_signed(-top), height), height);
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
        log: &mut MisuseLog,
    ) {
        let (bits, inks) = (rams[0].bits(), response.inks.as_slice());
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

/// The gate that a scan drives in this turn, as the SSD1680 datasheet lists them.
fn gate_at(scan: Scan, turn: usize, gates: usize) -> usize {
    let gate = match turn.checked_sub(gates.div_ceil(2)) {
        _ if !scan.interlaced_gates => turn,
        None => 2 * turn,
        Some(late) => 2 * late + 1,
    };
    paired(scan, gate, gates)
}

/// The inverse of [`gate_at`].
fn turn_of(scan: Scan, gate: usize, gates: usize) -> usize {
    let gate = paired(scan, gate, gates);
    if scan.interlaced_gates { gate / 2 + gate % 2 * gates.div_ceil(2) } else { gate }
}

fn paired(scan: Scan, gate: usize, gates: usize) -> usize {
    (gate ^ usize::from(scan.swapped_gates)).min(gates - 1)
}

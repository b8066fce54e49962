//! Choosing how a frame stores its pixels.

use std::collections::BTreeSet;

use inkspec_runtime::__v1::Format;

use crate::model::{Ink, Mode, Panel, Plane};

/// A frame's format, and the stored value of each of its inks.
pub struct FrameLayout {
    /// The mode that it was made for.
    pub mode: String,
    /// Whether that is the full mode.
    pub is_main: bool,
    pub format: Format,
    pub values: Vec<(Ink, u8)>,
}

impl FrameLayout {
    /// Takes the mode's wire format, unless that spends more bits than the inks need.
    pub fn new(panel: &Panel, mode: &Mode) -> Self {
        let bits = match mode.inks.len() {
            ..=2 => 1,
            3..=4 => 2,
            _ => 4,
        };
        let codes =
            |plane: &Plane| mode.inks.iter().map(|ink| plane.code(*ink)).collect::<Vec<u8>>();
        let written: BTreeSet<(u8, u8, Vec<u8>)> = mode
            .planes()
            .into_iter()
            .map(|plane| (plane.opcode, plane.bits, codes(plane)))
            .collect();
        let of_bits =
            |bits: u8| written.iter().filter(move |plane| plane.1 == bits).map(|plane| &plane.2);

        let singles = of_bits(bits).map(|codes| (1, codes.clone()));
        let pairs = of_bits(1).filter(|_| bits == 2).flat_map(|low| {
            of_bits(1).map(move |high| {
                (2, low.iter().zip(high).map(|(low, high)| low | high << 1).collect())
            })
        });
        let tells_inks_apart =
            |(_, values): &(u8, Vec<u8>)| BTreeSet::from_iter(values).len() == values.len();
        let (planes, values) = singles
            .chain(pairs)
            .find(tells_inks_apart)
            .unwrap_or((1, (0..mode.inks.len() as u8).collect()));

        let values: Vec<(Ink, u8)> = mode.inks.iter().copied().zip(values).collect();
        let format = Format {
            width: panel.width,
            height: panel.height,
            columns: panel.ram_width,
            indent: (panel.x_offset % 8) as u8,
            flip_x: panel.mirror_x,
            flip_y: panel.mirror_y ^ panel.y_decrement,
            planes,
            bits: bits / planes,
            white: values.iter().find(|(ink, _)| *ink == Ink::White).map_or(0, |(_, value)| *value),
        };
        Self { mode: mode.name.clone(), is_main: mode.name == panel.modes[0].name, format, values }
    }

    /// What one row takes of a buffer for paged drawing.
    pub fn page_row_bytes(&self) -> usize {
        self.format.row_bytes() * usize::from(self.format.planes)
    }

    /// The stored plane, and the bytes to AND and XOR with it, that give a plane's bytes.
    pub fn bytewise(&self, plane: &Plane) -> Option<(u8, u8, u8)> {
        let format = &self.format;
        let candidates = (0..format.planes).flat_map(|stored| {
            let constant = format.pattern(0, plane.code(Ink::White));
            [(stored, 0xFF, 0), (stored, 0xFF, 0xFF), (stored, 0, constant)]
        });
        candidates.filter(|_| plane.bits == format.bits).find(|(stored, and, xor)| {
            let gives = |(ink, value): &(Ink, u8)| {
                format.pattern(*stored, *value) & and ^ xor == format.pattern(0, plane.code(*ink))
            };
            self.values.iter().all(gives)
        })
    }
}

//! Which pixel of one chip's RAM drives each pixel of the glass.

use super::area::{Point, flip, number};
use super::chip::Registers;
use crate::model::{FieldRole, Panel};

pub struct Wiring<'a> {
    panel: &'a Panel,
    /// The first column of the glass that the chip drives, and how many.
    columns: (i32, i32),
    /// The RAM column and row at the first source and gate.
    origin: Point,
    flips: (bool, bool),
    interleaves: bool,
    /// The gates are scanned in the order that the glass is wired for.
    pub is_in_order: bool,
}

impl<'a> Wiring<'a> {
    pub fn new(registers: &Registers<'a>) -> Self {
        let panel = registers.panel;
        let (glass, half) = (&panel.glass, panel.chips.get(usize::from(registers.chip)));
        let is_shifted = registers.is_set(FieldRole::SkipsSources);
        let x_offset = panel.x_offset_without_shift.filter(|_| !is_shifted);
        let mut origin = (i32::from(x_offset.unwrap_or(panel.x_offset)), i32::from(panel.y_offset));

        let mut is_in_order = true;
        if let Some(wired) = glass.scan {
            let late = |field, wired: u16| {
                registers.known(field).map_or(0, |first| number(first) - i32::from(wired))
            };
            origin.0 -= late(FieldRole::FirstSource, wired.first_source);
            origin.1 -= late(FieldRole::FirstGate, wired.first_gate);
            let suits = |field, wired: bool| {
                registers.given(field).is_none_or(|bit| bit == u64::from(wired))
            };
            is_in_order = suits(FieldRole::InterlacedGates, wired.interlaced_gates)
                && suits(FieldRole::SwappedGates, wired.swapped_gates);
        }

        let reverses_sources = registers.is_clear(FieldRole::SourcesForward);
        let reverses_gates = registers.is_set(FieldRole::GatesBackward)
            || registers.is_clear(FieldRole::GatesForward);
        Self {
            panel,
            columns: half.map_or((0, panel.width.into()), |half| {
                (i32::from(*half.columns.start()), half.columns.len() as i32)
            }),
            origin,
            flips: (
                reverses_sources ^ glass.reverse_sources ^ half.is_some_and(|half| half.mirror_x),
                reverses_gates ^ glass.reverse_gates ^ half.is_some_and(|half| half.mirror_y),
            ),
            interleaves: half.is_some_and(|half| half.interleave),
            is_in_order,
        }
    }

    /// The place in RAM of a pixel in the chip's part of the glass.
    pub fn place(&self, (x, y): Point) -> Point {
        let (panel, (first, sources)) = (self.panel, self.columns);
        let height = i32::from(panel.height);
        let source =
            flip(self.flips.0, flip(panel.mirror_x, x, panel.width.into()) - first, sources);
        let gate = match flip(self.flips.1 ^ panel.mirror_y, y, height) {
            gate if !self.interleaves => gate,
            gate if 2 * gate < height => 2 * gate,
            gate => 2 * (height - 1 - gate) + 1,
        };
        (self.origin.0 + source, self.origin.1 + gate)
    }
}

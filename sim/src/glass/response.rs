//! The ink that a refresh makes of each code in RAM.

use std::collections::BTreeMap;

use inkspec_codegen::model::{Keyword, Panel, Role, RowRole};
use inkspec_codegen::waveform;
use inkspec_codegen::waveform::pigment::{self, LowLevel, Timeline};

use crate::misuse::MisuseLog;
use crate::registers::Registers;
use crate::{Ink, MisuseKind};

pub(crate) struct Response {
    /// For each code, with RAM 2's bit above those of RAM 1. `None` leaves the pixel as it is.
    pub inks: Vec<Option<Ink>>,
    pub is_from_host: bool,
    /// The length of a host waveform whose layout is known.
    pub frames: Option<u32>,
}

impl Response {
    fn new(inks: impl Into<Vec<Option<Ink>>>) -> Self {
        Self { inks: inks.into(), is_from_host: false, frames: None }
    }

    /// What a working waveform does. The low bit is white; the other is colour, or the old image.
    pub fn nominal(colour: Option<Ink>, differential: bool) -> Self {
        let (black, white) = (Some(Ink::Black), Some(Ink::White));
        Self::new(match colour {
            _ if differential => [None, white, black, None],
            Some(_) => [black, white, colour, colour],
            None => [black, white, black, white],
        })
    }

    /// Each ink has a code of two bits.
    pub fn coded(codes: &BTreeMap<Ink, u8>) -> Self {
        Self::new([0, 1, 2, 3].map(|code| codes.keys().copied().find(|ink| codes[ink] == code)))
    }

    /// RAM 1 holds several bits for each pixel. Any RAM 2 holds the colour, if that is driven.
    pub fn packed(panel: &Panel, inverted: bool, drives_colour: bool) -> Self {
        let (bits, codes) = (panel.glass.bits.unwrap_or(1), &panel.glass.codes);
        let colour = panel.controller.command_for(Role::Ram2).and(panel.colour_ink());
        let ink = |code: u8| {
            let own = (code & !(u8::MAX << bits)) ^ if inverted { 0b11 } else { 0 };
            let is_colour = drives_colour && (code >> bits == 1) == inverted;
            // Greys are no inks of the panel's own.
            let has = |ink: &Ink| panel.inks.contains(ink) || matches!(ink, Ink::Dark | Ink::Light);
            let mut inks = codes.keys().copied().filter(has);
            colour.filter(|_| is_colour).or(inks.find(|ink| codes[ink] == own))
        };
        Self::new((0..2 << bits).map(ink).collect::<Vec<_>>())
    }

    /// What the waveform in the registers does, where `roles` are the rows that each code may use.
    ///
    /// There is none when a row is missing, or when the description does not say how it is laid out.
    pub fn from_host(
        panel: &Panel,
        registers: &Registers,
        mode2: bool,
        roles: [&[RowRole]; 4],
        log: &mut MisuseLog,
    ) -> Option<Self> {
        let mut rows: [Timeline; 4] = Default::default();
        let mut frames = 0;
        for (timeline, roles) in rows.iter_mut().zip(roles) {
            let found = panel.controller.commands.iter().find_map(|command| {
                let layout = command.waveform_layout(mode2)?;
                let mut own = layout.rows.iter().map(|name| RowRole::from_name(name));
                let index = own.position(|role| role.is_some_and(|it| roles.contains(&it)))?;
                Some((command, layout, index))
            });
            let Some((command, layout, index)) = found else {
                log.doubt(
                    "what the host's LUT does, since the controller's file has no layout for it",
                );
                return None;
            };
            let Some(bytes) = registers.host_data(command.opcode) else {
                let message = format!("the refresh uses `{}`, which was never sent", command.name);
                log.report(MisuseKind::NoWaveform, message);
                return None;
            };
            let row = &waveform::decode(layout, bytes).rows[index];
            *timeline = Timeline::new(row, layout.zero_repeat);
            frames = frames.max(row.duration(layout.zero_repeat));
        }
        let voltages =
            registers.command(Role::SourceVoltage).zip(registers.set_by_host(Role::SourceVoltage));
        let low = voltages.map(|(command, data)| LowLevel::of(command, data)).unwrap_or_default();
        let verdict = pigment::judge(&rows, panel.colour_ink(), low);
        if let Some(doubt) = verdict.doubt {
            log.doubt(doubt);
        }
        let frames = Some(frames.try_into().unwrap_or(u32::MAX));
        Some(Self { frames, ..Self::new(verdict.inks) })
    }

    pub fn sent_by_host(self) -> Self {
        Self { is_from_host: true, ..self }
    }

    /// Leaves alone the pixels whose two bits are equal.
    pub fn only_changes(mut self) -> Self {
        (self.inks[0b00], self.inks[0b11]) = (None, None);
        self
    }

    /// The same response to RAM that holds each code in another form.
    pub fn recoded(self, meaning: impl Fn(usize) -> usize) -> Self {
        Self { inks: (0..self.inks.len()).map(|code| self.inks[meaning(code)]).collect(), ..self }
    }

    /// Drives every pixel that one value or the other in a one-bit RAM would drive.
    pub fn regardless_of(self, ram: usize) -> Self {
        if self.is_packed() {
            return self;
        }
        let ink = |code: usize| self.inks[code].or(self.inks[code ^ 1 << ram]);
        Self { inks: (0..4).map(ink).collect(), ..self }
    }

    pub fn is_packed(&self) -> bool {
        self.inks.len() > 4
    }

    pub fn is_differential(&self) -> bool {
        !self.is_packed() && self.inks.contains(&None)
    }

    pub fn has_greys(&self) -> bool {
        self.inks.contains(&Some(Ink::Dark))
    }

    /// Whether the outcome changes with the content of the RAM of this index.
    pub fn depends_on(&self, ram: usize) -> bool {
        let (low, high) = self.inks.split_at(self.inks.len() / 2);
        let varies = |half: &[Option<Ink>]| half.iter().any(|ink| *ink != half[0]);
        if ram == 0 { varies(low) || varies(high) } else { low != high }
    }
}

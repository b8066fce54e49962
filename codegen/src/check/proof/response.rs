//! The ink that a refresh makes of the codes in the two RAMs.

use super::chip::Chip;
use crate::model::RowRole::{
    Black, BlackToBlack, BlackToWhite, Colour, Lut0, Lut1, Lut2, Lut3, White, WhiteToBlack,
    WhiteToWhite,
};
use crate::model::{FieldRole, Ink, Keyword, OtpWaveform, Role, RowRole, Step};
use crate::waveform::decode;
use crate::waveform::pigment::{LowLevel, Timeline, judge};

/// The ink for each of four kinds of pixel. `None` leaves the pixel as it is.
type Table = [Option<Ink>; 4];

/// The roles that the row of a LUT may have, for each kind of pixel.
type Rows = [&'static [RowRole]; 4];

/// By 2 x RAM 2 + RAM 1.
const SSD_ROWS: Rows = [
    &[Lut0, BlackToBlack, Black],
    &[Lut1, BlackToWhite, White],
    &[Lut2, WhiteToBlack, Colour],
    &[Lut3, WhiteToWhite, Colour],
];
/// By 2 x old + new, where 1 is white.
const UC_ROWS: Rows = [
    &[BlackToBlack, Black],
    &[BlackToWhite, White],
    &[WhiteToBlack, Black],
    &[WhiteToWhite, White],
];
/// By 2 x colour + white. The registers keep their black-and-white names.
const UC_COLOUR_ROWS: Rows = [
    &[BlackToBlack, Black],
    &[WhiteToBlack, White],
    &[BlackToWhite, Colour],
    &[BlackToWhite, Colour],
];

const DIFFERENTIAL: Table = [None, Some(Ink::White), Some(Ink::Black), None];

pub struct Response<'a> {
    /// For each code of RAM 1, while RAM 2 holds a 0 and while it holds a 1.
    inks: [Vec<Option<Ink>>; 2],
    /// A step that sent the LUT, unless that comes from OTP.
    pub lut: Option<&'a Step>,
}

impl<'a> Response<'a> {
    pub fn new(chip: &Chip<'a>, luts: &mut Luts) -> Self {
        match (chip.rams[0].bits, chip.is_ssd()) {
            (1, true) => Self::of_ssd(chip, luts),
            (1, false) => Self::of_uc(chip, luts),
            _ => Self::of_packed(chip),
        }
    }

    pub fn ink(&self, [first, second]: [u8; 2]) -> Option<Ink> {
        *self.inks[usize::from(second & 1)].get(usize::from(first))?
    }

    /// Whether the content of a RAM makes any difference.
    pub fn reads(&self, ram: usize) -> bool {
        let varies = |inks: &Vec<Option<Ink>>| inks.iter().any(|ink| *ink != inks[0]);
        if ram == 0 { self.inks.iter().any(varies) } else { self.inks[0] != self.inks[1] }
    }

    /// Whether it leaves some pixels as they are, and drives others.
    pub fn is_differential(&self) -> bool {
        let mut inks = self.inks.iter().flatten();
        !self.is_packed() && inks.clone().any(Option::is_none) && inks.any(Option::is_some)
    }

    /// Whether RAM 1 holds several bits for each pixel.
    pub fn is_packed(&self) -> bool {
        self.inks[0].len() > 2
    }

    /// Leaves alone the pixels whose two bits are equal.
    pub fn spare_unchanged(&mut self) {
        (self.inks[0][0], self.inks[1][1]) = (None, None);
    }

    fn from_fn(
        codes: usize,
        lut: Option<&'a Step>,
        ink: impl Fn(usize, usize) -> Option<Ink>,
    ) -> Self {
        Self {
            inks: [0, 1].map(|second| (0..codes).map(|first| ink(first, second)).collect()),
            lut,
        }
    }

    fn of_ssd(chip: &Chip<'a>, luts: &mut Luts) -> Self {
        let registers = &chip.registers;
        let lut = registers.written(Role::Waveform).map(|sent| sent.by);
        let colour = chip.panel.colour_ink();
        let usual = |in_mode2| if in_mode2 { DIFFERENTIAL } else { whole_refresh(colour) };
        let table = match chip.load.filter(|_| lut.is_none()) {
            Some(load) => match load.entry {
                Some(entry) => coded(entry).unwrap_or(usual(entry.differential)),
                None => usual(load.in_mode2),
            },
            None => luts.table(chip, &SSD_ROWS).unwrap_or(usual(registers.is_in_mode2())),
        };
        let code = |field| registers.code(field).unwrap_or(0) as usize;
        let options = FieldRole::RAM_OPTIONS.map(|fields| fields.map(code));
        let read = |ram: usize, bit: usize| match options[ram] {
            [4, ..] => 0,
            [8, ..] | [_, 0, _, 1] => bit ^ 1,
            [_, 1, value, _] => value & 1,
            _ => bit,
        };
        Self::from_fn(2, lut, |first, second| table[2 * read(1, second) + read(0, first)])
    }

    fn of_uc(chip: &Chip<'a>, luts: &mut Luts) -> Self {
        let (panel, registers) = (chip.panel, &chip.registers);
        let is_plain = registers.is_black_and_white();
        let usual = whole_refresh(panel.colour_ink().filter(|_| !is_plain));
        let mut lut = None;
        let table = if registers.is_set(FieldRole::HostLut) {
            let is_vcom = |row| matches!(row, Some(RowRole::Vcom | RowRole::ColourVcom));
            let mut sent = registers.lut();
            lut = sent
                .find(|(it, _)| !it.waveform_rows().next().is_some_and(is_vcom))
                .map(|(_, it)| it.by);
            luts.table(chip, if is_plain { &UC_ROWS } else { &UC_COLOUR_ROWS }).unwrap_or(usual)
        } else if let Some(table) = chip.registers.otp_entry().and_then(coded) {
            return Self::from_fn(2, None, |first, second| table[2 * second + first]);
        } else if is_plain && chip.registers.otp_entry().is_some_and(|entry| entry.differential) {
            DIFFERENTIAL
        } else {
            usual
        };

        let ddx = polarity(chip);
        let is_white = |bit: usize| usize::from(bit == ddx & 1);
        let mut laid_out = panel.controller.commands.iter().filter(|one| one.waveform.is_some());
        let has_two_rows = laid_out.any(|one| one.waveform_rows().any(|row| row == Some(White)));
        Self::from_fn(2, lut, |first, second| {
            if !is_plain {
                return table[2 * (second ^ ddx >> 1) + is_white(first)];
            }
            let (mut old, mut new) = (is_white(first), is_white(second));
            if panel.glass.alternates && chip.is_odd {
                (old, new) = (new, old);
            }
            match (ddx >> 1, has_two_rows) {
                // The UC8175 grounds the pixels that do not change. The others ignore the old one.
                (1, true) if old == new => None,
                (1, false) => table[2 * (new ^ 1) + new],
                _ => table[2 * old + new],
            }
        })
    }

    /// RAM 1 holds a code of several bits. Any RAM 2 holds the colour.
    fn of_packed(chip: &Chip<'a>) -> Self {
        let panel = chip.panel;
        let is_inverted = polarity(chip) & 1 == 0;
        let has_colour_ram = chip.registers.command(Role::Ram2).is_some();
        // The Chroma 29's own firmware gets its colour in black-and-white mode, by sending that LUT.
        let colour_lut = panel.controller.command_for_row(Colour);
        let has_colour_lut =
            colour_lut.is_some_and(|lut| chip.registers.at_opcode(lut.opcode).is_some());
        let drives_colour = has_colour_lut || !chip.registers.is_black_and_white();
        let colour = panel.colour_ink().filter(|_| has_colour_ram && drives_colour);
        Self::from_fn(1 << chip.rams[0].bits, None, |first, second| {
            let code = first as u8 ^ if is_inverted { 0b11 } else { 0 };
            let mut inks = panel.inks.iter().copied().chain([Ink::Dark, Ink::Light]);
            let own = inks.find(|ink| panel.glass.codes.get(ink) == Some(&code));
            colour.filter(|_| (second == 1) == is_inverted).or(own)
        })
    }
}

/// A UC81xx's `ddx`.
pub fn polarity(chip: &Chip) -> usize {
    chip.registers.code(FieldRole::Polarity).unwrap_or(1) as usize & 0b11
}

/// The low bit is white, and the high one the colour where there is one.
fn whole_refresh(colour: Option<Ink>) -> Table {
    let (black, white) = (Some(Ink::Black), Some(Ink::White));
    [black, white, colour.or(black), colour.or(white)]
}

fn coded(entry: &OtpWaveform) -> Option<Table> {
    let ink = |code| entry.codes.iter().find(|given| *given.1 == code).map(|given| *given.0);
    (!entry.codes.is_empty()).then(|| [0, 1, 2, 3].map(ink))
}

/// The role and the bytes of four rows, and the level that brings up colour.
type Lut = (Vec<(RowRole, Vec<u8>)>, LowLevel, bool);

/// The host's LUTs that have been judged, since that is the slow part of a refresh.
#[derive(Default)]
pub struct Luts(Vec<(Lut, Table)>);

impl Luts {
    /// There is none when a row was never sent, or the controller's file has no layout for it.
    fn table(&mut self, chip: &Chip, roles: &Rows) -> Option<Table> {
        let (registers, in_mode2) = (&chip.registers, chip.registers.is_in_mode2());
        let find = |roles: &&[RowRole]| {
            chip.panel.controller.commands.iter().find_map(|command| {
                let layout = command.waveform_layout(in_mode2)?;
                let role =
                    roles.iter().find(|it| layout.rows.iter().any(|row| row == it.name()))?;
                Some((layout, *role, &registers.at_opcode(command.opcode)?.data))
            })
        };
        let rows = roles.iter().map(find).collect::<Option<Vec<_>>>()?;
        let voltages =
            registers.command(Role::SourceVoltage).zip(registers.written(Role::SourceVoltage));
        let low =
            voltages.map(|(command, sent)| LowLevel::of(command, &sent.data)).unwrap_or_default();

        let lut = (rows.iter().map(|row| (row.1, row.2.clone())).collect(), low, in_mode2);
        if let Some((_, table)) = self.0.iter().find(|judged| judged.0 == lut) {
            return Some(*table);
        }
        let timelines = std::array::from_fn(|index| {
            let (layout, role, bytes) = &rows[index];
            let phases = decode(layout, bytes);
            phases
                .row(role.name())
                .map(|row| Timeline::new(row, layout.zero_repeat))
                .unwrap_or_default()
        });
        let table = judge(&timelines, chip.panel.colour_ink(), low).inks;
        self.0.push((lut, table));
        Some(table)
    }
}

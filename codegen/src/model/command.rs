//! One row of a controller's command table, and the mapping between its bytes and its fields.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use super::{
    FieldRole, Keyword, Purpose, Quantity, Role, RowRole, Table, WaveformLayout, keywords,
};
use crate::diagnostic::Span;

/// The codes of an `auto_sequence` that stops short of deep sleep, and of one that ends in it.
pub const AUTO_STEPS_AWAKE: u64 = 0xA5;
const AUTO_STEPS_WITH_SLEEP: u64 = 0xA7;

/// What the SSD1680's own operating flow allows a software reset, in place of a wait.
pub const SOFT_RESET_TIME: Duration = Duration::from_millis(10);

keywords! {
    /// A state that the chip must be in before a command.
    Need {
        Clock = "clock",
        Analog = "analog",
        AnalogOff = "analog_off",
    }
}

keywords! {
    /// The operator of a relation. Longer ones come first, so that a search finds `>=` before `>`.
    Comparison {
        AtLeast = ">=",
        AtMost = "<=",
        Equal = "==",
        Unequal = "!=",
        Above = ">",
        Below = "<",
    }
}

impl Comparison {
    pub fn holds(self, left: i64, right: i64) -> bool {
        match self {
            Self::AtLeast => left >= right,
            Self::AtMost => left <= right,
            Self::Equal => left == right,
            Self::Unequal => left != right,
            Self::Above => left > right,
            Self::Below => left < right,
        }
    }
}

/// A command of a controller.
#[derive(Clone, Debug)]
pub struct Command {
    pub name: String,
    pub opcode: u8,
    pub doc: String,
    pub role: Option<Role>,
    pub purpose: Option<Purpose>,
    /// The bytes that the host writes. It has no rows for pixels, waveforms and opaque data.
    pub layout: Layout,
    /// The bytes that the chip answers with.
    pub reply: Layout,
    /// The fewest data bytes that it takes.
    pub min_length: usize,
    /// The most data bytes that it takes; `None` for pixels and for opaque data of unknown size.
    pub max_length: Option<usize>,
    pub opaque: bool,
    pub relations: Vec<Relation>,
    pub busy: bool,
    pub needs: Vec<Need>,
    pub otp_loads: bool,
    pub waveform: Option<WaveformLayout>,
    pub waveform_mode2: Option<WaveformLayout>,
    /// The one row of a LUT that it holds, where that has no layout.
    pub waveform_row: Option<RowRole>,
    /// 1 when it addresses the second of two controllers.
    pub chip: u8,
    pub span: Span,
}

impl Command {
    /// Whether it is a `partial_refresh` with a whole window. With less, it only sets its flag.
    pub fn refreshes_window(&self, data: &[u8]) -> bool {
        self.role == Some(Role::PartialRefresh) && data.len() >= self.layout.rows.len()
    }

    /// Whether it starts a refresh by itself. An SSD16xx's activation depends on its options.
    pub fn refreshes(&self, data: &[u8]) -> bool {
        matches!(self.role, Some(Role::Refresh | Role::AutoSequence)) || self.refreshes_window(data)
    }

    /// How its bytes hold a waveform in one display mode or the other, where that is known.
    pub fn waveform_layout(&self, in_mode2: bool) -> Option<&WaveformLayout> {
        self.waveform_mode2.as_ref().filter(|_| in_mode2).or(self.waveform.as_ref())
    }

    /// The rows of a LUT that it holds. One whose name is no role is `None`.
    pub fn waveform_rows(&self) -> impl Iterator<Item = Option<RowRole>> {
        let rows = self.waveform.iter().flat_map(|layout| &layout.rows);
        rows.map(|name| RowRole::from_name(name)).chain(self.waveform_row.map(Some))
    }

    pub fn takes_length(&self, data: &[u8]) -> bool {
        (self.min_length..=self.max_length.unwrap_or(usize::MAX)).contains(&data.len())
    }

    /// Whether it puts every register back to its reset value.
    pub fn resets(&self, data: &[u8]) -> bool {
        self.role == Some(Role::SoftReset) || self.code(FieldRole::KeepsRegisters, data) == Some(0)
    }

    /// Whether it ends in deep sleep, at once or after its refresh.
    pub fn sleeps(&self, data: &[u8]) -> bool {
        self.role == Some(Role::DeepSleep) && self.code(FieldRole::SleepDepth, data) != Some(0)
            || self.code(FieldRole::AutoSteps, data) == Some(AUTO_STEPS_WITH_SLEEP)
    }

    /// Whether loading a waveform from OTP overwrites it.
    pub fn is_loaded_from_otp(&self) -> bool {
        self.otp_loads || self.role == Some(Role::Waveform)
    }

    /// The code of a written field, if the command has it and `data` is long enough to hold it.
    pub fn code(&self, field: FieldRole, data: &[u8]) -> Option<u64> {
        self.layout.field_for(field)?.extract(data)
    }

    /// What a written field is set to, on the same terms as [`Self::code`].
    pub fn meaning(&self, field: FieldRole, data: &[u8]) -> Option<Meaning<'_>> {
        self.layout.field_for(field)?.meaning_in(data)
    }
}

/// The bits of a command's data or reply.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    pub rows: Vec<Row>,
    /// In order of first appearance.
    pub fields: Vec<Field>,
}

impl Layout {
    pub fn field(&self, name: &str) -> Option<&Field> {
        self.fields.iter().find(|field| field.name == name)
    }

    pub fn field_for(&self, role: FieldRole) -> Option<&Field> {
        self.fields.iter().find(|field| field.role == Some(role))
    }

    /// The register after a reset. A field whose default is not known reads as 0.
    pub fn reset_bytes(&self) -> Vec<u8> {
        let mut data: Vec<u8> = self.rows.iter().map(|row| row.fixed_bits).collect();
        for field in &self.fields {
            field.insert(field.default.unwrap_or(0), &mut data);
        }
        data
    }
}

/// One data byte. Bits that are neither fixed nor in a field do not matter.
#[derive(Clone, Copy, Debug, Default)]
pub struct Row {
    pub fixed_mask: u8,
    pub fixed_bits: u8,
}

/// A named run of bits, which may be split across bytes.
#[derive(Clone, Debug, Default)]
pub struct Field {
    pub name: String,
    pub doc: String,
    pub role: Option<FieldRole>,
    /// Its highest bit plus one: at most 64.
    pub bits: u8,
    pub pieces: Vec<Piece>,
    /// How many low bits the layout leaves out, as the 3 of `x_end[7:3] 111`.
    pub implied_bits: u8,
    /// What those low bits are.
    pub implied_value: u64,
    pub default: Option<u64>,
    pub table: Option<Arc<Table>>,
    /// Names that may stand for the codes of a plain number.
    pub names: Option<Arc<Table>>,
    /// The code is a number in two's complement.
    pub signed: bool,
    pub min: Option<i64>,
    pub max: Option<i64>,
}

/// The part of a field that lies in one byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Piece {
    pub byte: usize,
    /// Its lowest bit within the byte.
    pub byte_bit: u8,
    /// Its lowest bit within the field.
    pub field_bit: u8,
    pub bits: u8,
}

impl Piece {
    /// Its bits within the byte.
    pub fn mask(self) -> u8 {
        (0xFF >> (8 - self.bits)) << self.byte_bit
    }

    /// Overwrites this piece of `data` from a field's code, if `data` reaches that far.
    pub fn insert(self, code: u64, data: &mut [u8]) {
        if let Some(byte) = data.get_mut(self.byte) {
            let bits = ((code >> self.field_bit) as u8) << self.byte_bit;
            *byte = *byte & !self.mask() | bits & self.mask();
        }
    }
}

impl Field {
    /// The largest code that fits.
    pub fn max_code(&self) -> u64 {
        u64::MAX >> (64 - self.bits)
    }

    /// The field's code, if `data` is long enough to hold all of it.
    pub fn extract(&self, data: &[u8]) -> Option<u64> {
        self.pieces.iter().try_fold(self.implied_value, |code, piece| {
            let bits = (data.get(piece.byte)? & piece.mask()) >> piece.byte_bit;
            Some(code | u64::from(bits) << piece.field_bit)
        })
    }

    pub fn insert(&self, code: u64, data: &mut [u8]) {
        for piece in &self.pieces {
            piece.insert(code, data);
        }
    }

    /// What the field is set to, if `data` is long enough to hold all of it.
    pub fn meaning_in(&self, data: &[u8]) -> Option<Meaning<'_>> {
        Some(self.meaning(self.extract(data)?))
    }

    /// What a code stands for.
    pub fn meaning(&self, code: u64) -> Meaning<'_> {
        let Some(table) = &self.table else {
            let unused = 64 - self.bits;
            let signed = (code << unused) as i64 >> unused;
            return Meaning::Number(if self.signed { signed } else { code as i64 });
        };
        let named = table.name_of(code).map(Meaning::Named);
        table.quantity(code).map(Meaning::Quantity).or(named).unwrap_or(Meaning::OffTable(code))
    }
}

/// What a field's code stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning<'a> {
    Number(i64),
    Quantity(Quantity),
    Named(&'a str),
    /// A code that the field's table does not list.
    OffTable(u64),
}

impl Meaning<'_> {
    /// The sources and gates of a built-in resolution, which its name gives.
    pub fn preset_size(self) -> Option<(u64, u64)> {
        let Self::Named(name) = self else { return None };
        let (sources, gates) = name.split_once('x')?;
        sources.parse().ok().zip(gates.parse().ok())
    }
}

impl fmt::Display for Meaning<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Quantity(quantity) => quantity.fmt(f),
            Self::Named(name) => name.fmt(f),
            Self::OffTable(code) => write!(f, "0x{code:02X}"),
        }
    }
}

/// A condition from `require`, such as `vsh1 >= vsh2`.
#[derive(Clone, Debug)]
pub struct Relation {
    pub field: String,
    pub comparison: Comparison,
    pub other: Operand,
    /// What is added to the other field, as the 15 of `x_end >= x_start + 15`.
    pub margin: i64,
    pub text: String,
    pub span: Span,
}

/// The right side of a relation.
#[derive(Clone, Debug)]
pub enum Operand {
    Field(String),
    Number(i64),
    Quantity(Quantity),
}

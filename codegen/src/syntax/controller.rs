//! The sections that describe a chip.

use serde::Deserialize;

use super::loose::{NamedCode, Quantity};
use super::value::{At, Int, Named, Value, Word};
use crate::model::{Family, FieldRole, Need, Packing, Purpose, Role, RowRole, ZeroRepeat};

/// The chip.
#[derive(Debug, Default, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct ControllerSection {
    /// The name that panels know it by.
    pub id: Option<At<String>>,
    /// Other names of the same chip.
    pub aliases: Vec<String>,
    /// Its name for people.
    pub name: Option<String>,
    /// Who makes it.
    pub maker: Option<String>,
    /// What it is.
    pub doc: Option<String>,
    /// The family whose behaviour it shares.
    pub family: Option<Word<Family>>,
    /// How many sources it has.
    pub max_width: Option<Int<u16>>,
    /// How many gates it has.
    pub max_height: Option<Int<u16>>,
    /// Pixels in one X address: 8 or 1.
    pub x_unit: Option<At<Int<u8>>>,
    /// Whether the supplies must be off before deep sleep.
    pub power_off_before_sleep: Option<bool>,
    /// Whether its datasheet says that it ignores commands for a time after a reset.
    pub deaf_after_reset: Option<bool>,
    /// Whether it needs chip select raised after each byte.
    pub select_each_byte: Option<bool>,
    /// What the file rests on, when no datasheet was read. Empty text clears an inherited one.
    pub inferred: Option<String>,
    /// Inherited commands that this chip lacks.
    pub without: Vec<At<String>>,
}

/// What each code of a field stands for.
#[derive(Debug, Default, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct TableEntry {
    /// What it is.
    pub doc: String,
    /// Runs of codes with evenly spaced values.
    pub ranges: Vec<At<RangeEntry>>,
    /// Single codes and their values.
    pub points: Named<Quantity>,
    /// The clock period, where the datasheet gives the table's times as counts of it.
    pub period: Option<Quantity>,
    /// Names for codes that are not numbers.
    pub named: Named<NamedCode>,
}

/// A run of codes with evenly spaced values.
#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct RangeEntry {
    /// The lowest code.
    pub first: Int<u32>,
    /// The highest code.
    pub last: Int<u32>,
    /// The value of the first code.
    pub from: Quantity,
    /// What each step adds to the value.
    pub step: Quantity,
    /// What each step adds to the code. Default 1.
    pub stride: Option<Int<u32>>,
}

/// A command of the chip.
#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct CommandEntry {
    /// The command byte.
    pub opcode: At<Int<u8>>,
    /// What it does.
    pub doc: Option<String>,
    /// What the checker and the simulator know it as.
    pub role: Option<At<Word<Role>>>,
    /// What it is for, where it has no role. It tells `inkspec diff` which differences matter.
    pub purpose: Option<At<Word<Purpose>>>,
    /// One row for each written byte, most significant bit first.
    #[serde(default)]
    pub layout: Vec<At<String>>,
    /// One row for each byte of the reply.
    #[serde(default)]
    pub reply: Vec<At<String>>,
    /// The size of data that has no layout.
    pub length: Option<At<Int<u16>>>,
    /// The fewest bytes that the chip accepts.
    pub min_length: Option<At<Int<u16>>>,
    /// Whether the meaning of the data has no source.
    #[serde(default)]
    pub opaque: bool,
    /// More about the fields of the layout and the reply.
    #[serde(default)]
    pub fields: Named<FieldEntry>,
    /// Relations that must hold, such as `vsh1 >= vsh2`.
    #[serde(default)]
    pub require: Vec<At<String>>,
    /// Whether it makes BUSY assert.
    #[serde(default)]
    pub busy: bool,
    /// What must be on or off first.
    #[serde(default)]
    pub needs: Vec<Word<Need>>,
    /// Whether loading a waveform from OTP overwrites this register.
    #[serde(default)]
    pub otp_loads: bool,
    /// How its bytes hold a waveform.
    pub waveform: Option<At<WaveformLayoutEntry>>,
    /// The same in display mode 2, where that differs.
    pub waveform_mode2: Option<At<WaveformLayoutEntry>>,
    /// The one row of a LUT that it holds, where it has no `waveform` layout.
    pub waveform_row: Option<At<Word<RowRole>>>,
    /// 1 when it addresses the second of two controllers.
    pub chip: Option<At<Int<u8>>>,
}

/// A field of a command.
#[derive(Debug, Default, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct FieldEntry {
    /// What it sets.
    pub doc: String,
    /// What the checker and the simulator know it as.
    pub role: Option<At<Word<FieldRole>>>,
    /// Its value after a reset.
    pub default: Option<At<Value>>,
    /// The table that gives its codes a meaning.
    pub table: Option<At<String>>,
    /// Names for its codes.
    pub values: Named<NamedCode>,
    /// A table whose names may stand for its numbers. The field stays a number.
    pub names: Option<At<String>>,
    /// The least number that the chip accepts.
    pub min: Option<Int<i64>>,
    /// The greatest number that the chip accepts.
    pub max: Option<Int<i64>>,
    /// Whether it is in two's complement.
    pub signed: bool,
}

/// How a command's bytes hold a waveform.
#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct WaveformLayoutEntry {
    /// The order of levels and timing.
    pub layout: Word<Packing>,
    /// How many groups of four phases a row has.
    pub groups: Int<u8>,
    /// The name of each row, in order.
    pub rows: Vec<String>,
    /// What a repeat count of zero means. Only `phase-nibbles` has no repeats.
    pub zero_repeat: Option<Word<ZeroRepeat>>,
    /// The bytes after the groups.
    #[serde(default)]
    pub tail: Vec<TailEntry>,
}

/// A run of bytes after a waveform's groups.
#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct TailEntry {
    /// What it sets.
    pub name: String,
    /// Its size.
    pub bytes: Int<u8>,
    /// The size of each code in it: 8 (default), 4, 2 or 1.
    pub bits: Option<At<Int<u8>>>,
    /// The table that each code must be in.
    pub table: Option<At<String>>,
    /// The greatest code that the chip accepts.
    pub max: Option<Int<u8>>,
}

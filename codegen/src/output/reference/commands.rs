//! A command in the shape of a datasheet's table: a row for each byte, from D7 to D0.

use serde::Serialize;

use super::codes::{Code, codes};
use super::markup::anchor;
use super::words::{counted, text_of, texts};
use crate::model::{self, Controller, Layout, Meaning, Need, Piece, Role, WaveformLayout};

#[derive(Serialize)]
pub struct Command {
    opcode: String,
    name: String,
    doc: String,
    notes: Vec<String>,
    bytes: Vec<Byte>,
    fields: Vec<Field>,
}

#[derive(Serialize)]
struct Byte {
    name: String,
    cells: Vec<Cell>,
    default: String,
}

/// A fixed bit, a bit that does not matter, or the bits of a field.
#[derive(Serialize)]
struct Cell {
    text: String,
    bits: u8,
    field: String,
}

#[derive(Serialize)]
struct Field {
    name: String,
    doc: String,
    default: String,
    range: String,
    table: String,
    codes: Vec<Code>,
}

/// Where a command is on its controller's page.
pub fn command_anchor(command: &model::Command) -> String {
    anchor(&format!("0x{:02X} {}", command.opcode, command.name))
}

impl Command {
    pub fn new(command: &model::Command, controller: &Controller) -> Self {
        let opcode = Byte {
            name: "command".into(),
            cells: (0..8).rev().map(|bit| fixed((command.opcode >> bit & 1).to_string())).collect(),
            default: String::new(),
        };
        let data = bytes(&command.layout, "write").chain(bytes(&command.reply, "read"));
        Self {
            opcode: format!("0x{:02X}", command.opcode),
            name: command.name.clone(),
            doc: command.doc.clone(),
            notes: notes(command, controller),
            bytes: std::iter::once(opcode).chain(data).collect(),
            fields: command.layout.fields.iter().chain(&command.reply.fields).map(field).collect(),
        }
    }
}

fn fixed(text: String) -> Cell {
    Cell { text, bits: 1, field: String::new() }
}

fn bytes<'a>(layout: &'a Layout, direction: &'a str) -> impl Iterator<Item = Byte> + 'a {
    let defaults = layout.reset_bytes();
    layout.rows.iter().enumerate().map(move |(at, row)| {
        let pieces =
            layout.fields.iter().flat_map(|field| field.pieces.iter().map(move |p| (field, p)));
        let pieces: Vec<_> = pieces.filter(|(_, piece)| piece.byte == at).collect();
        let cell = |bit: u8| match pieces.iter().find(|(_, piece)| piece.mask() >> bit & 1 == 1) {
            Some((field, piece)) => (piece.byte_bit == bit).then(|| field_cell(field, piece)),
            None if row.fixed_mask >> bit & 1 == 0 => Some(fixed("–".into())),
            None => Some(fixed((row.fixed_bits >> bit & 1).to_string())),
        };
        let has_default = pieces.iter().all(|(field, _)| field.default.is_some())
            && (row.fixed_mask != 0 || !pieces.is_empty());
        Byte {
            name: format!("{direction} {}", at + 1),
            cells: (0..8).rev().filter_map(cell).collect(),
            default: text_of(has_default.then(|| format!("0x{:02X}", defaults[at]))),
        }
    })
}

fn field_cell(field: &model::Field, piece: &Piece) -> Cell {
    let (name, low) = (&field.name, piece.field_bit);
    let text = match (field.bits, piece.bits) {
        (1, _) => name.clone(),
        (_, 1) => format!("{name}[{low}]"),
        (_, bits) => format!("{name}[{}:{low}]", low + bits - 1),
    };
    Cell { text, bits: piece.bits, field: name.clone() }
}

fn field(field: &model::Field) -> Field {
    let default = field.default.map(|code| match field.meaning(code) {
        meaning @ (Meaning::Number(_) | Meaning::OffTable(_)) => meaning.to_string(),
        meaning => format!("{meaning} (0x{code:02X})"),
    });
    let limits = [
        field.signed.then(|| "signed".into()),
        field.min.map(|min| format!("at least {min}")),
        field.max.map(|max| format!("at most {max}")),
    ];
    let table = field.table.as_deref().or(field.names.as_deref());
    Field {
        name: field.name.clone(),
        doc: field.doc.clone(),
        default: text_of(default),
        range: texts(limits.into_iter().flatten()).join(", "),
        table: text_of(table.map(|table| &table.name)),
        codes: table.filter(|table| table.name.is_empty()).map(codes).unwrap_or_default(),
    }
}

/// What the bits do not show.
fn notes(command: &model::Command, controller: &Controller) -> Vec<String> {
    let flags = [
        (controller.programs_otp(command.opcode), "Programs OTP, which cannot be undone."),
        (matches!(command.role, Some(Role::Ram1 | Role::Ram2)), "Its data is pixels."),
        (command.opaque, "No source gives the meaning of its data."),
        (command.busy, "Asserts BUSY."),
        (command.needs.contains(&Need::Clock), "Needs the clock on."),
        (command.needs.contains(&Need::Analog), "Needs the supplies on."),
        (command.needs.contains(&Need::AnalogOff), "Needs the supplies off."),
        (command.otp_loads, "A load from OTP overwrites it."),
        (command.chip == 1, "Addresses the second controller."),
    ];
    let mut notes = texts(flags.iter().filter(|flag| flag.0).map(|flag| flag.1));
    match command.max_length {
        Some(most) if command.min_length < most => {
            notes.push(format!("Takes {} to {most} bytes.", command.min_length));
        }
        Some(most) if most > command.layout.rows.len() => {
            notes.push(format!("Takes {}.", counted(most, "byte")));
        }
        _ => {}
    }
    notes.extend(command.relations.iter().map(|relation| format!("Needs {}.", relation.text)));
    notes.extend(command.waveform.as_ref().map(|layout| waveform("Layout", layout)));
    notes.extend(command.waveform_mode2.as_ref().map(|layout| waveform("In mode 2", layout)));
    notes
}

fn waveform(title: &str, layout: &WaveformLayout) -> String {
    let tail =
        layout.tail.iter().map(|(name, size)| format!(", then {name} ({})", counted(size, "byte")));
    let zero = match layout.zero_repeat {
        _ if layout.packing == model::Packing::PhaseNibbles => "",
        model::ZeroRepeat::Once => " A repeat count of n runs n + 1 times.",
        model::ZeroRepeat::Skip => " A repeat count of 0 skips its phases.",
        model::ZeroRepeat::End => " A repeat count of 0 ends the waveform.",
    };
    let (groups, rows) = (counted(layout.groups, "group"), layout.rows.join(", "));
    format!("{title}: `{}`, {groups} for {rows}{}.{zero}", layout.packing, texts(tail).concat())
}

//! A command in the shape of a datasheet's table: a row for each byte, from D7 to D0.

use std::iter::once;

use minijinja::{Value, context};

use super::markup::anchor;
use super::words::{text_of, texts};
use crate::model::{
    Command, Controller, Field, Layout, Meaning, Need, Packing, Piece, Role, Table, WaveformLayout,
    ZeroRepeat,
};
use crate::text::{counted, joined};

/// Where a command is on its controller's page.
pub fn command_anchor(command: &Command) -> String {
    anchor(&format!("0x{:02X} {}", command.opcode, command.name))
}

pub fn command(command: &Command, controller: &Controller) -> Value {
    let cells = Value::from_iter((0..8).rev().map(|bit| plain_cell(command.opcode >> bit & 1)));
    let opcode = context! { name => "command", cells, default => "" };
    let data = bytes(&command.layout, "write").chain(bytes(&command.reply, "read"));
    let fields = command.layout.fields.iter().chain(&command.reply.fields);
    context! {
        opcode => format!("0x{:02X}", command.opcode),
        name => &command.name,
        doc => &command.doc,
        notes => notes(command, controller),
        bytes => Value::from_iter(once(opcode).chain(data)),
        fields => Value::from_iter(fields.map(field)),
    }
}

fn bytes<'a>(layout: &'a Layout, direction: &'a str) -> impl Iterator<Item = Value> + 'a {
    let defaults = layout.reset_bytes();
    layout.rows.iter().enumerate().map(move |(at, row)| {
        let pieces =
            layout.fields.iter().flat_map(|field| field.pieces.iter().map(move |p| (field, p)));
        let pieces: Vec<_> = pieces.filter(|(_, piece)| piece.byte == at).collect();
        let cell = |bit: u8| match pieces.iter().find(|(_, piece)| piece.mask() >> bit & 1 == 1) {
            Some((field, piece)) => (piece.byte_bit == bit).then(|| field_cell(field, piece)),
            None if row.fixed_mask >> bit & 1 == 0 => Some(plain_cell("–")),
            None => Some(plain_cell(row.fixed_bits >> bit & 1)),
        };
        let has_default = pieces.iter().all(|(field, _)| field.default.is_some())
            && (row.fixed_mask != 0 || !pieces.is_empty());
        context! {
            name => format!("{direction} {}", at + 1),
            cells => Value::from_iter((0..8).rev().filter_map(cell)),
            default => text_of(has_default.then(|| format!("0x{:02X}", defaults[at]))),
        }
    })
}

/// A fixed bit, or one that does not matter.
fn plain_cell(text: impl ToString) -> Value {
    context! { text => text.to_string(), bits => 1, field => "" }
}

fn field_cell(field: &Field, piece: &Piece) -> Value {
    let (name, low) = (&field.name, piece.field_bit);
    let text = match (field.bits, piece.bits) {
        (1, _) => name.clone(),
        (_, 1) => format!("{name}[{low}]"),
        (_, bits) => format!("{name}[{}:{low}]", low + bits - 1),
    };
    context! { text, bits => piece.bits, field => name }
}

fn field(field: &Field) -> Value {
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
    context! {
        name => &field.name,
        doc => &field.doc,
        default => text_of(default),
        range => joined(limits.into_iter().flatten(), ", "),
        table => text_of(table.map(|table| &table.name)),
        codes => table.filter(|table| table.name.is_empty()).map(codes).unwrap_or_default(),
    }
}

/// Every code of a table, in rising order.
pub fn codes(table: &Table) -> Vec<Value> {
    let points = table.points.iter().map(|(code, value)| (*code, value.to_string(), ""));
    let named = table.named.iter().map(|named| (named.code, named.name.clone(), &*named.doc));
    let mut codes: Vec<_> = points.chain(named).collect();
    codes.sort_by_key(|(code, ..)| *code);
    let row = |(code, value, doc)| context! { code => format!("0x{code:02X}"), value, doc };
    codes.into_iter().map(row).collect()
}

/// What the bits do not show.
fn notes(command: &Command, controller: &Controller) -> Vec<String> {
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
    let tail = layout
        .tail
        .iter()
        .map(|run| format!(", then {} ({})", run.name, counted(run.size, "byte")));
    let zero = match layout.zero_repeat {
        _ if layout.packing == Packing::PhaseNibbles => "",
        ZeroRepeat::Once => " A repeat count of n runs n + 1 times.",
        ZeroRepeat::Skip => " A repeat count of 0 skips its phases.",
        ZeroRepeat::End => " A repeat count of 0 ends the waveform.",
    };
    let (groups, rows) = (counted(layout.groups, "group"), layout.rows.join(", "));
    format!("{title}: `{}`, {groups} for {rows}{}.{zero}", layout.packing, joined(tail, ""))
}

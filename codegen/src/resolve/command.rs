//! One entry of the command table.

use std::sync::Arc;

use super::field::{self, Encoded};
use super::layout::layout;
use super::names::{find_field, plain_name, unknown, unknown_name};
use super::roles;
use super::table::named_codes;
use crate::diagnostic::{Diagnostic, Report, Rule};
use crate::model::{
    Command, Comparison, Field, Keyword, Layout, Operand, Packing, Relation, Role, Table, TailRun,
    WaveformLayout, ZeroRepeat,
};
use crate::syntax::{
    ACTIONS, At, CommandEntry, FieldEntry, MODIFIERS, RESERVED, TailEntry, WaveformLayoutEntry,
    required,
};
use crate::{compat, literal};

/// The command, unless its name or its layout is wrong.
pub fn command(
    name: &At<String>,
    entry: &CommandEntry,
    tables: &[Arc<Table>],
    report: &mut Report,
) -> Option<Command> {
    let checked_name = report.keep(command_name(name));
    let (written, reply) = (layout(&entry.layout, report), layout(&entry.reply, report));
    let mut layouts = [written?, reply?];
    for (field_name, details) in &entry.fields {
        let fields = layouts.iter_mut().flat_map(|layout| &mut layout.fields);
        let (matching, others): (Vec<_>, Vec<_>) =
            fields.partition(|field| field.name == **field_name);
        if matching.is_empty() {
            report.add(unknown(
                Rule::UnknownField,
                "field",
                field_name,
                others.iter().map(|it| &it.name),
            ));
        }
        for field in matching {
            let result = describe(field, field_name, details, tables, report);
            report.keep(result);
        }
    }
    roles::give_to_fields(entry, &mut layouts, report);
    let [layout, reply] = layouts;

    let role = entry.role.as_ref().map(|role| role.0);
    let waveform_row = report.keep(roles::waveform_row(name, entry)).flatten();
    let (min_length, max_length) = report.keep(lengths(entry, role))?;
    if let Some(chip) = entry.chip.as_ref().filter(|chip| chip.0 > 1) {
        report.add(Rule::BadValue.at(chip.span, "`chip` is 0 or 1"));
    }
    let mut waveform = |entry: &Option<At<WaveformLayoutEntry>>| {
        report.keep(waveform_layout(entry.as_ref()?, max_length, tables))
    };
    Some(Command {
        name: checked_name?,
        opcode: entry.opcode.0,
        doc: entry.doc.as_deref().unwrap_or("").trim().into(),
        role,
        min_length,
        max_length,
        opaque: entry.opaque,
        busy: entry.busy,
        needs: entry.needs.iter().map(|need| need.0).collect(),
        otp_loads: entry.otp_loads,
        waveform: waveform(&entry.waveform),
        waveform_mode2: waveform(&entry.waveform_mode2),
        purpose: entry.purpose.as_ref().map(|it| it.0).or(compat::roles::purpose_of(name, role)),
        waveform_row,
        relations: entry
            .require
            .iter()
            .filter_map(|text| report.keep(relation(text, &layout)))
            .collect(),
        chip: entry.chip.as_ref().map_or(0, |chip| chip.0),
        layout,
        reply,
        span: name.span,
    })
}

fn command_name(name: &At<String>) -> Result<String, Diagnostic> {
    if ACTIONS.iter().chain(&MODIFIERS).chain(&RESERVED).any(|word| **name == *word) {
        let message = format!("`{name}` is a step keyword, so no command may have that name");
        return Err(Rule::ReservedName.at(name.span, message).help("rename the command"));
    }
    plain_name(name, "")
}

fn describe(
    field: &mut Field,
    name: &At<String>,
    entry: &FieldEntry,
    tables: &[Arc<Table>],
    report: &mut Report,
) -> Result<(), Diagnostic> {
    field.doc = entry.doc.trim().into();
    field.signed = entry.signed;
    (field.min, field.max) = (entry.min.map(|n| n.0), entry.max.map(|n| n.0));
    field.table = entry.table.as_ref().map(|name| find_table(name, tables)).transpose()?;
    if !entry.values.is_empty() {
        if field.table.is_some() {
            let error = Rule::BadValue.at(name.span, "a field has a `table` or `values`, not both");
            return Err(error.help("move the values into the table's `named`"));
        }
        let named = named_codes(&entry.values, report);
        field.table = Some(Arc::new(Table { named, span: name.span, ..Table::default() }));
    }
    if let Some(names) = &entry.names {
        if field.table.is_some() {
            let message = "`names` is for a plain number, and this field has a table";
            return Err(Rule::BadValue.at(names.span, message).help("remove it"));
        }
        field.names = Some(find_table(names, tables)?);
    }
    // One of `names` is judged where a step uses it, since a user's table may have replaced them.
    if let Some(table) = &field.table {
        let codes = table
            .points
            .iter()
            .map(|point| point.0)
            .chain(table.named.iter().map(|named| named.code));
        if let Some(code) = codes.max().filter(|code| *code > field.max_code()) {
            let message =
                format!("code 0x{code:02X} does not fit the {}-bit field `{name}`", field.bits);
            let error = Rule::TooWide.at(name.span, message);
            return Err(error.help("widen the field, or drop the code"));
        }
    }
    if let Some(default) = &entry.default {
        let Encoded::Code(code) = field::encode(field, default, &[])? else {
            return Err(default.expected("a constant"));
        };
        field.default = Some(code);
    }
    Ok(())
}

fn find_table(name: &At<String>, tables: &[Arc<Table>]) -> Result<Arc<Table>, Diagnostic> {
    let table = tables.iter().find(|table| table.name.eq_ignore_ascii_case(name));
    table
        .cloned()
        .ok_or_else(|| unknown_name("table", name, tables.iter().map(|table| &table.name)))
}

/// The fewest and the most data bytes.
fn lengths(entry: &CommandEntry, role: Option<Role>) -> Result<(usize, Option<usize>), Diagnostic> {
    let rows = entry.layout.len();
    let is_free = entry.opaque || matches!(role, Some(Role::Ram1 | Role::Ram2 | Role::Waveform));
    let most = match &entry.length {
        Some(length) if rows > 0 => {
            let error = Rule::BadValue.at(length.span, "`layout` already gives the length");
            return Err(error.help("remove `length`"));
        }
        Some(length) => Some(usize::from(length.0)),
        None => (rows > 0 || !is_free).then_some(rows),
    };
    match &entry.min_length {
        Some(least) if most.is_some_and(|most| usize::from(least.0) > most) => {
            Err(Rule::BadValue.at(least.span, "`min_length` is more than the command's length"))
        }
        Some(least) => Ok((least.0.into(), most)),
        None => Ok((most.unwrap_or(0), most)),
    }
}

fn relation(text: &At<String>, layout: &Layout) -> Result<Relation, Diagnostic> {
    let span = text.span;
    let split = Comparison::ALL
        .iter()
        .find_map(|operator| Some((*operator, text.split_once(operator.name())?)));
    let (comparison, (left, right)) = split.ok_or_else(|| {
        Rule::BadValue.at(span, "this is not a relation").help("write it as \"vsh1 >= vsh2\"")
    })?;
    let find = |name: &str| find_field(layout, &At { value: name.trim().to_lowercase(), span });
    let unit_of = |field: &Field| field.table.as_deref().and_then(Table::unit);
    let field = find(left)?;
    let sum = right.split_once('+').filter(|(other, _)| find(other).is_ok());
    let (right, margin) = match (sum, unit_of(field)) {
        (None, _) => (right, 0),
        (Some((other, margin)), unit @ Some(_)) => {
            (other, literal::quantity(margin, unit, span)?.nanos)
        }
        (Some((other, margin)), None) => {
            let error = Rule::BadValue.at(span, "only a constant can be added here");
            (other, literal::integer(margin).ok_or(error.help("write it as \"end >= start + 8\""))?)
        }
    };
    let other = match (find(right), unit_of(field)) {
        (Ok(other), unit) if unit_of(other) == unit => Operand::Field(other.name.clone()),
        (Ok(_), _) => {
            return Err(Rule::WrongUnit.at(span, "these fields have different units"));
        }
        (Err(unknown), _) if right.trim().starts_with(char::is_alphabetic) => return Err(unknown),
        (Err(_), Some(unit)) => Operand::Quantity(literal::quantity(right, Some(unit), span)?),
        (Err(unknown), None) => Operand::Number(literal::integer(right).ok_or(unknown)?),
    };
    Ok(Relation {
        field: field.name.clone(),
        comparison,
        other,
        margin,
        text: text.trim().into(),
        span,
    })
}

fn waveform_layout(
    entry: &At<WaveformLayoutEntry>,
    length: Option<usize>,
    tables: &[Arc<Table>],
) -> Result<WaveformLayout, Diagnostic> {
    let packing = entry.layout.0;
    let is_nibbles = packing == Packing::PhaseNibbles;
    let zero_repeat =
        entry.zero_repeat.map(|word| word.0).or(is_nibbles.then_some(ZeroRepeat::Once));
    let layout = WaveformLayout {
        packing,
        groups: entry.groups.0.into(),
        rows: entry.rows.iter().map(|row| row.trim().to_lowercase()).collect(),
        zero_repeat: required(zero_repeat, "zero_repeat", entry.span)?,
        tail: entry.tail.iter().map(|run| tail_run(run, tables)).collect::<Result<_, _>>()?,
    };
    let message = if layout.rows.is_empty() || is_nibbles && layout.rows.len() > 4 {
        format!("a `{packing}` layout cannot have {} rows", layout.rows.len())
    } else if length != Some(layout.length()) {
        format!("this layout takes {} bytes, so the command needs that `length`", layout.length())
    } else {
        return Ok(layout);
    };
    Err(Rule::BadValue.at(entry.span, message))
}

fn tail_run(entry: &TailEntry, tables: &[Arc<Table>]) -> Result<TailRun, Diagnostic> {
    if let Some(bits) = entry.bits.as_ref().filter(|bits| !matches!(bits.0, 1 | 2 | 4 | 8)) {
        return Err(Rule::BadValue.at(bits.span, "a code has 1, 2, 4 or 8 bits"));
    }
    Ok(TailRun {
        name: entry.name.to_lowercase(),
        size: entry.bytes.0.into(),
        bits: entry.bits.as_ref().map_or(8, |bits| bits.0),
        table: entry.table.as_ref().map(|name| find_table(name, tables)).transpose()?,
        max: entry.max.map(|max| max.0),
    })
}

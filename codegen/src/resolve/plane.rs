//! How a mode codes the picture for one RAM command.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::layers::latest;
use super::names::find_command;
use crate::diagnostic::{Diagnostic, Rule};
use crate::model::{Ink, Panel, Plane, Role};
use crate::syntax::{At, InkCodes, Inks, Int, PlaneEntry, required};

/// Merges the entries of one plane, oldest first, for a mode with these inks.
pub fn plane(
    name: &At<String>,
    entries: &[&PlaneEntry],
    inks: &[Ink],
    panel: &Panel,
) -> Result<Plane, Diagnostic> {
    let command_name = required(latest(entries, |e| &e.command), "command", name.span)?;
    let command = find_command(&panel.controller, command_name)?;
    let has_window = command.role.is_some_and(Role::has_window_before_pixels);
    if !has_window && !matches!(command.role, Some(Role::Ram1 | Role::Ram2)) {
        let error =
            Rule::BadValue.at(command_name.span, format!("`{}` takes no pixels", command.name));
        return Err(
            error.help("name a command whose role is `ram1` or `ram2`, or their `partial_` form")
        );
    }
    let bits = latest(entries, |e| &e.bits).map_or(Ok(1), pixel_bits)?;

    let given = required(latest(entries, |e| &e.codes), "codes", name.span)?;
    let codes = ink_codes(given);
    for ink in inks {
        let (message, help) = match codes.get(ink) {
            None => (
                format!("plane `{name}` has no code for {ink}"),
                format!("add `{ink} = ...` to its `codes`"),
            ),
            Some(code) if code >> bits != 0 => (
                format!("the code for {ink}, {code}, does not fit the {bits}-bit plane `{name}`"),
                "change the code, or the plane's `bits`".into(),
            ),
            Some(_) => continue,
        };
        return Err(Rule::PlaneCodes.at(given.span, message).help(help));
    }

    let given = latest(entries, |e| &e.columns);
    if let Some(given) = given.filter(|_| has_window) {
        let message = format!("`{}` takes all the columns of its window", command.name);
        return Err(Rule::BadValue.at(given.span, message).help("remove `columns`"));
    }
    let columns = given.map(|given| columns(given, panel.ram_width)).transpose()?;
    let (first, end) = columns.as_ref().map_or((0, panel.ram_width), |c| (*c.start(), c.end() + 1));
    let per_byte = u16::from(8 / bits);
    if first % per_byte != 0 || end % per_byte != 0 {
        let message = format!("the rows of plane `{name}` do not fill whole bytes");
        let help = format!("make `ram_width` and `columns` go in steps of {per_byte} pixels");
        return Err(Rule::BadValue.at(given.map_or(name.span, |c| c.span), message).help(help));
    }
    Ok(Plane {
        name: name.value.clone(),
        opcode: command.opcode,
        header: None,
        bits,
        codes,
        columns,
        interleave: *latest(entries, |e| &e.interleave).unwrap_or(&false),
        span: name.span,
    })
}

pub fn pixel_bits(bits: &At<Int<u8>>) -> Result<u8, Diagnostic> {
    match bits.0 {
        1 | 2 | 4 => Ok(bits.0),
        _ => Err(Rule::BadValue.at(bits.span, "a pixel has 1, 2 or 4 bits")),
    }
}

pub fn ink_codes(codes: &InkCodes) -> BTreeMap<Ink, u8> {
    codes.iter().map(|(ink, code)| (ink.0, code.0)).collect()
}

pub fn columns(columns: &At<[Int<u16>; 2]>, width: u16) -> Result<RangeInclusive<u16>, Diagnostic> {
    let [Int(first), Int(last)] = columns.value;
    if first <= last && last < width {
        return Ok(first..=last);
    }
    let error = Rule::BadValue.at(columns.span, "these columns are not within a row");
    Err(error.help(format!("give the first and the last, from 0 to {}", width - 1)))
}

pub fn inks(list: &Inks) -> Result<Vec<Ink>, Diagnostic> {
    let inks: Vec<Ink> = list.iter().map(|ink| ink.0).collect();
    let repeated = inks.iter().enumerate().find(|(index, ink)| inks[..*index].contains(ink));
    let lacking = [Ink::Black, Ink::White].into_iter().find(|ink| !inks.contains(ink));
    let (message, help) = match (repeated, lacking) {
        (Some((_, ink)), _) => (format!("`{ink}` is listed twice"), "list each ink once"),
        (_, Some(ink)) => (format!("the inks lack `{ink}`"), "all glass has black and white"),
        _ => return Ok(inks),
    };
    Err(Rule::BadValue.at(list.span, message).help(help))
}

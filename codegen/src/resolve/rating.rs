//! Figures from a datasheet.

use super::layers::latest_entries;
use super::names::{find_command, find_field};
use crate::compat::format_1;
use crate::diagnostic::{Diagnostic, Report, Rule, Severity};
use crate::literal;
use crate::model::{Controller, Derived, KNOWN_RATINGS, Quantity, Rating, Table, Unit};
use crate::syntax::{At, File, Value};

/// The ratings, in the order written.
pub fn ratings(files: &[&File], controller: &Controller, report: &mut Report) -> Vec<Rating> {
    let format = files.last().map_or(1, |file| file.format());
    let mut ratings = Vec::new();
    for (name, value) in latest_entries(files.iter().map(|file| &file.ratings), report) {
        let names_mode = |mode: &str| files.iter().any(|file| file.modes.contains_key(mode));
        let of_mode = name.strip_suffix("_refresh").is_some_and(names_mode).then_some(Unit::Second);
        let unit =
            KNOWN_RATINGS.iter().find(|known| known.0 == **name).map(|known| known.1).or(of_mode);
        let result = rating(name, value, unit, format, controller, report);
        ratings.extend(report.keep(result));
    }
    // Files are read in no fixed order, so spans alone would not give one.
    let layer = |name: &str| files.iter().rposition(|file| file.ratings.contains_key(name));
    ratings.sort_by_key(|rating| (std::cmp::Reverse(layer(&rating.name)), rating.span));
    ratings
}

fn rating(
    name: &At<String>,
    value: &At<Value>,
    known_unit: Option<Unit>,
    format: u8,
    controller: &Controller,
    report: &mut Report,
) -> Result<Rating, Diagnostic> {
    let mut rating =
        Rating { name: name.value.clone(), since_format: 1, span: value.span, ..Rating::default() };
    if value.table().is_err() {
        rating.typical = Some(value.quantity(known_unit)?);
    } else {
        let keys =
            value.keys(&["min", "typical", "max", "doc", "limits", "since_format"], report)?;
        let mut unit = known_unit;
        let mut figure = |key: &str| -> Result<Option<Quantity>, Diagnostic> {
            let figure = keys.optional(key, |value| value.quantity(unit))?;
            unit = unit.or(figure.map(|figure| figure.unit));
            Ok(figure)
        };
        (rating.min, rating.typical, rating.max) =
            (figure("min")?, figure("typical")?, figure("max")?);
        let figures: Vec<Quantity> =
            [rating.min, rating.typical, rating.max].into_iter().flatten().collect();
        if figures.is_empty() || !figures.is_sorted() {
            return Err(value.expected("`min`, `typical` or `max`, in rising order"));
        }
        rating.doc = keys.optional("doc", At::text)?.unwrap_or("").trim().into();
        rating.since_format = keys.optional("since_format", At::number)?.unwrap_or(1);
        for limit in keys.optional("limits", At::list)?.unwrap_or(&[]) {
            let sum = match sum(limit, figures[0].unit, controller) {
                Err(mut error) if format_1::is_newer_rating(&rating, format) => {
                    error.severity = Severity::Warning;
                    report.add(error);
                    continue;
                }
                sum => sum?,
            };
            match &sum.terms[..] {
                [(1, opcode, field)] if sum.constant.nanos == 0 => {
                    rating.limits.push((*opcode, field.clone()))
                }
                _ => rating.derived.push(sum),
            }
        }
    }
    if known_unit.is_none() && rating.doc.is_empty() {
        let message = format!("`{name}` is not a known rating, and has no `doc` to say what it is");
        let error = Rule::UnknownKey.at(name.span, message);
        return Err(error.suggest(name, KNOWN_RATINGS.iter().map(|known| known.0)));
    }
    Ok(rating)
}

/// Fields and constants, added and subtracted: `0.7 V - power_setting.vgh`.
fn sum(limit: &At<Value>, unit: Unit, controller: &Controller) -> Result<Derived, Diagnostic> {
    let text = limit.text()?.trim();
    let mut sum =
        Derived { text: text.into(), terms: Vec::new(), constant: Quantity { unit, nanos: 0 } };
    let signed = text.replace(['-', '\u{2212}'], "+-");
    for term in signed.strip_prefix('+').unwrap_or(&signed).split('+').map(str::trim) {
        let (sign, term) = term.strip_prefix('-').map_or((1, term), |rest| (-1, rest.trim()));
        if let Ok(constant) = literal::quantity(term, Some(unit), limit.span) {
            let nanos = constant.nanos.saturating_mul(sign);
            sum.constant.nanos = sum.constant.nanos.saturating_add(nanos);
        } else {
            let (opcode, field) = limited_field(&term.to_lowercase(), limit, unit, controller)?;
            sum.terms.push((sign, opcode, field));
        }
    }
    if sum.terms.is_empty() { Err(limit.expected("\"command.field\"")) } else { Ok(sum) }
}

fn limited_field(
    path: &str,
    limit: &At<Value>,
    unit: Unit,
    controller: &Controller,
) -> Result<(u8, String), Diagnostic> {
    let (command, field) =
        path.split_once('.').ok_or_else(|| limit.expected("\"command.field\""))?;
    let at = |name: &str| At { value: name.to_owned(), span: limit.span };
    let command = find_command(controller, &at(command))?;
    let field = find_field(&command.layout, &at(field))?;
    if field.table.as_deref().and_then(Table::unit) != Some(unit) {
        return Err(Rule::WrongUnit.at(limit.span, format!("`{path}` is not set in {unit}")));
    }
    Ok((command.opcode, field.name.clone()))
}

//! Voltage tables and named values.

use std::collections::HashSet;

use super::names::plain_name;
use crate::diagnostic::{Diagnostic, Report, Rule};
use crate::model::{NamedCode, Quantity, Table, Unit};
use crate::syntax::{self, At, Named, RangeEntry, TableEntry, Value};
use crate::{limits, literal};

pub fn table(name: &At<String>, entry: &TableEntry, report: &mut Report) -> Table {
    let mut table = Table {
        name: report.keep(plain_name(name, "")).unwrap_or_default(),
        doc: entry.doc.trim().into(),
        points: Vec::new(),
        period: entry
            .period
            .as_ref()
            .and_then(|time| report.keep(time.quantity(Some(Unit::Second)))),
        named: named_codes(&entry.named, report),
        span: name.span,
    };
    for range in &entry.ranges {
        let room = limits::TABLE_CODES - table.points.len();
        table
            .points
            .extend(report.keep(range_points(range, table.unit(), room)).unwrap_or_default());
    }
    let mut points: Vec<_> = entry.points.iter().collect();
    points.sort_by_key(|(code, _)| code.span);
    for (code, value) in points {
        table.points.extend(report.keep(point(code, value, table.unit())));
    }

    let mut seen = HashSet::new();
    if let Some((code, _)) = table.points.iter().find(|(code, _)| !seen.insert(*code)) {
        let message = format!("table `{name}` gives code 0x{code:02X} two values");
        report.add(Rule::BadValue.at(name.span, message).help("keep one of them"));
    }
    table
}

fn range_points(
    range: &At<RangeEntry>,
    unit: Option<Unit>,
    room: usize,
) -> Result<Vec<(u64, Quantity)>, Diagnostic> {
    let fail = |message: &str| Rule::BadValue.at(range.span, message);
    let from = range.from.quantity(unit)?;
    let step = range.step.quantity(Some(from.unit))?;
    let (first, last, stride) = (range.first.0, range.last.0, range.stride.map_or(1, |n| n.0));
    if last < first || stride == 0 || (last - first) % stride != 0 {
        let help = "`last` must lie a whole number of strides above `first`";
        return Err(fail("this range does not end on its last code").help(help));
    }
    let steps = (last - first) / stride;
    if steps as usize >= room {
        return Err(Diagnostic::too_many(range.span, limits::TABLE_CODES, "codes in a table"));
    }
    let point = |index: u32| {
        let nanos = step.nanos.checked_mul(index.into())?.checked_add(from.nanos)?;
        Some((u64::from(first + index * stride), Quantity { nanos, ..from }))
    };
    let points: Option<_> = (0..=steps).map(point).collect();
    points.ok_or_else(|| fail("the values of this range overflow"))
}

fn point(
    code: &At<String>,
    value: &At<Value>,
    unit: Option<Unit>,
) -> Result<(u64, Quantity), Diagnostic> {
    let number =
        literal::integer(code).and_then(|number| number.try_into().ok()).ok_or_else(|| {
            Rule::BadValue
                .at(code.span, format!("`{code}` is not a code"))
                .help("write a point as `0x3C = \"50 Hz\"`")
        })?;
    Ok((number, value.quantity(unit)?))
}

/// Reads `name = code` and `name = { code, doc }` entries.
pub fn named_codes(entries: &Named<syntax::NamedCode>, report: &mut Report) -> Vec<NamedCode> {
    let mut named = Vec::new();
    for (name, value) in entries {
        let result = named_code(name, value, report);
        named.extend(report.keep(result));
    }
    named.sort_by_key(|named| named.code);
    named
}

fn named_code(
    name: &At<String>,
    value: &At<Value>,
    report: &mut Report,
) -> Result<NamedCode, Diagnostic> {
    let name = plain_name(name, "-.")?;
    if value.table().is_err() {
        return Ok(NamedCode { name, code: value.number()?, doc: String::new() });
    }
    let keys = value.keys(&["code", "doc"], report)?;
    let doc = keys.optional("doc", At::text)?.unwrap_or("").trim().into();
    Ok(NamedCode { name, code: keys.required("code")?.number()?, doc })
}

//! From a value as it is written to the code of a field.

use crate::diagnostic::{Diagnostic, Rule, Span};
use crate::literal::{self, Scope, Term};
use crate::model::{Field, Quantity, Table, Unit, WindowTerm};
use crate::syntax::{At, Value};

pub enum Encoded {
    Code(u64),
    Window(WindowTerm),
}

/// Encodes a name, a code, a quantity or an expression.
///
/// A code only has to fit: the checker judges it, as it does the bytes of a `raw` step.
pub fn encode(field: &Field, value: &At<Value>, scope: Scope) -> Result<Encoded, Diagnostic> {
    let span = value.span;
    let text = match &value.value {
        Value::Bool(flag) if field.bits == 1 => return Ok(Encoded::Code((*flag).into())),
        other => other
            .scalar_text()
            .ok_or_else(|| value.expected(&format!("a value for `{}`", field.name)))?,
    };
    let text = text.trim();
    let table = field.table.as_deref();
    let named = table.or(field.names.as_deref()).map_or(&[][..], |table| &table.named);

    // A plain number with names may still be given by an expression.
    let is_sum = || table.is_none() && literal::expression(text, scope, span).is_ok();
    let by_name = named.iter().find(|named| named.name.eq_ignore_ascii_case(text));
    let code = if let Some(code) = by_name.map(|named| named.code).or_else(|| literal::code(text)) {
        code
    } else if text.starts_with(char::is_alphabetic) && !named.is_empty() && !is_sum() {
        let message = format!("`{}` has no value `{text}`", field.name);
        let error = Rule::UnknownValue.at(span, message);
        return Err(error.suggest(text, named.iter().map(|named| &named.name)));
    } else if let Some((table, unit)) = table.zip(table.and_then(Table::unit)) {
        look_up(field, table, unit, text, span)?
    } else if literal::quantity(text, None, span).is_ok() {
        let message = format!("`{}` has no unit, so it cannot be `{text}`", field.name);
        let error = Rule::WrongUnit.at(span, message).help("give a plain number");
        return Err(error.suggest(text, named.iter().map(|named| &named.name)));
    } else {
        match literal::expression(text, scope, span)? {
            Term::Window(term) => return Ok(Encoded::Window(term)),
            Term::Constant(number) => from_number(field, number, span)?,
        }
    };
    fit(field, code, span).map(Encoded::Code)
}

fn look_up(
    field: &Field,
    table: &Table,
    unit: Unit,
    text: &str,
    span: Span,
) -> Result<u64, Diagnostic> {
    let wanted =
        literal::quantity(text, Some(unit), span).map_err(|error| {
            match literal::quantity(&format!("{text} {unit}"), None, span) {
                Ok(number) if error.rule == Rule::WrongUnit => {
                    error.help(readings(table, number, text))
                }
                _ => error,
            }
        })?;
    table.code_of(wanted).ok_or_else(|| {
        let nearest = table.nearest(|_, value| value.nanos.abs_diff(wanted.nanos));
        Rule::OffTable
            .at(span, format!("`{}` cannot be set to {wanted}", field.name))
            .help(format!("the nearest values of table `{}` are {nearest}", table.name))
    })
}

/// What a number with no unit may stand for, among the values that the table really has.
fn readings(table: &Table, number: Quantity, text: &str) -> String {
    let listed = |nanos: Option<i64>| {
        let value = Quantity { nanos: nanos?, ..number };
        table.code_of(value).map(|_| value)
    };
    let count = literal::integer(text);
    let in_periods = count.zip(table.period).and_then(|(count, period)| {
        let value = listed(count.checked_mul(period.nanos))?;
        Some(format!("\"{value}\" for {count} periods of {period}"))
    });
    let scaled =
        [1, -1, 1_000, -1_000, 1_000_000].map(|per_unit| listed(Some(number.nanos / per_unit)));
    let with_unit = scaled.into_iter().flatten().next().map(|value| format!("\"{value}\""));
    let as_code = count.and_then(|code| {
        Some(format!(
            "0x{code:02X} for the code, which is {}",
            table.quantity(code.try_into().ok()?)?
        ))
    });
    let readings: Vec<String> = [in_periods, with_unit, as_code].into_iter().flatten().collect();
    if readings.is_empty() {
        let nearest = table.nearest(|_, value| value.nanos.abs_diff(number.nanos));
        return format!(
            "write it with its unit: table `{}` has values such as {nearest}",
            table.name
        );
    }
    format!("write {}", readings.join(", or "))
}

/// The code of a plain number.
pub fn from_number(field: &Field, number: i64, span: Span) -> Result<u64, Diagnostic> {
    let count = i128::from(field.max_code()) + 1;
    let least = if field.signed { -count / 2 } else { 0 };
    if (least..least + count).contains(&number.into()) {
        return Ok(number as u64 & field.max_code());
    }
    Err(too_wide(field, &number.to_string(), span)
        .help(format!("it holds {least} to {}", least + count - 1)))
}

fn fit(field: &Field, code: u64, span: Span) -> Result<u64, Diagnostic> {
    if code > field.max_code() {
        let help = format!("its largest code is 0x{:02X}", field.max_code());
        return Err(too_wide(field, &format!("0x{code:02X}"), span).help(help));
    }
    let step = 1 << field.implied_bits;
    if code % step != field.implied_value {
        let below = code - code % step + field.implied_value;
        let message = format!(
            "`{}` cannot be {code}, since its low {} bits are fixed",
            field.name, field.implied_bits
        );
        let help = format!("it goes in steps of {step}, such as {below}");
        return Err(Rule::BadValue.at(span, message).help(help));
    }
    Ok(code)
}

fn too_wide(field: &Field, value: &str, span: Span) -> Diagnostic {
    let message = format!("{value} does not fit the {}-bit field `{}`", field.bits, field.name);
    Rule::TooWide.at(span, message)
}

//! Integers, codes and physical quantities.

use super::pasted::plain;
use crate::diagnostic::{Diagnostic, Rule, Span};
use crate::model::{Quantity, Unit};

/// A number that is marked as a register code: `0x2C`, `2Ch` or `0b101`.
pub fn code(text: &str) -> Option<u64> {
    let text = text.trim().to_ascii_lowercase();
    let (digits, radix) = match (text.strip_prefix("0x"), text.strip_suffix('h')) {
        (Some(digits), _) | (_, Some(digits)) => (digits, 16),
        _ => (text.strip_prefix("0b")?, 2),
    };
    let digits = digits.replace('_', "");
    u64::from_str_radix(&digits, radix).ok().filter(|_| !digits.starts_with('+'))
}

/// A code, or a decimal integer.
pub fn integer(text: &str) -> Option<i64> {
    match code(text) {
        Some(code) => code.try_into().ok(),
        None => plain(text).parse().ok(),
    }
}

/// Each spelling of a unit in lower case, with the billionths of the base unit that it holds.
const UNITS: &[(&str, Unit, i64)] = &[
    ("v", Unit::Volt, Quantity::ONE),
    ("mv", Unit::Volt, 1_000_000),
    ("kv", Unit::Volt, 1_000 * Quantity::ONE),
    ("h", Unit::Second, 3_600 * Quantity::ONE),
    ("min", Unit::Second, 60 * Quantity::ONE),
    ("s", Unit::Second, Quantity::ONE),
    ("sec", Unit::Second, Quantity::ONE),
    ("ms", Unit::Second, 1_000_000),
    ("us", Unit::Second, 1_000),
    ("ns", Unit::Second, 1),
    ("hz", Unit::Hertz, Quantity::ONE),
    ("khz", Unit::Hertz, 1_000 * Quantity::ONE),
    ("mhz", Unit::Hertz, 1_000_000 * Quantity::ONE),
    ("°c", Unit::Celsius, Quantity::ONE),
    ("ºc", Unit::Celsius, Quantity::ONE),
    ("℃", Unit::Celsius, Quantity::ONE),
    ("degc", Unit::Celsius, Quantity::ONE),
    ("a", Unit::Ampere, Quantity::ONE),
    ("ma", Unit::Ampere, 1_000_000),
    ("ua", Unit::Ampere, 1_000),
    ("na", Unit::Ampere, 1),
    ("w", Unit::Watt, Quantity::ONE),
    ("mw", Unit::Watt, 1_000_000),
    ("uw", Unit::Watt, 1_000),
    ("m", Unit::Metre, Quantity::ONE),
    ("mm", Unit::Metre, 1_000_000),
    ("um", Unit::Metre, 1_000),
    ("g", Unit::Gram, Quantity::ONE),
    ("ω", Unit::Ohm, Quantity::ONE),
    ("kω", Unit::Ohm, 1_000 * Quantity::ONE),
    ("ohm", Unit::Ohm, Quantity::ONE),
    ("%", Unit::Percent, Quantity::ONE),
];

/// A number and its unit, such as `-0.95 V`. With `expected`, any other unit is an error.
pub fn quantity(text: &str, expected: Option<Unit>, span: Span) -> Result<Quantity, Diagnostic> {
    let text = plain(text);
    let example = expected.unwrap_or(Unit::Volt);
    let is_numeric = |c: char| c.is_ascii_digit() || "+-., ".contains(c);
    let (number, symbol) = text.split_at(text.find(|c| !is_numeric(c)).unwrap_or(text.len()));
    let number = number.trim();
    let not_a_quantity =
        |help: String| Rule::BadValue.at(span, format!("`{text}` is not a quantity")).help(help);

    if number.contains(',') {
        let help = "a comma could mark decimals or thousands: write `1.5` or `1500`";
        return Err(not_a_quantity(help.into()));
    }
    let Some((digits, decimals)) = decimal(number) else {
        return Err(not_a_quantity(format!(
            "write a number and its unit, such as \"2 {example}\""
        )));
    };
    if symbol.is_empty() {
        let message = format!("`{text}` has no unit, so it is ambiguous");
        let help = match expected {
            Some(Unit::Second) => format!("write \"{text} ms\", \"{text} s\" or \"{text} us\""),
            _ => format!("write it with its unit, such as \"{text} {example}\""),
        };
        return Err(Rule::WrongUnit.at(span, message).help(help));
    }

    let spelling = symbol.to_lowercase().replace(['µ', 'μ'], "u").replace(' ', "");
    let mut fitting = UNITS.iter().filter(|unit| expected.is_none_or(|wanted| wanted == unit.1));
    let Some((_, unit, scale)) = fitting.find(|unit| unit.0 == spelling) else {
        let message = match expected {
            Some(unit) => format!("`{text}` is not in {unit}, or a multiple of it"),
            None => format!("`{symbol}` is not a known unit"),
        };
        let help = format!("write it such as \"{number} {example}\"");
        return Err(Rule::WrongUnit.at(span, message).help(help));
    };
    let scaled = digits * i128::from(*scale);
    let divisor = 10_i128.pow(decimals);
    match i64::try_from(scaled / divisor) {
        Ok(nanos) if scaled % divisor == 0 => Ok(Quantity { unit: *unit, nanos }),
        _ => Err(not_a_quantity("it is too large or too fine to hold exactly".into())),
    }
}

/// A decimal number as its digits and how many of them follow the point.
fn decimal(text: &str) -> Option<(i128, u32)> {
    const MOST_DIGITS: usize = 18;
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text).trim_start();
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let digits = format!("{whole}{fraction}");
    if digits.len() > MOST_DIGITS || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let sign = if text.starts_with('-') { -1 } else { 1 };
    Some((sign * digits.parse::<i128>().ok()?, fraction.len() as u32))
}

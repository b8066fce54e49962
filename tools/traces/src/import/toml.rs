//! TOML values, spelt as the catalogue spells them.

use toml_edit::{Array, InlineTable, Key, Table, Value};
use toml_writer::{ToTomlValue, TomlStringBuilder};

/// A table within braces.
pub fn inline<'a>(pairs: impl IntoIterator<Item = (&'a str, impl Into<Value>)>) -> Value {
    InlineTable::from_iter(pairs).into()
}

/// A table that is written as `name.key = value` in its parent.
pub fn dotted(pairs: impl IntoIterator<Item = (impl Into<Key>, impl Into<Value>)>) -> Table {
    let mut table = Table::from_iter(pairs);
    table.set_dotted(true);
    table
}

/// A table whose heading is left out unless it has keys of its own.
pub fn implicit(mut table: Table) -> Table {
    table.set_implicit(true);
    table
}

pub fn numbers(numbers: impl IntoIterator<Item = impl Into<i64>>) -> Value {
    Array::from_iter(numbers.into_iter().map(Into::into)).into()
}

pub fn hex_number(code: u64) -> Value {
    spelt(format!("0x{code:02X}"))
}

/// Any text, on one line and in double quotes.
pub fn prose(text: &str) -> Value {
    spelt(TomlStringBuilder::new(&text.replace(char::is_control, " ")).as_basic().to_toml_value())
}

/// A value keeps a spelling of its own only if it is parsed.
fn spelt(literal: String) -> Value {
    literal.parse().unwrap_or_else(|_| literal.into())
}

/// An array with a line for each entry, and for its comment if that is not empty.
pub fn one_per_line<'a>(entries: impl IntoIterator<Item = (Value, &'a str)>) -> Value {
    let (mut array, mut line_end) = (Array::new(), String::from("\n"));
    for (value, comment) in entries {
        array.push_formatted(value.decorated(line_end + "  ", ""));
        line_end = if comment.is_empty() { "\n".into() } else { format!(" # {comment}\n") };
    }
    array.set_trailing_comma(true);
    array.set_trailing(line_end);
    array.into()
}

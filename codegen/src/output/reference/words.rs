//! Values as the pages word them.

use minijinja::{Value, context};

use crate::model::Family;
use crate::text::joined;

/// The lines of the summary at the top of a page, leaving out those with no value.
pub fn facts(lines: impl IntoIterator<Item = (impl Into<Value>, String)>) -> Vec<Value> {
    let stated = lines.into_iter().filter(|(_, value)| !value.is_empty());
    stated.map(|(name, value)| context! { name => name.into(), value }).collect()
}

pub fn busy_level(family: Family) -> String {
    format!("{} while busy", if family.busy_is_high() { "high" } else { "low" })
}

/// Bytes as a datasheet prints them: `3C 01`.
pub fn hex(bytes: &[u8]) -> String {
    joined(bytes.iter().map(|byte| format!("{byte:02X}")), " ")
}

pub fn texts<T: ToString>(items: impl IntoIterator<Item = T>) -> Vec<String> {
    items.into_iter().map(|item| item.to_string()).collect()
}

/// Empty for `None`.
pub fn text_of(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

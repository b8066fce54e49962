//! Values as the pages word them.

use std::fmt;

use serde::Serialize;

/// A line of the summary at the top of a page.
#[derive(Serialize)]
pub struct Fact {
    name: String,
    value: String,
}

impl Fact {
    /// The facts that have a value.
    pub fn list(facts: impl IntoIterator<Item = (impl Into<String>, String)>) -> Vec<Self> {
        let stated = facts.into_iter().filter(|(_, value)| !value.is_empty());
        stated.map(|(name, value)| Self { name: name.into(), value }).collect()
    }
}

/// Bytes as a datasheet prints them: `3C 01`.
pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(" ")
}

/// A count and its noun: `1 byte`, `2 bytes`.
pub fn counted(count: impl fmt::Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

pub fn texts<T: ToString>(items: impl IntoIterator<Item = T>) -> Vec<String> {
    items.into_iter().map(|item| item.to_string()).collect()
}

/// Empty for `None`.
pub fn text_of(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

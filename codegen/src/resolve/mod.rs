//! From a stack of parsed files to the model: merge the layers, look names up, encode values.

mod command;
mod controller;
mod evidence;
mod field;
mod glass;
mod layout;
mod mode;
mod panel;
mod plane;
mod rating;
mod sequence;
mod step;
mod table;
mod transfer;
mod waveform;

use std::collections::BTreeMap;

pub use controller::{alters_controller, controller};
pub use panel::panel;
#[cfg(feature = "schema")]
pub use {
    rating::KNOWN as KNOWN_RATINGS,
    step::{KEYWORDS_IN_USE, RESERVED},
};

use crate::diagnostic::{Diagnostic, Report, Rule};
use crate::limits;
use crate::syntax::{At, Named};

/// The value from the last layer that gives one.
fn latest<'a, L, T>(layers: &[&'a L], key: impl Fn(&'a L) -> &'a Option<T>) -> Option<&'a T> {
    layers.iter().rev().find_map(|layer| key(layer).as_ref())
}

/// Optional text from the last layer that gives it.
fn latest_text<'a, L>(layers: &[&'a L], key: impl Fn(&'a L) -> &'a Option<String>) -> String {
    latest(layers, key).map_or_else(String::new, |text| text.trim().into())
}

/// The last entry of each name, with the key that it was given under.
fn latest_entries<'a, T>(
    sections: impl IntoIterator<Item = &'a Named<T>>,
    report: &mut Report,
) -> Vec<(&'a At<String>, &'a T)> {
    let entries = sections.into_iter().flatten();
    let by_name: BTreeMap<&str, _> = entries.map(|entry| (entry.0.as_str(), entry)).collect();
    let mut entries: Vec<_> = by_name.into_values().collect();
    if let Some((name, _)) = entries.get(limits::ENTRIES) {
        let message = format!("more than {} entries in one section", limits::ENTRIES);
        report.add(Diagnostic::new(Rule::Limit, name.span, message));
        entries.truncate(limits::ENTRIES);
    }
    entries
}

/// Checks a name that becomes a Rust identifier or a file name. `extra` lists further characters.
fn plain_name(name: &At<String>, extra: &str) -> Result<String, Diagnostic> {
    const LONGEST: usize = 64;
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || c == '_' || extra.contains(c);
    let starts_well = name.starts_with(|c: char| c.is_ascii_alphanumeric());
    if starts_well && name.len() <= LONGEST && name.chars().all(is_allowed) {
        return Ok(name.to_lowercase());
    }
    let help =
        format!("use up to {LONGEST} letters, digits and `_{extra}`, with a letter or digit first");
    Err(Diagnostic::new(Rule::BadValue, name.span, format!("`{name}` cannot be a name")).help(help))
}

/// An error for a name that nothing defines.
fn unknown_name<S: AsRef<str>>(
    what: &str,
    name: &At<String>,
    known: impl IntoIterator<Item = S>,
) -> Diagnostic {
    let rule = match what {
        "command" => Rule::UnknownCommand,
        "field" => Rule::UnknownField,
        _ => Rule::UnknownName,
    };
    let error = Diagnostic::new(rule, name.span, format!("unknown {what} `{name}`"));
    error.help(format!("no {what} is defined here yet")).suggest(name, known)
}

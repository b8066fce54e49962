//! Checking names, and looking them up.

use crate::diagnostic::{Diagnostic, Rule, Span};
use crate::model::{Command, Controller, Field, Layout};
use crate::syntax::{At, required};

/// Checks a name that becomes a Rust identifier or a file name. `extra` lists further characters.
pub fn plain_name(name: &At<String>, extra: &str) -> Result<String, Diagnostic> {
    const LONGEST: usize = 64;
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || c == '_' || extra.contains(c);
    let starts_well = name.starts_with(|c: char| c.is_ascii_alphanumeric());
    if starts_well && name.len() <= LONGEST && name.chars().all(is_allowed) {
        return Ok(name.to_lowercase());
    }
    let help =
        format!("use up to {LONGEST} letters, digits and `_{extra}`, with a letter or digit first");
    Err(Rule::BadValue.at(name.span, format!("`{name}` cannot be a name")).help(help))
}

/// The `id` that the section at `span` must have.
pub fn section_id(id: &Option<At<String>>, span: Span) -> Result<String, Diagnostic> {
    plain_name(required(id.as_ref(), "id", span)?, "-.")
}

/// An error for a name that nothing defines.
pub fn unknown_name(
    what: &str,
    name: &At<String>,
    known: impl IntoIterator<Item: AsRef<str>>,
) -> Diagnostic {
    unknown(Rule::UnknownName, what, name, known)
}

/// The same under another rule.
pub fn unknown(
    rule: Rule,
    what: &str,
    name: &At<String>,
    known: impl IntoIterator<Item: AsRef<str>>,
) -> Diagnostic {
    let error = rule.at(name.span, format!("unknown {what} `{name}`"));
    error.help(format!("no {what} is defined here yet")).suggest(name, known)
}

/// Looks a command up by the name in a description.
pub fn find_command<'a>(
    controller: &'a Controller,
    name: &At<String>,
) -> Result<&'a Command, Diagnostic> {
    let names = controller.commands.iter().map(|command| &command.name);
    let found = controller.command_named(name.trim());
    found.ok_or_else(|| unknown(Rule::UnknownCommand, "command", name, names))
}

pub fn find_field<'a>(layout: &'a Layout, name: &At<String>) -> Result<&'a Field, Diagnostic> {
    let names = layout.fields.iter().map(|field| &field.name);
    layout.field(name).ok_or_else(|| unknown(Rule::UnknownField, "field", name, names))
}

//! From text to a [`File`], reporting every key that does not fit.

use std::ops::Range;

use serde::de::DeserializeOwned;
use toml::Spanned;
use toml::de::{DeTable, DeValue, Deserializer};

use super::file::{FORMAT, File};
use super::read::missing_key;
use crate::diagnostic::{Diagnostic, Finding, Report, Rule, Span};
use crate::limits;

/// Each misfit costs another pass, so there is a limit to them.
const MOST_MISFITS: usize = 25;

/// Parses a file whose first byte has the offset `start` in the source map.
pub fn parse(text: &str, start: usize, report: &mut Report) -> Option<File> {
    let document = Document::parse(text, start, report)?;
    report.keep(check_format(&document.root, Span { start, end: start }))?;
    document.read(report)
}

/// toml's tree, with global spans, keys in lower case, and codes as text.
pub struct Document<'t> {
    pub root: DeTable<'t>,
    start: usize,
    /// The numbers that do not fit 64 bits.
    too_large: Vec<Range<usize>>,
}

impl<'t> Document<'t> {
    pub fn parse(text: &'t str, start: usize, report: &mut Report) -> Option<Self> {
        let mut document = Self { root: DeTable::new(), start, too_large: Vec::new() };
        match DeTable::parse(text) {
            Ok(root) => document.root = document.rewrite_table(root.into_inner(), report),
            Err(error) => {
                let at = error.span().unwrap_or(0..0);
                let help = syntax_help(text, at.start);
                let span = document.global(at);
                report.add(Rule::Syntax.at(span, error.message()).help(help));
                return None;
            }
        }
        Some(document)
    }

    pub fn read<T: DeserializeOwned>(mut self, report: &mut Report) -> Option<T> {
        let top = self.global(0..0);
        // serde stops at the first misfit. Taking that one out and trying again finds the rest.
        for _ in 0..MOST_MISFITS {
            let deserializer = Deserializer::from(Spanned::new(top.clone(), self.root.clone()));
            let error = match T::deserialize(deserializer) {
                Ok(value) => return Some(value),
                Err(error) => error,
            };
            let span = error.span().unwrap_or(top.clone());
            report.add(if self.too_large.contains(&span) {
                Rule::BadValue.at(span.clone(), "this number is too large")
            } else {
                misfit(error.message(), span.clone().into())
            });
            let removed = remove_from_table(&mut self.root, &span)?;
            report.excuse(Finding::MissingKey(removed));
        }
        None
    }

    fn global(&self, range: Range<usize>) -> Range<usize> {
        self.start + range.start..self.start + range.end
    }

    fn rewrite_table(&mut self, table: DeTable<'t>, report: &mut Report) -> DeTable<'t> {
        let mut rewritten = DeTable::new();
        for (index, (key, value)) in table.into_iter().enumerate() {
            let span = self.global(key.span());
            if index == limits::TABLE_CODES {
                report.add(Diagnostic::too_many(span, limits::TABLE_CODES, "keys in one table"));
                break;
            }
            let name = key.get_ref().to_lowercase();
            let value = self.rewrite_value(value, report);
            if rewritten.insert(Spanned::new(span.clone(), name.clone().into()), value).is_some() {
                let error = Rule::Syntax.at(span, format!("`{name}` is given twice"));
                report.add(error.help("names ignore letter case, so remove one of them"));
            }
        }
        rewritten
    }

    fn rewrite_value(
        &mut self,
        value: Spanned<DeValue<'t>>,
        report: &mut Report,
    ) -> Spanned<DeValue<'t>> {
        let span = self.global(value.span());
        let value = match value.into_inner() {
            DeValue::Table(table) => DeValue::Table(self.rewrite_table(table, report)),
            DeValue::Array(items) => DeValue::Array(
                items.into_iter().map(|item| self.rewrite_value(item, report)).collect(),
            ),
            DeValue::Integer(code) if matches!(code.radix(), 2 | 16) => {
                DeValue::String(code.to_string().into())
            }
            DeValue::Datetime(date) => DeValue::String(date.to_string().into()),
            other => other,
        };
        if is_too_large(&value) {
            self.too_large.push(span.clone());
        }
        Spanned::new(span, value)
    }
}

fn is_too_large(value: &DeValue) -> bool {
    match value {
        DeValue::Integer(number) => i64::from_str_radix(number.as_str(), number.radix()).is_err(),
        DeValue::Float(number) => {
            let digits = number.as_str();
            digits.parse().is_ok_and(f64::is_infinite) && !digits.ends_with("inf")
        }
        _ => false,
    }
}

fn syntax_help(text: &str, offset: usize) -> &'static str {
    let line_start =
        text.get(..offset).and_then(|before| before.rfind('\n')).map_or(0, |at| at + 1);
    let line = text[line_start..].lines().next().unwrap_or("");
    if line.contains(['“', '”', '‘', '’']) {
        "TOML needs straight quotes: \""
    } else if line.contains(|c: char| c.is_whitespace() && !c.is_ascii()) {
        "this line has a no-break or other special space, as pasted text often does: type a plain one"
    } else if line.contains('\\') {
        "a backslash starts an escape between double quotes: write a path with `/`, and save the file as UTF-8"
    } else {
        "a description is TOML: text, quantities such as \"15 V\" and bytes go in quotes"
    }
}

fn check_format(root: &DeTable, top: Span) -> Result<(), Diagnostic> {
    let help = format!("start the file with `format = {FORMAT}`");
    let Some(format) = root.get("format") else {
        return Err(Rule::MissingKey.at(top, "`format` is missing").help(help));
    };
    let version = format.get_ref().as_integer().and_then(|n| n.as_str().parse::<i64>().ok());
    match version {
        Some(1..=FORMAT) => Ok(()),
        Some(newer) if newer > FORMAT => {
            let message =
                format!("format {newer} is newer than this inkspec, which reads {FORMAT}");
            Err(Rule::NewerFormat.at(format, message).help("upgrade inkspec"))
        }
        _ => Err(Rule::BadValue.at(format, "this is no format version").help(help)),
    }
}

/// Rewords one of serde's messages, which quote names in backticks. toml hands them on only as text.
fn misfit(message: &str, span: Span) -> Diagnostic {
    let (problem, choices) = message.rsplit_once(", expected ").unwrap_or((message, ""));
    let name = problem.split_once('`').map_or("", |(_, name)| name.trim_end_matches('`'));
    let names = choices.split('`').skip(1).step_by(2);
    if problem.starts_with("unknown field") {
        Rule::UnknownKey.at(span, format!("unknown key `{name}`")).suggest(name, names)
    } else if problem.starts_with("unknown variant") {
        Rule::UnknownValue.at(span, format!("unknown value `{name}`")).suggest(name, names)
    } else if problem.starts_with("missing field") {
        missing_key(name, span)
    } else if let Some(found) = problem.strip_prefix("invalid type: ") {
        let wanted = match choices {
            "a string" => "text in quotes",
            "a sequence" => "a list in square brackets",
            "a boolean" => "`true` or `false`",
            _ if choices == "a map" || choices.starts_with("struct ") => "a table",
            other => other,
        };
        let found = match found {
            "map" => "a table",
            "sequence" => "a list",
            other => other,
        };
        Rule::BadValue.at(span, format!("expected {wanted}, found {found}"))
    } else {
        Rule::BadValue.at(span, message)
    }
}

/// Removes the innermost entry at a span, and returns the key that held it.
fn remove_from_table(table: &mut DeTable, span: &Range<usize>) -> Option<String> {
    let mut found = None;
    for (key, value) in table.iter_mut() {
        if let Some(inner) = remove_from_value(value.get_mut(), span) {
            return Some(inner);
        }
        if key.span() == *span || value.span() == *span {
            found = Some(key.clone());
            break;
        }
    }
    let key = found?;
    table.remove(&key);
    Some(key.into_inner().into_owned())
}

fn remove_from_value(value: &mut DeValue, span: &Range<usize>) -> Option<String> {
    match value {
        DeValue::Table(table) => remove_from_table(table, span),
        DeValue::Array(items) => {
            let inner = items.iter_mut().find_map(|item| remove_from_value(item.get_mut(), span));
            inner.or_else(|| {
                items.iter().find(|item| item.span() == *span)?;
                *items = items.iter().filter(|item| item.span() != *span).cloned().collect();
                Some(String::new())
            })
        }
        _ => None,
    }
}

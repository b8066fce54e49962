//! Reading a [`Value`] as the kind of thing that its key calls for.

use std::time::Duration;

use serde::de::{Deserialize, Deserializer, Error};

use super::value::{At, Named, Value};
use crate::diagnostic::{Diagnostic, Finding, Report, Rule, Span};
use crate::model::{Keyword, Quantity, Unit};
use crate::{limits, literal};

impl At<Value> {
    pub fn expected(&self, what: &str) -> Diagnostic {
        Rule::BadValue.at(self.span, format!("expected {what}"))
    }

    pub fn text(&self) -> Result<&str, Diagnostic> {
        match &self.value {
            Value::Text(text) => Ok(text),
            _ => Err(self.expected("text in quotes")),
        }
    }

    /// Text that names something, in lower case.
    pub fn name(&self) -> Result<At<String>, Diagnostic> {
        Ok(At { value: self.text()?.trim().to_lowercase(), span: self.span })
    }

    pub fn word<K: Keyword>(&self) -> Result<K, Diagnostic> {
        let word = self.name()?;
        K::from_name(&word).ok_or_else(|| {
            Rule::UnknownValue
                .at(self.span, format!("unknown value `{word}`"))
                .suggest(&word, K::NAMES)
        })
    }

    pub fn boolean(&self) -> Result<bool, Diagnostic> {
        match self.value {
            Value::Bool(value) => Ok(value),
            _ => Err(self.expected("`true` or `false`")),
        }
    }

    pub fn number<T: TryFrom<i64>>(&self) -> Result<T, Diagnostic> {
        let number = self.integer().ok_or_else(|| self.expected("an integer"))?;
        T::try_from(number)
            .map_err(|_| Rule::BadValue.at(self.span, format!("{number} is out of range here")))
    }

    pub fn list(&self) -> Result<&[At<Value>], Diagnostic> {
        match &self.value {
            Value::List(items) => Ok(items),
            _ => Err(self.expected("a list in square brackets")),
        }
    }

    pub fn table(&self) -> Result<&Named<At<Value>>, Diagnostic> {
        match &self.value {
            Value::Table(entries) => Ok(entries),
            _ => Err(self.expected("a table in braces")),
        }
    }

    /// A table that should have only these keys. Others are reported and passed over.
    pub fn keys(&self, known: &[&str], report: &mut Report) -> Result<Keys<'_>, Diagnostic> {
        let entries = self.table()?;
        for key in entries.keys().filter(|key| !known.contains(&key.as_str())) {
            let message = format!("unknown key `{key}`");
            report.add(Rule::UnknownKey.at(key.span, message).suggest(key, known));
        }
        Ok(Keys { entries, span: self.span })
    }

    pub fn quantity(&self, unit: Option<Unit>) -> Result<Quantity, Diagnostic> {
        let text =
            self.scalar_text().ok_or_else(|| self.expected("a number and its unit, in quotes"))?;
        literal::quantity(&text, unit, self.span)
    }

    pub fn time(&self) -> Result<Duration, Diagnostic> {
        let time = self.quantity(Some(Unit::Second))?;
        match time.duration() {
            None => Err(self.expected("a time that is not negative")),
            Some(duration) if duration <= limits::TIME => Ok(duration),
            Some(_) => {
                let message = format!("{time} is longer than a step may take");
                let help = format!("the limit is {}", Quantity::from(limits::TIME));
                Err(Rule::Limit.at(self.span, message).help(help))
            }
        }
    }

    /// Bytes as text, or as a TOML list, where hex needs its `0x` as it does in C.
    pub fn bytes(&self) -> Result<Vec<u8>, Diagnostic> {
        let items = self.list().unwrap_or(std::slice::from_ref(self));
        let words: Option<Vec<String>> = items.iter().map(|item| item.scalar_text()).collect();
        let words = words.ok_or_else(|| self.expected("bytes, such as \"3C 01\""))?.join("\n");
        let is_text = items.iter().all(|item| matches!(item.value, Value::Text(_)));
        literal::bytes(&if is_text { words } else { format!("{{{words}}}") }, self.span)
    }
}

/// A time with its unit.
pub struct Time(pub Duration);

impl<'de> Deserialize<'de> for Time {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let time = At::<Value>::deserialize(deserializer)?.time();
        time.map(Time).map_err(|_| Error::custom("expected a time, such as \"10 ms\""))
    }
}

/// The entries of a table whose keys have been checked.
pub struct Keys<'a> {
    entries: &'a Named<At<Value>>,
    span: Span,
}

impl<'a> Keys<'a> {
    pub fn required(&self, key: &str) -> Result<&'a At<Value>, Diagnostic> {
        required(self.entries.get(key), key, self.span)
    }

    pub fn optional<T>(
        &self,
        key: &str,
        read: impl FnOnce(&'a At<Value>) -> Result<T, Diagnostic>,
    ) -> Result<Option<T>, Diagnostic> {
        self.entries.get(key).map(read).transpose()
    }
}

/// The time of a key that may be left out.
pub fn time_or(value: Option<&At<Value>>, usual: Duration) -> Result<Duration, Diagnostic> {
    value.map_or(Ok(usual), At::time)
}

/// The value of a key that the table at `span` must have.
pub fn required<T>(value: Option<T>, key: &str, span: Span) -> Result<T, Diagnostic> {
    value.ok_or_else(|| missing_key(key, span))
}

pub fn missing_key(key: &str, span: Span) -> Diagnostic {
    Rule::MissingKey.at(span, Finding::MissingKey(key.into())).help(format!("add `{key} = ...`"))
}

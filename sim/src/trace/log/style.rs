//! How the events of one log are written, and what stands before them.

use std::collections::BTreeMap;

use super::message::{LineKind, classify_message};
use super::words::{BUS_WORDS, bus_event, digits, plain_text};

/// The words that a logger puts before a message.
const LEVELS: [&str; 8] = ["trace", "debug", "info", "warn", "warning", "error", "dbg", "inf"];
/// This many events show the usual prefix.
const MOST_SAMPLED: usize = 1000;
/// No logger puts more characters before a message.
const LONGEST_PREFIX: usize = 200;

/// How the events of one log are written.
pub struct Style {
    /// The shape of what stands before most events, such as a time and a tag.
    usual_prefix: String,
    /// Bytes below 10 have a leading zero, so a lone digit is half a byte. Arduino's `HEX` gives none.
    is_padded: bool,
}

impl Style {
    pub fn of(text: &str) -> Self {
        let mut prefixes = BTreeMap::<String, usize>::new();
        let (mut is_padded, mut events) = (false, 0);
        for line in text.lines() {
            if is_padded && events > MOST_SAMPLED {
                break;
            }
            let line = plain_text(line).to_lowercase();
            let Some((before, _, bytes)) = bus_event(&line) else { continue };
            events += 1;
            *prefixes.entry(shape(before)).or_default() += 1;
            is_padded |= bytes
                .split_whitespace()
                .map(digits)
                .any(|byte| byte.len() > 1 && byte.starts_with('0'));
        }
        let usual = prefixes.into_iter().max_by_key(|(_, count)| *count);
        Self { usual_prefix: usual.map(|usual| usual.0).unwrap_or_default(), is_padded }
    }

    pub fn classify(&self, line: &str) -> LineKind {
        let plain = plain_text(line);
        let line = &plain.to_lowercase();
        if line.starts_with("mark ") {
            return LineKind::Event(plain);
        }
        if let Some((before, word, bytes)) = bus_event(line) {
            return self.bus_line(before, word, bytes);
        }
        // The message may start at any word that has only a logger's prefix before it.
        let starts = line
            .char_indices()
            .take(LONGEST_PREFIX)
            .filter(|(at, c)| !c.is_whitespace() && !line[..*at].ends_with(char::is_alphanumeric));
        starts
            .filter(|(at, _)| self.is_prefix(&line[..*at]))
            .map(|(at, _)| {
                let (prefix, text) = line.split_at(at);
                let is_usual = self.usual_prefix == shape(prefix);
                let ends_tag =
                    is_usual && prefix.ends_with(':') && prefix.contains(char::is_alphabetic);
                let stands_apart = stands_apart(prefix) || ends_tag;
                classify_message(text, stands_apart, stands_apart && is_usual)
            })
            .find(|line| *line != LineKind::Other)
            .unwrap_or(LineKind::Other)
    }

    fn bus_line(&self, before: &str, word: &str, bytes: &str) -> LineKind {
        let holds_event = before.contains('d')
            && BUS_WORDS.iter().any(|word| {
                let mut rests = before.split(word).skip(1);
                rests.any(|rest| {
                    rest.strip_prefix(' ')
                        .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_hexdigit()))
                })
            });
        if before.ends_with(char::is_alphanumeric) || holds_event || !self.is_prefix(before) {
            return LineKind::Damaged("other text runs into it");
        }
        let mut event = word.to_owned();
        for byte in bytes.split_whitespace().map(digits) {
            if byte.len() == 1 && self.is_padded {
                return LineKind::Damaged("it has half a byte");
            }
            event += if byte.len() == 1 { " 0" } else { " " };
            event += byte;
        }
        LineKind::Event(event)
    }

    /// Whether text is a timestamp, a level or a tag, and not the start of a sentence.
    fn is_prefix(&self, text: &str) -> bool {
        let text = text.trim_end();
        !text.ends_with(char::is_alphabetic)
            || text
                .rsplit(|c: char| !c.is_alphabetic())
                .next()
                .is_some_and(|word| LEVELS.contains(&word))
            || shape(text) == self.usual_prefix
    }
}

/// Whether a prefix ends as a logger's does, and not in the middle of a time or a value.
fn stands_apart(prefix: &str) -> bool {
    let is_closed = |text: &str| text.ends_with(['>', ']', ')', '|']);
    prefix.is_empty() || is_closed(prefix) || prefix.ends_with(char::is_whitespace)
}

/// What stays of a prefix as time passes: its letters, and a 0 for each number.
fn shape(prefix: &str) -> String {
    let mut shape: Vec<char> =
        prefix.chars().map(|c| if c.is_ascii_digit() { '0' } else { c }).collect();
    shape.dedup();
    shape.into_iter().filter(|c| c.is_alphanumeric()).collect()
}

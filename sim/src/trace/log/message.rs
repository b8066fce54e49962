//! What a message in a log is: an event, a damaged event, or some other print.

use super::words::{BUS_WORDS, digits, is_byte};

/// What one line of a log is.
#[derive(Debug, PartialEq, Eq)]
pub enum LineKind {
    /// An event, as a trace would have it.
    Event(String),
    /// It may have been an event, and the reason.
    Damaged(&'static str),
    Other,
}

/// Judges a message that is no whole `cmd` or `data`.
///
/// It `stands_apart` if what comes before it ends as a logger's prefix does.
pub fn classify_message(text: &str, stands_apart: bool, has_usual_prefix: bool) -> LineKind {
    let words: Vec<&str> = text.split_whitespace().collect();
    let is_number = |word: &str| word.bytes().all(|digit| digit.is_ascii_digit());
    let event = || LineKind::Event(text.into());
    match words[..] {
        ["rst", "0" | "1"] | ["wait"] | ["wait", "busy"] if stands_apart => event(),
        ["power", "0" | "1"] | ["cs", "1" | "2"] | ["cs", "1", "2"] if has_usual_prefix => event(),
        ["delay", time] if stands_apart && is_number(time) => event(),
        ["format", number] if has_usual_prefix && is_number(number) => event(),
        ["read", opcode, count] | ["read", opcode, count, "=", ..]
            if has_usual_prefix && is_byte(opcode) && is_number(count) =>
        {
            event()
        }
        ["mark", _, ..] if has_usual_prefix => event(),
        ["rst" | "delay", ref rest @ ..]
            if has_usual_prefix && !rest.iter().any(|word| is_prose(word)) =>
        {
            LineKind::Damaged("it is not `rst 0`, `rst 1`, or `delay` and whole microseconds")
        }
        ["cmd" | "data"] if !has_usual_prefix => LineKind::Other,
        ["cmd" | "data", first, ..] if digits(first).len() == 2 && is_byte(first) => {
            LineKind::Damaged("other text runs into it")
        }
        ["cmd" | "data", ref rest @ ..] if !rest.iter().any(|word| is_prose(word)) => {
            LineKind::Damaged("it does not have a byte as two hex digits")
        }
        [word, byte] if is_byte(byte) && is_spoilt_bus_word(word, has_usual_prefix) => {
            LineKind::Damaged("its first word is not `cmd` or `data`")
        }
        [word] if has_usual_prefix && is_fragment(word) => {
            LineKind::Damaged("a part of it is missing")
        }
        _ => LineKind::Other,
    }
}

/// Whether a word is `cmd` or `data` with letters lost or spoilt.
fn is_spoilt_bus_word(word: &str, has_usual_prefix: bool) -> bool {
    BUS_WORDS.iter().any(|whole| {
        let mut letters = whole.chars();
        let is_part =
            !word.is_empty() && word.chars().all(|letter| letters.any(|own| own == letter));
        is_part && has_usual_prefix || strsim::osa_distance(word, whole) <= 1
    })
}

/// Whether a lone word is an event that has lost its space, its start or its end.
fn is_fragment(word: &str) -> bool {
    let glued = word.len().checked_sub(2).and_then(|at| word.split_at_checked(at));
    let is_start = word.len() > 1 && BUS_WORDS.iter().any(|whole| whole.starts_with(word));
    is_start
        || glued.is_some_and(|(start, byte)| {
            // The space may be lost, or have become another character.
            let is_event =
                |whole: &&str| start.strip_prefix(whole).is_some_and(|gap| gap.chars().count() < 2);
            is_byte(byte) && (start.is_empty() || BUS_WORDS.iter().any(is_event))
        })
}

/// Whether a word is English, and not a byte with some other print stuck to it.
fn is_prose(word: &str) -> bool {
    let word = word.trim_matches(|c: char| c.is_ascii_punctuation());
    let has_byte = word.get(..2).is_some_and(|start| is_byte(start) && !start.contains(['a', 'e']));
    (word.len() > 2 || word == "ok")
        && word.bytes().all(|letter| letter.is_ascii_alphabetic())
        && !word.bytes().all(|letter| letter.is_ascii_hexdigit())
        && !has_byte
        && !BUS_WORDS.iter().any(|event| word.ends_with(event))
}

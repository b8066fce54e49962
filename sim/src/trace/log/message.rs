//! What a message in a log is: an event, a damaged event, or some other print.

use super::words::{BUS_WORDS, digits, is_byte};

/// One line of a log.
#[derive(Debug, PartialEq, Eq)]
pub enum Line {
    /// An event, as a trace would have it.
    Event(String),
    /// It may have been an event, and the reason.
    Damaged(&'static str),
    Other,
}

/// Judges a message that is no whole `cmd` or `data`. `is_placed` if it has the prefix of most events.
pub fn message(text: &str, is_apart: bool, is_placed: bool) -> Line {
    let words: Vec<&str> = text.split_whitespace().collect();
    let is_number = |word: &str| word.bytes().all(|digit| digit.is_ascii_digit());
    let event = || Line::Event(text.into());
    match words[..] {
        ["rst", "0" | "1"] | ["wait"] | ["wait", "busy"] if is_apart => event(),
        ["power", "0" | "1"] | ["cs", "1" | "2"] | ["cs", "1", "2"] if is_placed => event(),
        ["delay", time] if is_apart && is_number(time) => event(),
        ["format", number] if is_placed && is_number(number) => event(),
        ["read", opcode, count] | ["read", opcode, count, "=", ..]
            if is_placed && is_byte(opcode) && is_number(count) =>
        {
            event()
        }
        ["mark", _, ..] if is_placed => event(),
        ["rst" | "delay", ref rest @ ..]
            if is_placed && !rest.iter().any(|word| is_prose(word)) =>
        {
            Line::Damaged("it is not `rst 0`, `rst 1`, or `delay` and whole microseconds")
        }
        ["cmd" | "data"] if !is_placed => Line::Other,
        ["cmd" | "data", first, ..] if digits(first).len() == 2 && is_byte(first) => {
            Line::Damaged("other text runs into it")
        }
        ["cmd" | "data", ref rest @ ..] if !rest.iter().any(|word| is_prose(word)) => {
            Line::Damaged("it does not have a byte as two hex digits")
        }
        [word, byte] if is_byte(byte) && is_remnant(word, is_placed) => {
            Line::Damaged("its first word is not `cmd` or `data`")
        }
        [word] if is_placed && is_fragment(word) => Line::Damaged("a part of it is missing"),
        _ => Line::Other,
    }
}

/// Whether a word is `cmd` or `data` with letters lost or spoilt.
fn is_remnant(word: &str, is_placed: bool) -> bool {
    BUS_WORDS.iter().any(|whole| {
        let mut letters = whole.chars();
        let is_part =
            !word.is_empty() && word.chars().all(|letter| letters.any(|own| own == letter));
        is_part && is_placed || strsim::osa_distance(word, whole) <= 1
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

//! What a line of a serial monitor's log is: an event, a damaged event, or some other print.

use std::borrow::Cow;
use std::collections::HashMap;

/// The words that a logger puts before a message.
const LEVELS: [&str; 8] = ["trace", "debug", "info", "warn", "warning", "error", "dbg", "inf"];
/// This many events show the usual prefix.
const MOST_SAMPLED: usize = 1000;
/// No logger puts more characters before a message.
const LONGEST_PREFIX: usize = 200;
/// The events that each byte on the bus gives.
const BUS_WORDS: [&str; 2] = ["cmd", "data"];

/// One line of a log.
#[derive(Debug, PartialEq, Eq)]
pub enum Line {
    /// An event, as a trace would have it.
    Event(String),
    /// It may have been an event, and the reason.
    Damaged(&'static str),
    Other,
}

/// How the events of one log are written.
pub struct Style {
    /// The shape of what stands before most events, such as a time and a tag.
    usual_prefix: String,
    /// Bytes below 10 have a leading zero, so a lone digit is half a byte. Arduino's `HEX` gives none.
    is_padded: bool,
}

/// Whether text is a log: it has `cmd` lines and `data` lines. A trace has none of the second.
pub fn is_log(text: &str) -> bool {
    let has = |wanted: &str| {
        text.lines().any(|line| {
            let line = bare(line).to_lowercase();
            bus_event(&line)
                .is_some_and(|(before, word, _)| word == wanted && !is_trace_line(before))
        })
    };
    has("data") && has("cmd")
}

/// A line without its colours, or the comment that an event may have.
fn bare(line: &str) -> String {
    let line = without_colours(line);
    let content = line.split_once('#').filter(|_| is_trace_line(&line));
    content.map_or(&*line, |(content, _)| content).trim().into()
}

/// A comment or a mark of a plain trace may say anything.
fn is_trace_line(line: &str) -> bool {
    let line = line.trim_start().to_lowercase();
    let words = ["format", "mark", "cmd", "rst", "delay", "wait", "read", "power", "data"];
    let mut rests = words.iter().filter_map(|word| line.strip_prefix(word));
    line.starts_with('#') || rests.any(|rest| rest.starts_with([' ', '\t', '#']))
}

impl Style {
    pub fn of(text: &str) -> Self {
        let (mut prefixes, mut is_padded, mut events) = (HashMap::<String, usize>::new(), false, 0);
        for line in text.lines() {
            if is_padded && events > MOST_SAMPLED {
                break;
            }
            let line = bare(line).to_lowercase();
            let Some((before, _, bytes)) = bus_event(&line) else { continue };
            events += 1;
            *prefixes.entry(shape(before)).or_default() += 1;
            is_padded |= bytes
                .split_whitespace()
                .map(digits)
                .any(|byte| byte.len() > 1 && byte.starts_with('0'));
        }
        let usual = prefixes.into_iter().max_by_key(|(prefix, count)| (*count, prefix.clone()));
        Self { usual_prefix: usual.map(|usual| usual.0).unwrap_or_default(), is_padded }
    }

    pub fn classify(&self, line: &str) -> Line {
        let plain = bare(line);
        let line = &plain.to_lowercase();
        if line.starts_with("mark ") {
            return Line::Event(plain);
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
                let is_apart = is_apart(prefix) || ends_tag;
                message(text, is_apart, is_apart && is_usual)
            })
            .find(|line| *line != Line::Other)
            .unwrap_or(Line::Other)
    }

    fn bus_line(&self, before: &str, word: &str, bytes: &str) -> Line {
        let holds_event = before.contains('d')
            && BUS_WORDS.iter().any(|word| {
                let mut rests = before.split(word).skip(1);
                rests.any(|rest| {
                    rest.strip_prefix(' ')
                        .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_hexdigit()))
                })
            });
        if before.ends_with(char::is_alphanumeric) || holds_event || !self.is_prefix(before) {
            return Line::Damaged("other text runs into it");
        }
        let mut event = word.to_owned();
        for byte in bytes.split_whitespace().map(digits) {
            if byte.len() == 1 && self.is_padded {
                return Line::Damaged("it has half a byte");
            }
            event += if byte.len() == 1 { " 0" } else { " " };
            event += byte;
        }
        Line::Event(event)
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
fn is_apart(prefix: &str) -> bool {
    let is_closed = |text: &str| text.ends_with(['>', ']', ')', '|']);
    prefix.is_empty() || is_closed(prefix) || prefix.ends_with(char::is_whitespace)
}

/// Judges a message that is no whole `cmd` or `data`. `is_placed` if it has the prefix of most events.
fn message(text: &str, is_apart: bool, is_placed: bool) -> Line {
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

/// What stands before the `cmd` or `data` that ends a line, that word, and its bytes.
fn bus_event(line: &str) -> Option<(&str, &'static str, &str)> {
    let mut head = line.trim_end();
    while let Some((before, _)) =
        head.rsplit_once(char::is_whitespace).filter(|split| is_run(split.1))
    {
        head = before.trim_end();
    }
    let bytes = Some(&line[head.len()..]).filter(|bytes| !bytes.trim().is_empty())?;
    BUS_WORDS.into_iter().find_map(|word| Some((head.strip_suffix(word)?, word, bytes)))
}

fn digits(byte: &str) -> &str {
    byte.strip_prefix("0x").unwrap_or(byte)
}

fn is_byte(word: &str) -> bool {
    matches!(digits(word).len(), 1 | 2)
        && digits(word).bytes().all(|digit| digit.is_ascii_hexdigit())
}

fn is_run(word: &str) -> bool {
    word.split_once('*')
        .map_or(is_byte(word), |(byte, count)| is_byte(byte) && count.parse::<u64>().is_ok())
}

/// What stays of a prefix as time passes: its letters, and a 0 for each number.
fn shape(prefix: &str) -> String {
    let mut shape: Vec<char> =
        prefix.chars().map(|c| if c.is_ascii_digit() { '0' } else { c }).collect();
    shape.dedup();
    shape.into_iter().filter(|c| c.is_alphanumeric()).collect()
}

/// Drops a terminal's escape sequences, and the marks that editors and idle serial lines leave.
fn without_colours(line: &str) -> Cow<'_, str> {
    // PlatformIO prints the symbol for an escape in place of the character.
    let is_escape = |c: char| matches!(c, '\x1B' | '␛');
    let is_mark = |c: char| matches!(c, '\0' | '\x1A' | '\u{FEFF}' | '\u{200B}');
    if !line.contains(|c| is_escape(c) || is_mark(c)) {
        return line.into();
    }
    let mut pieces = line.split(is_escape);
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let code = piece.strip_prefix(['[', '(']).unwrap_or(piece);
        let rest = code.trim_start_matches(|c: char| c.is_ascii_digit() || ";:?".contains(c));
        plain += rest.strip_prefix(|c: char| c.is_ascii_alphabetic()).unwrap_or(rest);
    }
    plain.replace(is_mark, "").into()
}

//! The text of a log's line, and the bytes at its end.

use std::borrow::Cow;

/// The events that each byte on the bus gives.
pub const BUS_WORDS: [&str; 2] = ["cmd", "data"];

/// A line without its colours, or the comment that an event may have.
pub fn plain_text(line: &str) -> String {
    let line = without_colours(line);
    let content = line.split_once('#').filter(|_| is_trace_line(&line));
    content.map_or(&*line, |(content, _)| content).trim().into()
}

/// A comment or a mark of a plain trace may say anything.
pub fn is_trace_line(line: &str) -> bool {
    let line = line.trim_start().to_lowercase();
    let words = ["format", "mark", "cmd", "rst", "delay", "wait", "read", "power", "data"];
    let mut rests = words.iter().filter_map(|word| line.strip_prefix(word));
    line.starts_with('#') || rests.any(|rest| rest.starts_with([' ', '\t', '#']))
}

/// What stands before the `cmd` or `data` that ends a line, that word, and its bytes.
pub fn bus_event(line: &str) -> Option<(&str, &'static str, &str)> {
    let mut head = line.trim_end();
    while let Some((before, _)) =
        head.rsplit_once(char::is_whitespace).filter(|split| is_byte_or_run(split.1))
    {
        head = before.trim_end();
    }
    let bytes = Some(&line[head.len()..]).filter(|bytes| !bytes.trim().is_empty())?;
    BUS_WORDS.into_iter().find_map(|word| Some((head.strip_suffix(word)?, word, bytes)))
}

pub fn digits(byte: &str) -> &str {
    byte.strip_prefix("0x").unwrap_or(byte)
}

pub fn is_byte(word: &str) -> bool {
    matches!(digits(word).len(), 1 | 2)
        && digits(word).bytes().all(|digit| digit.is_ascii_hexdigit())
}

fn is_byte_or_run(word: &str) -> bool {
    word.split_once('*')
        .map_or(is_byte(word), |(byte, count)| is_byte(byte) && count.parse::<u64>().is_ok())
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

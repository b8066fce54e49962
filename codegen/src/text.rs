//! Text files as editors on any system save them, and small helpers for words.

use std::fmt::Display;

/// What Windows-1252 puts at 0x80 to 0x9F. From 0xA0 on it agrees with Unicode.
const WINDOWS_1252: &str = "€\u{FFFD}‚ƒ„…†‡ˆ‰Š‹Œ\u{FFFD}Ž\u{FFFD}\u{FFFD}‘’“”•–—˜™š›œ\u{FFFD}žŸ";

/// Decodes UTF-8, UTF-16 or Windows-1252, drops a byte-order mark and ends each line with `\n`.
pub fn decode(bytes: &[u8]) -> String {
    let text = match bytes {
        // No text of ours holds a NUL, so one beside the first letter means UTF-16 with no mark.
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => utf16(bytes, u16::from_be_bytes),
        _ => utf8_or_windows_1252(bytes),
    };
    let text = text.trim_start_matches('\u{FEFF}');
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into() }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(unit).collect();
    String::from_utf16_lossy(&units)
}

/// Goes byte by byte, since a line pasted from a legacy file can sit in an otherwise UTF-8 one.
fn utf8_or_windows_1252(bytes: &[u8]) -> String {
    let legacy =
        |byte: &u8| WINDOWS_1252.chars().nth(usize::from(byte & 0x7F)).unwrap_or(char::from(*byte));
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(legacy));
    }
    text
}

/// Only the letters and digits, in lower case, since people type names with any spaces and dashes.
pub fn squash(name: &str) -> String {
    name.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The words with single spaces between them.
pub fn one_line(text: &str) -> String {
    joined(text.split_whitespace(), " ")
}

pub fn joined(items: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

/// A count and its noun: `1 byte`, `2 bytes`.
pub fn counted(count: impl Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

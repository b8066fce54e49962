//! Lists of bytes: spaced hex, or an array pasted from C.

use super::number::code;
use super::pasted::plain;
use crate::diagnostic::{Diagnostic, Rule, Span};
use crate::limits;

/// Reads `3C 01`, `00*35` or `{ 0x3C, 0x01 /* border */ }`.
pub fn bytes(text: &str, span: Span) -> Result<Vec<u8>, Diagnostic> {
    let fail = |message: String, help: &str| Rule::BadValue.at(span, message).help(help);
    let text = without_comments(&plain(text))
        .ok_or_else(|| fail("a `/*` comment is never closed".into(), "end it with `*/`"))?;
    let is_c_list = text.contains([',', '{', '}', '[', ']']);
    // A whole declaration may be pasted: its bytes follow the equals sign.
    let list = match text.split_once('=') {
        Some((_, list)) if list.trim_start().starts_with(['{', '[']) => list,
        _ => &text,
    };

    let mut bytes = Vec::new();
    for word in list.split(|c: char| c.is_whitespace() || ",{}[];".contains(c)) {
        if word.is_empty() {
            continue;
        }
        let (digits, count) = word.split_once('*').unwrap_or((word, "1"));
        let is_hex = digits.bytes().all(|digit| digit.is_ascii_hexdigit());
        let is_digit = matches!(digits.as_bytes(), [b'0'..=b'9'] | [b'0', b'0'..=b'7']);
        let byte = match code(digits) {
            Some(code) => u8::try_from(code).ok(),
            // These mean the same in hex, decimal and octal.
            None if is_digit => digits.parse().ok(),
            None if is_c_list && is_hex => {
                let message = format!("`{word}` is ambiguous in a list with commas or braces");
                return Err(fail(
                    message,
                    "write hex with its `0x`, or drop the commas and braces",
                ));
            }
            None if is_hex && digits.len() == 2 => u8::from_str_radix(digits, 16).ok(),
            None => None,
        };
        let (Some(byte), Ok(count)) = (byte, count.parse::<usize>()) else {
            let help =
                "write two hex digits for each byte, as in \"3C 01\", or a run such as \"00*8\"";
            return Err(fail(format!("`{word}` is not a byte"), help));
        };
        if count > limits::COMMAND_BYTES - bytes.len() {
            return Err(Diagnostic::too_many(span, limits::COMMAND_BYTES, "bytes in one list")
                .help("send pixels with a `write` step"));
        }
        bytes.resize(bytes.len() + count, byte);
    }
    Ok(bytes)
}

/// The text without C and shell comments, unless one is left open.
fn without_comments(text: &str) -> Option<String> {
    let mut kept = String::new();
    let mut rest = text;
    while let Some(start) = rest.find(['/', '#']) {
        let (before, comment) = rest.split_at(start);
        kept.push_str(before);
        let is_line = comment.starts_with("//") || comment.starts_with('#');
        let (stand_in, after) = match comment.strip_prefix("/*") {
            Some(inside) => (' ', inside.split_once("*/")?.1),
            None if is_line => (' ', comment.split_once('\n').map_or("", |(_, after)| after)),
            None => ('/', &comment[1..]),
        };
        kept.push(stand_in);
        rest = after;
    }
    Some(kept + rest)
}

/// Writes bytes in the form that [`bytes`] reads, with four or more equal ones as a run.
pub fn hex(bytes: &[u8]) -> String {
    let mut words = Vec::new();
    for run in bytes.chunk_by(|a, b| a == b) {
        if run.len() >= 4 {
            words.push(format!("{:02X}*{}", run[0], run.len()));
        } else {
            words.extend(run.iter().map(|byte| format!("{byte:02X}")));
        }
    }
    words.join(" ")
}

//! One spelling for the many ways in which people write sizes, inks and names.

use crate::model::{Ink, Keyword};
use crate::text::squash;

const MODES: [&str; 3] = ["full", "fast", "partial"];
/// No glass is larger, and the dates on cables are.
const MOST_INCHES: f64 = 19.0;

/// The words in lower case, with "296 x 128", "2,9 inch" and "4 grey" each as one.
pub fn words(text: &str) -> Vec<String> {
    let letters: Vec<char> = text.to_lowercase().chars().collect();
    let is_digit = |at: usize| letters.get(at).is_some_and(char::is_ascii_digit);
    let mend = |(at, letter): (usize, &char)| match letter {
        ',' if is_digit(at.wrapping_sub(1)) && is_digit(at + 1) => '.',
        ',' | '/' | '(' | ')' => ' ',
        '×' | '*' => 'x',
        other => *other,
    };
    let text: String = letters.iter().enumerate().map(mend).collect();

    let mut words: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        let word = if word == "by" { "x" } else { word };
        let joins = |last: &&mut String| {
            let joined = format!("{last}{word}");
            let is_half_a_size = joined.strip_suffix('x').is_some_and(is_integer);
            let is_count = is_integer(last) && plain(word).starts_with("color");
            let is_unit = !word.starts_with(char::is_numeric) || last.ends_with('x');
            is_half_a_size || is_count || (is_unit && tag(&joined).is_some())
        };
        match words.last_mut().filter(joins) {
            Some(last) => last.push_str(word),
            None => words.push(word.into()),
        }
    }
    words
}

fn is_integer(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The word as a tag, if it is a size, an ink or a kind of mode.
pub fn tag(word: &str) -> Option<String> {
    let name = plain(word);
    let pixels = name.trim_end_matches("px").split_once('x');
    if let Some((width, height)) = pixels.filter(|size| is_integer(size.0) && is_integer(size.1)) {
        return Some(format!("{width}x{height}"));
    }
    match name.strip_prefix('4').unwrap_or(&name) {
        "gray" | "grays" | "grayscale" => Some("gray".into()),
        _ if Ink::NAMES.iter().chain(&MODES).any(|known| *known == name) => Some(name),
        _ => inches(word),
    }
}

/// Letters and digits alone, in one spelling.
pub fn plain(text: &str) -> String {
    squash(text).replace("grey", "gray").replace("colour", "color")
}

/// `2.9in` for 2.9, 2.90", 2.9-inch and the like. A whole number needs its unit.
fn inches(word: &str) -> Option<String> {
    let unit = word.trim_start_matches(|letter: char| letter.is_ascii_digit() || letter == '.');
    let number = &word[..word.len() - unit.len()];
    let is_mark = !unit.is_empty() && unit.chars().all(|mark| "\"'”″’".contains(mark));
    let has_unit = is_mark || matches!(unit.trim_start_matches('-'), "in" | "inch" | "inches");
    let size: f64 = number.parse().ok().filter(|size| *size <= MOST_INCHES)?;
    (has_unit || (unit.is_empty() && number.contains('.'))).then(|| format!("{size}in"))
}

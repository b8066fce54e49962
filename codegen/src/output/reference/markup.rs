//! Text from a description, written so that it stays text.

use crate::model::keywords;
use crate::text::{joined, one_line};

keywords! {
    /// The language of the pages, named by their extension.
    Format {
        Markdown = "md",
        Html = "html",
    }
}

impl Format {
    /// Text on one line, with nothing in it that the format would act on.
    pub(super) fn escape(self, text: &str) -> String {
        let letters: Vec<char> = text.chars().collect();
        let mut escaped = String::with_capacity(text.len());
        for (at, letter) in letters.iter().enumerate() {
            match letter {
                '<' => escaped.push_str("&lt;"),
                '>' => escaped.push_str("&gt;"),
                '&' => escaped.push_str("&amp;"),
                '"' => escaped.push_str("&quot;"),
                '\'' if self == Self::Html => escaped.push_str("&#39;"),
                _ if letter.is_control() => escaped.push(' '),
                _ if self == Self::Markdown && acts_in_markdown(&letters, at) => {
                    escaped.extend(['\\', *letter]);
                }
                _ => escaped.push(*letter),
            }
        }
        escaped
    }

    pub(super) fn code(self, text: &str) -> String {
        match self {
            _ if text.is_empty() => String::new(),
            // A code span has no escapes, so it takes only what needs none.
            Self::Markdown if is_plain(text) => format!("`{text}`"),
            _ => format!("<code>{}</code>", self.escape(text)),
        }
    }

    /// One line, in which a plain name between backticks is code. Other backticks are text.
    pub(super) fn inline(self, text: &str) -> String {
        let text = one_line(text);
        let parts: Vec<&str> = text.split('`').collect();
        let is_name = |part: &&str| !part.is_empty() && part.trim() == *part && is_plain(part);
        let is_paired = parts.len() % 2 == 1 && !text.contains("``");
        if !is_paired || !parts.iter().skip(1).step_by(2).all(is_name) {
            return self.escape(&text);
        }
        let write = |(at, part): (usize, &&str)| match at % 2 {
            0 => self.escape(part),
            _ => self.code(part),
        };
        parts.iter().enumerate().map(write).collect()
    }

    /// Paragraphs of [`Self::inline`] text. One that is a well-formed pipe table stays a table.
    pub(super) fn prose(self, text: &str) -> String {
        let lines: Vec<&str> = text.lines().map(str::trim).collect();
        let paragraphs = lines.split(|line| line.is_empty()).filter(|lines| !lines.is_empty());
        let write = |lines: &[&str]| match (table_cells(lines), self) {
            (Some(rows), _) => self.table(&rows),
            (None, Self::Markdown) => self.inline(&lines.join(" ")),
            (None, Self::Html) => format!("<p>{}</p>", self.inline(&lines.join(" "))),
        };
        joined(paragraphs.map(write), "\n\n")
    }

    /// A block of code, with its lines kept.
    pub(super) fn listing(self, text: &str, language: &str) -> String {
        match self {
            Self::Html => {
                let lines = joined(text.lines().map(|line| self.escape(line)), "\n");
                format!("<pre tabindex=\"0\"><code>{lines}</code></pre>")
            }
            Self::Markdown => {
                let longest = text.split(|letter| letter != '`').map(str::len).max().unwrap_or(0);
                let fence = "`".repeat(longest.max(2) + 1);
                format!("{fence}{}\n{}\n{fence}", anchor(language), text.trim_end())
            }
        }
    }

    fn table(self, rows: &[Vec<&str>]) -> String {
        let cells = |row: &[&str], between| joined(row.iter().map(|it| self.inline(it)), between);
        let write = |(at, row): (usize, &Vec<&str>)| match (self, at) {
            (Self::Markdown, 1) => format!("{}|", "|---".repeat(row.len())),
            (Self::Markdown, _) => format!("| {} |", cells(row, " | ")),
            (Self::Html, 0) => format!("<tr><th>{}</th></tr>", cells(row, "</th><th>")),
            (Self::Html, 1) => String::new(),
            (Self::Html, _) => format!("<tr><td>{}</td></tr>", cells(row, "</td><td>")),
        };
        let rows = joined(rows.iter().enumerate().map(write), "\n");
        match self {
            Self::Markdown => rows,
            Self::Html => format!("<div class=\"scroll\"><table>{rows}</table></div>"),
        }
    }
}

fn is_plain(text: &str) -> bool {
    text.chars().all(|letter| letter.is_alphanumeric() || " _-+.,:=/#[]()…".contains(letter))
}

/// Whether a character could be markup where it stands. Escaping only those keeps the source legible.
fn acts_in_markdown(letters: &[char], at: usize) -> bool {
    let (before, after) = (letters[..at].last(), letters.get(at + 1));
    let in_word = |side: Option<&char>| side.is_some_and(|letter| letter.is_alphanumeric());
    let is_gap = |side: Option<&char>| side.is_none_or(|letter| letter.is_whitespace());
    let mut earlier = letters[..at].iter().rev();
    match letters[at] {
        '\\' | '`' | '*' | '[' | ']' | '|' | '~' | '$' => true,
        '_' => !(in_word(before) && in_word(after)),
        '#' => is_gap(before) && !in_word(after),
        // These start a list, a rule or a heading's underline.
        '-' | '+' | '=' => !in_word(after) && earlier.all(|letter| letter.is_whitespace()),
        '.' | ')' => {
            let is_number = before.is_some_and(char::is_ascii_digit);
            is_number
                && is_gap(after)
                && earlier.skip_while(|c| c.is_ascii_digit()).all(|c| c.is_whitespace())
        }
        _ => false,
    }
}

/// The cells of each line, if all have as many and the second is a rule.
fn table_cells<'a>(lines: &[&'a str]) -> Option<Vec<Vec<&'a str>>> {
    let cells = |line: &&'a str| {
        Some(line.strip_prefix('|')?.strip_suffix('|')?.split('|').map(str::trim).collect())
    };
    let rows: Vec<Vec<&str>> = lines.iter().map(cells).collect::<Option<_>>()?;
    let rule = rows.get(1)?;
    let is_rule =
        rule.iter().all(|cell| cell.contains('-') && cell.trim_matches(['-', ':']).is_empty());
    (is_rule && rows.iter().all(|row| row.len() == rule.len())).then_some(rows)
}

/// The fragment that GitHub gives a heading of this text. The HTML pages use the same.
pub fn anchor(heading: &str) -> String {
    let kept = heading.chars().filter(|letter| letter.is_alphanumeric() || " -_".contains(*letter));
    kept.collect::<String>().to_lowercase().replace(' ', "-")
}

/// An address that is safe to link to; empty unless it is a web address.
pub fn web_link(url: &str) -> String {
    let lower = url.to_ascii_lowercase();
    if !lower.starts_with("https://") && !lower.starts_with("http://") {
        return String::new();
    }
    let encode = |byte: u8| match byte {
        _ if byte.is_ascii_alphanumeric() || b"-._~:/?#@!&+,;=%".contains(&byte) => {
            char::from(byte).to_string()
        }
        _ => format!("%{byte:02X}"),
    };
    url.bytes().map(encode).collect()
}

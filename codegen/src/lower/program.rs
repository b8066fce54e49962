//! A packed program, with the words that let a person review its bytes.

use inkspec_runtime::__private::isa::variant;

/// How to read a [listing](Program::listing), for the top of any file that prints one.
pub const LEGEND: &str = "\
Each step's bytes stand beside what they do. `0x00, OPCODE` sends a command, and a count below
0x80 is followed by that many bytes of its data. Any other first byte is an instruction to the
runtime, such as a wait, and is not sent. A sequence comes in a variant for each kind of board.
Those with no suffix come first, and are all that a board with BUSY and reset lines runs, unless
the firmware gives settings of its own.";

/// Bytes in a row that has words beside it. A row without takes twice as many.
const ROW_BYTES: usize = 8;
/// Where those words wrap.
const TEXT_WIDTH: usize = 64;

/// Whether programs carry their explanation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    /// For output that nobody reads, such as a macro's expansion.
    Bytes,
    Listing,
}

/// One sequence, for one kind of board.
#[derive(Clone)]
pub struct Program {
    /// In snake case, such as `full_no_busy`. It may clash with another's, as a mode may have any name.
    pub name: String,
    /// A sentence. It is empty with [`Detail::Bytes`].
    pub purpose: String,
    pub code: Vec<u8>,
    detail: Detail,
    /// Words for the bytes from each offset to the next.
    notes: Vec<(usize, String)>,
}

impl Program {
    pub(super) fn new(name: &str, purpose: &str, variant: usize, detail: Detail) -> Self {
        let kinds = [
            (variant::NO_BUSY, "_no_busy", "no BUSY line"),
            (variant::NO_RESET, "_no_reset", "no reset line"),
            (variant::SETTINGS, "_with_settings", "the firmware's own settings"),
        ];
        let (suffixes, differences): (String, Vec<&str>) = kinds
            .into_iter()
            .filter(|(bit, ..)| variant & bit != 0)
            .map(|(_, suffix, words)| (suffix, words))
            .unzip();
        let purpose = match detail {
            Detail::Bytes => String::new(),
            Detail::Listing if differences.is_empty() => format!("{purpose}."),
            Detail::Listing => format!("{purpose}, with {}.", differences.join(" and ")),
        };
        let name = format!("{name}{suffixes}");
        Self { name, purpose, code: Vec::new(), detail, notes: Vec::new() }
    }

    /// Explains the bytes that come next. Where none come, the words stand on a line of their own.
    pub(super) fn explain(&mut self, words: impl FnOnce() -> String) {
        if self.detail == Detail::Listing {
            self.notes.push((self.code.len(), words()));
        }
    }

    /// Each step's bytes, and what they do.
    pub fn steps(&self) -> impl Iterator<Item = (&[u8], &str)> {
        let ends = self.notes.iter().skip(1).map(|(start, _)| *start).chain([self.code.len()]);
        let steps = self.notes.iter().zip(ends);
        steps.map(|((start, words), end)| (&self.code[*start..end], words.as_str()))
    }

    /// See [`listing`].
    pub fn listing(&self) -> Vec<String> {
        listing(self.steps())
    }
}

/// The lines of an array that holds some steps, with comments. They are valid in Rust and in C.
pub fn listing<'a>(steps: impl IntoIterator<Item = (&'a [u8], &'a str)>) -> Vec<String> {
    let mut lines = Vec::new();
    for (bytes, words) in steps {
        let mut rows = bytes.chunks(ROW_BYTES).map(hex);
        let margin = if bytes.is_empty() { 0 } else { "0x00, ".len() * ROW_BYTES };
        for comment in comment_lines(words, TEXT_WIDTH) {
            lines.push(format!("{:margin$}// {comment}", rows.next().unwrap_or_default()));
        }
        while let Some(row) = rows.next() {
            lines.push((row + &rows.next().unwrap_or_default()).trim_end().to_owned());
        }
    }
    lines
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("0x{byte:02X}, ")).collect()
}

/// Wraps a description's words, which must stay a comment whatever they are.
pub fn comment_lines(words: &str, width: usize) -> Vec<String> {
    // C joins the next line to one that ends in a backslash or its trigraph. rustc refuses the
    // characters that change the direction of text.
    let is_safe =
        |c: char| c.is_alphanumeric() || "°±µ".contains(c) || c.is_ascii_graphic() && c != '\\';
    let words = words.replace(|c| !is_safe(c), " ").replace("?/", "? /");
    let mut lines: Vec<String> = Vec::new();
    // A setting such as `vsh1 = 15 V,` stays on one line where it can.
    for phrase in words.split_inclusive(", ") {
        let mut needed = phrase.len();
        for word in phrase.split_whitespace() {
            if needed > width {
                needed = word.len();
            }
            match lines.last_mut().filter(|line| line.len() + needed < width) {
                Some(line) => *line += &format!(" {word}"),
                None => {
                    lines.push(if lines.is_empty() { word.into() } else { format!("  {word}") })
                }
            }
            needed = width + 1;
        }
    }
    lines
}

//! The trace format, a line at a time.

use std::time::Duration;

use super::{Event, FORMAT, Trace};
use crate::LineError;

pub const MIB: usize = 1 << 20;
/// Twice what the largest panel that can be described takes, at four bits a pixel.
const LONGEST_COMMAND: usize = 16 * MIB;
/// The bytes of all commands, with their runs expanded.
const MOST_BYTES: usize = 256 * MIB;
/// A message quotes no more of a word than this.
const LONGEST_QUOTE: usize = 24;

pub fn read(text: &str) -> Result<Trace, LineError> {
    let mut reader = Reader::default();
    for (text, line) in text.lines().zip(1..) {
        reader.line(text, line).map_err(|message| (line, message))?;
        if reader.early_data > 0 {
            return Err((line, "`data` follows no `cmd`".into()));
        }
    }
    Ok(reader.trace)
}

#[derive(Default)]
pub struct Reader {
    pub trace: Trace,
    /// How many data bytes the trace holds.
    size: usize,
    /// How many `data` lines come before any command.
    pub early_data: usize,
    /// The index of the command that `data` belongs to.
    open: Option<usize>,
    has_command: bool,
}

impl Reader {
    fn data(&mut self, words: &[&str]) -> Result<(), String> {
        let bytes = self.bytes(words)?;
        match self.open.map(|index| &mut self.trace.events[index]) {
            Some(Event::Command { data, .. }) if data.len() + bytes.len() > LONGEST_COMMAND => {
                return Err(format!("a command has over {} MiB", LONGEST_COMMAND / MIB));
            }
            Some(Event::Command { data, .. }) => data.extend(bytes),
            _ if !self.has_command => self.early_data += 1,
            _ => return Err("`data` follows a reset or a read, with no `cmd` of its own".into()),
        }
        Ok(())
    }

    pub fn line(&mut self, text: &str, line: usize) -> Result<(), String> {
        let (content, comment) = text.split_once('#').unwrap_or((text, ""));
        // Joined files leave byte-order marks in the middle, and old editors an end-of-file mark.
        let is_gap = |c: char| c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{200B}' | '\x1A');
        let words: Vec<&str> = content.split(is_gap).filter(|word| !word.is_empty()).collect();
        let Some((keyword, rest)) = words.split_first() else {
            self.header(comment);
            return Ok(());
        };
        let keyword = keyword.to_ascii_lowercase();
        if keyword == "format" {
            return check_format(rest);
        }
        if keyword == "data" && !rest.is_empty() {
            return self.data(rest);
        }
        let event = self.event(&keyword, rest)?;
        match event {
            Event::Command { .. } => {
                (self.open, self.has_command) = (Some(self.trace.events.len()), true)
            }
            Event::Reset(false) | Event::Read { .. } => self.open = None,
            _ => {}
        }
        self.trace.push(event, line);
        Ok(())
    }

    fn header(&mut self, comment: &str) {
        let Some((label, entries)) = comment.split_once(':') else { return };
        if label.trim().eq_ignore_ascii_case("panel") && self.trace.header.is_empty() {
            let words: Vec<&str> = entries.split_whitespace().collect();
            let entries = words.join(" ").replace(", ", ",").replace(" =", "=").replace("= ", "=");
            let pairs = entries.split(' ').filter_map(|entry| entry.split_once('='));
            self.trace.header =
                pairs.map(|(key, value)| (key.to_lowercase(), value.into())).collect();
        }
    }

    fn event(&mut self, keyword: &str, words: &[&str]) -> Result<Event, String> {
        Ok(match (keyword, words) {
            ("mark", [_, ..]) => Event::Mark(words.join(" ")),
            ("rst", [level @ ("0" | "1")]) => Event::Reset(*level == "1"),
            ("power", [level @ ("0" | "1")]) => Event::Power(*level == "1"),
            ("delay", [time]) => Event::Delay(Duration::from_micros(number(time, "microseconds")?)),
            ("cs", ["1"]) => Event::Select(0b01),
            ("cs", ["2"]) => Event::Select(0b10),
            ("cs", ["1", "2"] | ["2", "1"]) => Event::Select(0b11),
            ("wait", []) => Event::Wait,
            ("wait", [level]) if level.eq_ignore_ascii_case("busy") => Event::WaitBusy,
            ("cmd", [opcode, data @ ..]) => {
                Event::Command { opcode: byte(opcode)?, data: self.bytes(data)? }
            }
            ("read", [opcode, count]) => self.read(opcode, count, &[])?,
            ("read", [opcode, count, "=", reply @ ..]) => self.read(opcode, count, reply)?,
            _ => return Err(usage(keyword)),
        })
    }

    fn read(&mut self, opcode: &str, count: &str, reply: &[&str]) -> Result<Event, String> {
        let (opcode, count) = (byte(opcode)?, self.reserve(number(count, "bytes")?, 0)?);
        let reply = self.bytes(reply)?;
        if !reply.is_empty() && reply.len() != count {
            return Err(format!("the count is {count}, but {} bytes follow the `=`", reply.len()));
        }
        Ok(Event::Read { opcode, count, reply })
    }

    fn bytes(&mut self, words: &[&str]) -> Result<Vec<u8>, String> {
        let mut bytes = Vec::new();
        for word in words {
            let (value, count) = match word.split_once('*') {
                Some((value, count)) => (byte(value)?, number(count, "bytes")?),
                None => (byte(word)?, 1),
            };
            let count = self.reserve(count, bytes.len())?;
            bytes.extend([value].repeat(count));
        }
        Ok(bytes)
    }

    /// Makes room for `count` more bytes in a command that has `length` so far.
    fn reserve(&mut self, count: u64, length: usize) -> Result<usize, String> {
        let count = usize::try_from(count).ok().filter(|count| *count <= LONGEST_COMMAND - length);
        let count =
            count.ok_or_else(|| format!("a command has over {} MiB", LONGEST_COMMAND / MIB))?;
        self.size += count;
        if self.size > MOST_BYTES {
            return Err(format!("the trace has over {} MiB", MOST_BYTES / MIB));
        }
        Ok(count)
    }
}

fn check_format(words: &[&str]) -> Result<(), String> {
    match words.first().and_then(|word| word.parse::<u64>().ok()).filter(|_| words.len() == 1) {
        Some(1..=FORMAT) => Ok(()),
        Some(version @ 2..) => Err(format!(
            "the trace is in format {version}, and this release reads format {FORMAT}: update inkspec"
        )),
        _ => Err(format!("write the version as `format {FORMAT}`")),
    }
}

fn usage(keyword: &str) -> String {
    let form = match keyword {
        "mark" => "`mark` takes a name, as in `mark init`",
        "rst" => "`rst` takes 0 or 1",
        "power" => "`power` takes 0 or 1",
        "cs" => "write `cs 1`, `cs 2` or `cs 1 2`: the chip selects that are low",
        "delay" => "`delay` takes whole microseconds with no unit, as in `delay 2000`",
        "wait" => "write `wait` or `wait busy`",
        "cmd" => "`cmd` takes an opcode and its data, as in `cmd 3C 05`",
        "data" => "`data` takes bytes for the last command, as in `data FF`",
        "read" => "`read` takes an opcode and a count, as in `read 2F 1` or `read 2F 1 = 01`",
        _ => {
            let events = "cmd, data, read, wait, delay, rst, power, cs or mark";
            return format!("{} is not an event: a line starts with {events}", quote(keyword));
        }
    };
    form.into()
}

fn byte(word: &str) -> Result<u8, String> {
    let digits = word.strip_prefix("0x").or(word.strip_prefix("0X")).unwrap_or(word);
    let is_byte = digits.len() == 2 && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
    u8::from_str_radix(digits, 16).ok().filter(|_| is_byte).ok_or_else(|| {
        format!("{} is not a byte: write two hex digits, or a run such as FF*4000", quote(word))
    })
}

fn number(word: &str, unit: &str) -> Result<u64, String> {
    word.parse().map_err(|_| format!("{} is not a whole number of {unit}, in decimal", quote(word)))
}

fn quote(word: &str) -> String {
    let start: String = word.chars().take(LONGEST_QUOTE).collect();
    let more = if start.len() < word.len() { "..." } else { "" };
    format!("`{}{more}`", start.escape_debug())
}

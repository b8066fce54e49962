//! A trace from text.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::time::Duration;

use inkspec_codegen::text;

use super::{Event, FORMAT, Trace};
use crate::Error;

const MIB: usize = 1 << 20;
const LARGEST_FILE: usize = 256 * MIB;
/// Twice what the largest panel that can be described takes, at four bits a pixel.
const LONGEST_COMMAND: usize = 16 * MIB;
/// The bytes of all commands, with their runs expanded.
const MOST_BYTES: usize = 256 * MIB;
/// A message quotes no more of a word than this.
const LONGEST_QUOTE: usize = 24;

impl Trace {
    /// Reads a trace file.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let bytes = read_file(path).map_err(|cause| Error::Io { path: path.into(), cause })?;
        Self::parse(bytes).map_err(|error| match error {
            Error::Trace { line, message, .. } => {
                Error::Trace { path: Some(path.into()), line, message }
            }
            other => other,
        })
    }

    /// Reads a trace or a logic analyser's CSV, in UTF-8, UTF-16 or Windows-1252, with any line endings.
    pub fn parse(bytes: impl AsRef<[u8]>) -> Result<Self, Error> {
        let fail = |line, message| Error::Trace { path: None, line, message };
        if let Some(advice) = super::capture::export_advice(bytes.as_ref()) {
            return Err(fail(1, advice));
        }
        let text = text::decode(bytes.as_ref());
        if super::capture::is_csv(&text) {
            return super::capture::parse(&text);
        }
        let mut reader = Reader { trace: Self::default(), room: MOST_BYTES };
        for (text, line) in text.lines().zip(1..) {
            reader.line(text, line).map_err(|message| fail(line, message))?;
        }
        if reader.trace.events.is_empty() {
            return Err(fail(1, "the trace has no events".into()));
        }
        Ok(reader.trace)
    }
}

/// Stops at the limit, since the path may name a device that never ends.
pub fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(LARGEST_FILE as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > LARGEST_FILE {
        return Err(io::Error::other(format!("it is larger than {} MiB", LARGEST_FILE / MIB)));
    }
    Ok(bytes)
}

struct Reader {
    trace: Trace,
    /// How many more data bytes the trace may hold.
    room: usize,
}

impl Reader {
    fn line(&mut self, text: &str, line: usize) -> Result<(), String> {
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
        let event = self.event(&keyword, rest)?;
        self.trace.events.push(event);
        self.trace.lines.push(line);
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
        let room = self.room.checked_sub(count);
        self.room = room.ok_or_else(|| format!("the trace has over {} MiB", MOST_BYTES / MIB))?;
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
        "read" => "`read` takes an opcode and a count, as in `read 2F 1` or `read 2F 1 = 01`",
        _ => {
            let events = "cmd, read, wait, delay, rst, power, cs or mark";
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

//! A trace from text.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::time::Duration;

use inkspec_codegen::text;

use super::capture::{self, Channels};
use super::log::{self, Line, Style};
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

    /// Reads a trace, a serial monitor's log or a logic analyser's CSV, in UTF-8, UTF-16 or
    /// Windows-1252, with any line endings.
    pub fn parse(bytes: impl AsRef<[u8]>) -> Result<Self, Error> {
        Self::parse_with(bytes.as_ref(), &Channels::default())
    }

    /// The same, with the user's word on a capture's channels.
    #[doc(hidden)]
    pub fn parse_with(bytes: &[u8], channels: &Channels) -> Result<Self, Error> {
        let fail = |line, message| Error::Trace { path: None, line, message };
        if let Some(advice) = export_advice(bytes) {
            return Err(fail(1, advice));
        }
        let text = text::decode(bytes);
        if is_table(&text) {
            return capture::read_csv(text.as_bytes(), channels);
        }
        let style = log::is_log(&text).then(|| Style::of(&text));
        let mut reader = Reader { room: MOST_BYTES, ..Reader::default() };
        for (text, line) in text.lines().zip(1..) {
            match &style {
                Some(style) => reader.logged_line(style, text, line),
                None => reader.line(text, line),
            }
            .map_err(|message| fail(line, message))?;
        }
        if reader.trace.events.is_empty() {
            return Err(fail(1, "the trace has no events".into()));
        }
        Ok(if style.is_some() { reader.finish_log() } else { reader.trace })
    }
}

/// Whether text starts as a CSV does. So may a boot message, at the top of a log.
pub fn is_table(text: &str) -> bool {
    capture::is_csv(text) && !log::is_log(text)
}

/// What to do with a capture in a format that only the command reads.
fn export_advice(bytes: &[u8]) -> Option<String> {
    let starts_with = |marks: &[&str]| marks.iter().any(|mark| bytes.starts_with(mark.as_bytes()));
    let format = if starts_with(&["PK\x03\x04"]) {
        "an archive, such as a saved .sr or .sal session"
    } else if starts_with(&["$date", "$version", "$timescale", "$comment"]) {
        "a value change dump"
    } else {
        return None;
    };
    Some(format!("this is {format}: export it as CSV, or make a trace of it with `inkspec trace`"))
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

#[derive(Default)]
struct Reader {
    trace: Trace,
    /// How many more data bytes the trace may hold.
    room: usize,
    /// The lines of a log that are no events.
    passed_over: Vec<usize>,
    /// How many of its `data` lines come before any command.
    early_data: usize,
    /// The index of the command that `data` belongs to.
    open: Option<usize>,
    has_command: bool,
}

impl Reader {
    fn logged_line(&mut self, style: &Style, text: &str, line: usize) -> Result<(), String> {
        match style.classify(text) {
            Line::Event(event) => self.line(&event, line),
            Line::Damaged(why) => Err(format!(
                "`{}` looks like a damaged event, since {why}: record the log again, or delete the line if it is some other print",
                text.trim().chars().take(4 * LONGEST_QUOTE).collect::<String>().escape_debug()
            )),
            Line::Other if text.trim().is_empty() => Ok(()),
            Line::Other if text.trim_start().starts_with('#') => self.line(text, line),
            Line::Other => {
                self.passed_over.push(line);
                Ok(())
            }
        }
    }

    fn finish_log(self) -> Trace {
        let mut trace = self.trace;
        if let Some(first) = self.passed_over.first() {
            trace.notes.push(match self.passed_over.len() {
                1 => format!("Passed over 1 line that is no event: line {first}."),
                count => format!(
                    "Passed over {count} lines that are no events. The first is line {first}."
                ),
            });
        }
        if self.early_data > 0 {
            let count = self.early_data;
            trace.notes.push(format!(
                "The log starts late. `data` lines that follow no `cmd` are left out: {count}."
            ));
        }
        let has = |is_kind: fn(&Event) -> bool| trace.events.iter().any(is_kind);
        let kinds = [
            (has(|event| matches!(event, Event::Reset(_))), "reset pulses"),
            (has(|event| *event == Event::Wait), "waits"),
            (has(|event| matches!(event, Event::Delay(_))), "delays"),
        ];
        (trace.omits_resets, trace.omits_waits) = (!kinds[0].0, !(kinds[1].0 && kinds[2].0));
        let missing: Vec<&str> = kinds.iter().filter(|kind| !kind.0).map(|kind| kind.1).collect();
        if !missing.is_empty() {
            trace.notes.push(format!(
                "The log shows no {}. The driver is taken to wake the chip, and to wait for it, wherever it has to.",
                missing.join(" or ")
            ));
        }
        trace
    }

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

//! A trace from the CSV that Saleae Logic or sigrok exports.

mod columns;
mod events;

use csv::{ReaderBuilder, StringRecord, Trim};

use self::columns::{Columns, Signal};
use self::events::{Change, Moment};
use super::Trace;
use crate::Error;

type Result<T> = std::result::Result<T, String>;

fn is_preamble(line: &str) -> bool {
    let line = line.trim_start();
    line.is_empty() || [";", "#", "META", "sep="].iter().any(|start| line.starts_with(start))
}

/// What to do with a capture that its analyser saved in some other format.
pub fn export_advice(bytes: &[u8]) -> Option<String> {
    let starts_with = |marks: &[&str]| marks.iter().any(|mark| bytes.starts_with(mark.as_bytes()));
    let format = if starts_with(&["PK\x03\x04"]) {
        "an archive, such as a saved .sr or .sal session"
    } else if starts_with(&["$date", "$version", "$timescale", "$comment"]) {
        "a value change dump"
    } else {
        return None;
    };
    Some(format!(
        "this is {format}: export it as CSV, from the analyser or with sigrok-cli's `-O csv`"
    ))
}

/// A trace's first line starts with the name of an event, and a table's has separators in it.
pub fn is_csv(text: &str) -> bool {
    let Some(line) = text.lines().find(|line| !is_preamble(line)) else { return false };
    let word = line.split_whitespace().next().unwrap_or("").to_lowercase();
    let is_event =
        ["format", "mark", "rst", "power", "delay", "wait", "cmd", "read"].contains(&word.as_str());
    !is_event && line.contains([',', ';', '\t'])
}

pub fn parse(text: &str) -> std::result::Result<Trace, Error> {
    let fail = |line: usize, message: String| Error::Trace { path: None, line, message };
    let preamble: Vec<&str> =
        text.split_inclusive('\n').take_while(|line| is_preamble(line)).collect();
    let table = &text[preamble.iter().map(|line| line.len()).sum()..];
    let first_line = table.lines().next().unwrap_or("");
    let separator = [b'\t', b';', b',']
        .into_iter()
        .find(|byte| first_line.as_bytes().contains(byte))
        .unwrap_or(b',');
    let mut reader = ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .trim(Trim::All)
        .delimiter(separator)
        .from_reader(table.as_bytes());

    let (mut record, mut decoder, mut line) = (StringRecord::new(), None, preamble.len() + 1);
    while reader.read_record(&mut record).map_err(|error| fail(line, error.to_string()))? {
        line = preamble.len() + record.position().map_or(1, |position| position.line() as usize);
        if record.iter().all(str::is_empty)
            || record.get(0).is_some_and(|cell| cell.starts_with([';', '#']))
        {
            continue;
        }
        let decoder = match &mut decoder {
            Some(decoder) => decoder,
            None => {
                let columns =
                    Columns::find(&preamble, &record).map_err(|message| fail(line, message))?;
                let decoder = decoder.insert(Decoder::new(columns));
                if !columns::is_data(&record) {
                    continue;
                }
                decoder
            }
        };
        decoder.row(&record, line).map_err(|message| fail(line, message))?;
    }
    let decoder = decoder.ok_or_else(|| fail(line, "the capture has no rows".into()))?;
    let has_busy = decoder.columns.index(Signal::Busy).is_some();
    let (lines, events) = events::of(&decoder.moments, has_busy)
        .map_err(|message| fail(line, message))?
        .into_iter()
        .unzip();
    Ok(Trace { header: Vec::new(), events, lines })
}

/// Turns rows into bytes and changes of the slow lines.
struct Decoder {
    columns: Columns,
    moments: Vec<Moment>,
    rows: u64,
    /// Each signal's level in the row before.
    levels: [Option<bool>; Signal::COUNT],
    /// The bits of the byte under way, below a leading 1.
    shifted: u16,
}

impl Decoder {
    fn new(columns: Columns) -> Self {
        Self { columns, moments: Vec::new(), rows: 0, levels: [None; Signal::COUNT], shifted: 1 }
    }

    fn row(&mut self, record: &StringRecord, line: usize) -> Result<()> {
        if self.columns.skips(record) {
            return Ok(());
        }
        let seconds = self.columns.seconds(record, self.rows)?;
        self.rows += 1;
        let mut changes = Vec::new();
        if self.columns.index(Signal::Clock).is_some() {
            self.levels(record, &mut changes)?;
        } else {
            changes.push(self.decoded_byte(record)?);
        }
        self.moments.extend(changes.into_iter().map(|change| Moment { seconds, line, change }));
        Ok(())
    }

    fn levels(&mut self, record: &StringRecord, changes: &mut Vec<Change>) -> Result<()> {
        let before = self.levels;
        for signal in Signal::ALL {
            self.levels[signal as usize] = match self.columns.cell(record, signal)? {
                Some("0") => Some(false),
                Some("1") => Some(true),
                // Saleae marks a gap in the capture so.
                None | Some("X" | "x") => before[signal as usize],
                Some(other) => {
                    return Err(format!(
                        "`{}` is not a level: export the digital channels",
                        quote(other)
                    ));
                }
            };
        }
        let now = |signal: Signal| self.levels[signal as usize];
        let changed =
            |signal: Signal| now(signal).filter(|level| before[signal as usize] != Some(*level));
        changes.extend(changed(Signal::Reset).map(Change::Reset));
        changes.extend(changed(Signal::Busy).map(Change::Busy));

        if now(Signal::Select) == Some(true) {
            self.shifted = 1;
        } else if before[Signal::Clock as usize] == Some(false) && now(Signal::Clock) == Some(true)
        {
            self.shifted = self.shifted << 1 | u16::from(now(Signal::Data) == Some(true));
            if self.shifted > 0xFF {
                changes.push(Change::Byte {
                    value: self.shifted as u8,
                    is_data: now(Signal::Dc) == Some(true),
                });
                self.shifted = 1;
            }
        }
        Ok(())
    }

    /// A row from Saleae's SPI analyser, which has read D/C as if it were MISO.
    fn decoded_byte(&self, record: &StringRecord) -> Result<Change> {
        let byte = |signal: Signal| {
            let cell = self.columns.cell(record, signal)?.unwrap_or("");
            let number = inkspec_codegen::literal::integer(&cell.replace(' ', ""))
                .and_then(|number| u8::try_from(number).ok());
            number.ok_or_else(|| format!("`{}` is not a byte: export 8-bit transfers in hexadecimal, with MISO set to the D/C line", quote(cell)))
        };
        // The chip takes D/C with a byte's last bit.
        Ok(Change::Byte { value: byte(Signal::Data)?, is_data: byte(Signal::Dc)? & 1 == 1 })
    }
}

fn quote(cell: &str) -> String {
    cell.chars().take(24).collect::<String>().escape_debug().to_string()
}

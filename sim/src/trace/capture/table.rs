//! A trace from the CSV that Saleae Logic, sigrok or DSView exports, a row at a time.

use std::io::{BufRead, Read};

use csv::{ByteRecord, ReaderBuilder};
use inkspec_codegen::{literal, text};

use super::channels::{Channels, Levels, Signal, quote};
use super::columns::{self, Columns};
use super::wires::Wires;
use crate::{LineError, Trace};

/// No row is longer, nor are all the comments before the first.
const LONGEST_ROW: u64 = 1 << 20;

fn is_preamble(line: &str) -> bool {
    let line = line.trim_start().trim_start_matches('"');
    let is_blank = line.trim_matches([',', '"', '\t', '\n', ' ']).is_empty();
    is_blank || [";", "#", "META", "sep="].iter().any(|start| line.starts_with(start))
}

/// Whether text starts with a table: a row with separators in it that is no event of a trace.
pub fn is_csv(text: &str) -> bool {
    let Some(line) = text.lines().find(|line| !is_preamble(line)) else { return false };
    let word = line.split_whitespace().next().unwrap_or("").to_lowercase();
    let events = ["format", "mark", "rst", "power", "cs", "delay", "wait", "cmd", "read"];
    !events.contains(&word.as_str()) && line.contains([',', ';', '\t'])
}

/// Reads a table in UTF-8 or Windows-1252.
pub fn read_csv(input: impl BufRead, channels: &Channels) -> Result<Trace, LineError> {
    let mut line = 1;
    read_rows(input, channels, &mut line).map_err(|message| (line, message))
}

fn read_rows(input: impl BufRead, channels: &Channels, line: &mut usize) -> Result<Trace, String> {
    let mut input = input.take(LONGEST_ROW);
    let mut preamble = Vec::new();
    let first_line = loop {
        let mut bytes = Vec::new();
        input.read_until(b'\n', &mut bytes).map_err(|cause| cause.to_string())?;
        let text = text::decode(&bytes);
        if bytes.is_empty() || !is_preamble(&text) {
            break text;
        }
        // A spreadsheet quotes a comment, and pads it with separators.
        preamble.push(text.replace('"', "").replace([';', '\t'], ","));
    };
    let separator = ['\t', ';'].into_iter().find(|mark| first_line.contains(*mark)).unwrap_or(',');
    let mut reader = ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator as u8)
        .from_reader(first_line.as_bytes().chain(input));

    let (mut row, mut table) = (ByteRecord::new(), None);
    while reader.read_byte_record(&mut row).map_err(|cause| cause.to_string())? {
        *line = preamble.len() + row.position().map_or(1, |position| position.line() as usize);
        let input = reader.get_mut().get_mut().1;
        if input.limit() == 0 {
            return Err("this row is over 1 MiB long".into());
        }
        input.set_limit(LONGEST_ROW);
        // A spreadsheet's `#N/A` is no comment.
        if matches!(
            row.as_slice().trim_ascii_start(),
            [] | [b'#'] | [b';', ..] | [b'#', b' ' | b'#', ..]
        ) {
            continue;
        }
        let table = match &mut table {
            Some(table) => table,
            None => {
                let table = table.insert(Table::new(Columns::find(&preamble, &row, channels)?));
                if !columns::is_data(&row) {
                    continue;
                }
                table
            }
        };
        table.row(&row, *line)?;
    }
    table.ok_or("the capture has no rows")?.wires.finish()
}

struct Table {
    columns: Columns,
    wires: Wires,
    rows: u64,
    levels: Option<Levels>,
}

impl Table {
    fn new(columns: Columns) -> Self {
        Self { wires: Wires::new(&columns.probes), columns, rows: 0, levels: None }
    }

    fn row(&mut self, row: &ByteRecord, line: usize) -> Result<(), String> {
        if self.columns.skips(row) {
            return Ok(());
        }
        self.rows += 1;
        if self.columns.is_decoded {
            // The analyser has read D/C as if it were MISO.
            let byte = (self.byte(row, Signal::Data)?, self.byte(row, Signal::Dc)? & 1 == 1);
            return self.wires.decoded(byte, self.columns.seconds(row, self.rows)?, line);
        }
        let levels = self.levels(row)?;
        if self.levels.replace(levels) == Some(levels) {
            return Ok(());
        }
        self.wires.sample(levels, self.columns.seconds(row, self.rows)?, line)
    }

    fn cell<'r>(&self, row: &'r ByteRecord, channel: usize) -> Result<&'r [u8], &'static str> {
        row.get(self.columns.first + channel).map(<[u8]>::trim_ascii).ok_or("this row is cut short")
    }

    fn levels(&self, row: &ByteRecord) -> Result<Levels, String> {
        let mut levels = self.levels.unwrap_or(Wires::AT_REST);
        for (bit, channel) in self.columns.probes.bits() {
            match self.cell(row, channel)? {
                b"0" | b"0.0" => levels &= !bit,
                b"1" | b"1.0" => levels |= bit,
                // Saleae marks a gap in the capture so.
                b"X" | b"x" => {}
                other => {
                    let cell = quote(&text::decode(other));
                    return Err(format!("{cell} is not a level: export the digital channels"));
                }
            }
        }
        Ok(levels)
    }

    fn byte(&self, row: &ByteRecord, signal: Signal) -> Result<u8, String> {
        let cell = self.columns.probes.index(signal).map(|channel| self.cell(row, channel));
        let cell = text::decode(cell.transpose()?.unwrap_or_default());
        let number = literal::integer(&cell.replace(' ', ""));
        number.and_then(|number| u8::try_from(number).ok()).ok_or_else(|| {
            let advice = "export 8-bit transfers in hexadecimal, with MISO set to the D/C line";
            format!("{} is not a byte: {advice}", quote(&cell))
        })
    }
}

//! Which column of a CSV holds which signal, and how rows tell the time.

use csv::ByteRecord;
use inkspec_codegen::diagnostic::Span;
use inkspec_codegen::model::{Quantity, Unit};
use inkspec_codegen::{literal, text};

use super::channels::{Channels, Probes, Signal, quote};

/// The units that head a time column: Saleae's, DSView's, and then sigrok's.
const TIME_HEADINGS: [(&str, f64); 8] = [
    ("time[s]", 1.0),
    ("start_time", 1.0),
    ("time(s)", 1.0),
    ("seconds", 1.0),
    ("milliseconds", 1e-3),
    ("microseconds", 1e-6),
    ("nanoseconds", 1e-9),
    ("picoseconds", 1e-12),
];

enum Clock {
    /// A column, and the seconds in its unit.
    Column(usize, f64),
    /// Each row is a sample, of this many seconds.
    Rows(f64),
    Unknown,
}

pub struct Columns {
    pub probes: Probes,
    /// The column of the first channel.
    pub first: usize,
    /// A row is a byte from Saleae's SPI analyser, and not a sample.
    pub is_decoded: bool,
    clock: Clock,
    /// In Saleae's data table, the column that says what a row is.
    row_type: Option<usize>,
}

/// Whether the first row already holds samples, as with sigrok's `label=off`.
pub fn is_data(row: &ByteRecord) -> bool {
    // An analyser's channels may be called 0, 1, 2 and so on.
    row.iter().all(|cell| number(cell).is_some())
        && row.iter().skip(1).all(|cell| matches!(cell.trim_ascii(), b"0" | b"1"))
}

fn number(cell: &[u8]) -> Option<f64> {
    let cell = str::from_utf8(cell).ok()?.trim();
    let number = cell.parse().or_else(|_| cell.replace(',', ".").parse::<f64>());
    number.ok().filter(|number| number.is_finite())
}

impl Columns {
    pub fn find(
        preamble: &[String],
        first_row: &ByteRecord,
        channels: &Channels,
    ) -> Result<Self, String> {
        let setting = |key: &str| {
            preamble.iter().find_map(|line| {
                let (label, value) = line.split_once(':')?;
                label.to_lowercase().contains(key).then(|| value.trim_matches([',', ' ', '\n']))
            })
        };
        let mut names: Vec<String> =
            first_row.iter().map(|cell| text::decode(cell).trim().into()).collect();
        let headings: Vec<String> =
            names.iter().map(|name| name.to_lowercase().replace(' ', "")).collect();
        let column = |heading: &str| headings.iter().position(|other| other == heading);
        let unit = |heading: &str| TIME_HEADINGS.iter().find(|known| known.0 == heading);
        let is_time = |heading: &String| {
            unit(heading).is_some() || ["time", "samples"].contains(&heading.as_str())
        };
        let mut first = usize::from(headings.first().is_some_and(is_time));
        // By default sigrok heads each channel `logic`, and names them in a comment.
        // Time comes before them, and the trigger after.
        match setting("channels").filter(|_| is_data(first_row) || column("logic").is_some()) {
            Some(list) => {
                let columns = column("trigger").unwrap_or(names.len());
                names = list.split(',').map(|name| name.trim().to_owned()).collect();
                first = columns.saturating_sub(names.len());
            }
            None => drop(names.drain(..first)),
        }

        let mut probes = channels.find_any(&names)?;
        let row_type = column("type");
        let is_decoded = row_type.or(column("packetid")).is_some();
        if is_decoded {
            let miso = column("miso").and_then(|column| column.checked_sub(first));
            miso.into_iter().for_each(|index| probes.add(Signal::Dc, index));
        } else {
            probes.require(&[Signal::Clock], &names)?;
        }
        probes.require(&[Signal::Data, Signal::Dc], &names)?;

        let mut indexed = headings.iter().enumerate();
        let timed = indexed.find_map(|(index, name)| Some(Clock::Column(index, unit(name)?.1)));
        let rate = setting("samplerate").map(|text| {
            let value = text.split(", ").next().unwrap_or(text);
            hertz(&value.replace(',', "."))
                .ok_or_else(|| format!("{} is not a sample rate", quote(text)))
        });
        let rate = rate.transpose()?;
        let from_rate = rate.map(|rate| match headings.first().map(String::as_str) {
            Some("time") => Clock::Column(0, sigrok_time_unit(rate)),
            // sigrok may have dropped the rows in which nothing changes.
            Some("samples") => Clock::Unknown,
            _ => Clock::Rows(1.0 / rate),
        });
        let clock = timed.or(from_rate).unwrap_or(Clock::Unknown);
        if matches!(clock, Clock::Unknown) && probes.index(Signal::Busy).is_none() {
            return Err("the capture has no BUSY channel and no time in a known unit, so its waits cannot be told: export every sample".into());
        }
        Ok(Self { probes, first, is_decoded, clock, row_type })
    }

    pub fn skips(&self, row: &ByteRecord) -> bool {
        self.row_type.is_some_and(|index| {
            !row.get(index).is_some_and(|kind| kind.trim_ascii().eq_ignore_ascii_case(b"result"))
        })
    }

    pub fn seconds(&self, row: &ByteRecord, count: u64) -> Result<Option<f64>, String> {
        match self.clock {
            Clock::Column(index, unit) => {
                let cell = row.get(index).unwrap_or_default();
                number(cell).map(|time| Some(time * unit)).ok_or_else(|| {
                    format!("{} is not a time: export times as numbers", quote(&text::decode(cell)))
                })
            }
            Clock::Rows(period) => Ok(Some(count as f64 * period)),
            Clock::Unknown => Ok(None),
        }
    }
}

/// Under the bare heading `Time`, sigrok counts in the largest unit that is no longer than a sample.
fn sigrok_time_unit(rate: f64) -> f64 {
    1.0 / [1.0, 1e3, 1e6, 1e9].into_iter().find(|per_second| *per_second >= rate).unwrap_or(1e12)
}

/// A sample rate such as `25 MHz` or `1000000`.
pub fn hertz(text: &str) -> Option<f64> {
    let with_unit = literal::quantity(text, Some(Unit::Hertz), Span::default()).ok();
    let rate = with_unit.map(|rate| rate.nanos as f64 / Quantity::ONE as f64).or(text.parse().ok());
    rate.filter(|rate| rate.is_normal() && *rate > 0.0)
}

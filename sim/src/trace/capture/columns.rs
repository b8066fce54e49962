//! Which column holds which signal, and how rows tell the time.

use csv::StringRecord;
use inkspec_codegen::diagnostic::Span;
use inkspec_codegen::literal;
use inkspec_codegen::model::{Quantity, Unit};

use super::{Result, quote};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Signal {
    Clock,
    Data,
    Dc,
    Select,
    Reset,
    Busy,
}

impl Signal {
    pub const COUNT: usize = 6;
    pub const ALL: [Self; Self::COUNT] =
        [Self::Clock, Self::Data, Self::Dc, Self::Select, Self::Reset, Self::Busy];

    fn names(self) -> &'static [&'static str] {
        match self {
            Self::Clock => &["clk", "sck", "scl", "sclk", "clock"],
            Self::Data => &["mosi", "sda", "din", "sdi", "copi", "data"],
            Self::Dc => &["dc", "dcx", "dnc"],
            Self::Select => &["cs", "ncs", "csn", "csb", "ss", "nss", "enable"],
            Self::Reset => &["rst", "res", "reset", "nrst", "rstn", "nreset"],
            Self::Busy => &["busy", "busyn"],
        }
    }

    /// Whether a channel's name, such as `EPD_D/C#`, has one of this signal's as a word.
    fn is_named(self, channel: &str) -> bool {
        let channel = channel.to_lowercase().replace('/', "").replace("d_c", "dc");
        channel.split(|c: char| !c.is_ascii_alphanumeric()).any(|word| self.names().contains(&word))
    }
}

/// The units that head a time column: Saleae's, and then sigrok's.
const TIME_HEADINGS: [(&str, f64); 7] = [
    ("time[s]", 1.0),
    ("start_time", 1.0),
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
    signals: [Option<usize>; Signal::COUNT],
    clock: Clock,
    /// In Saleae's data table, the column that says what a row is.
    row_type: Option<usize>,
}

/// Whether the first row already holds samples, as with sigrok's `label=off`.
pub fn is_data(row: &StringRecord) -> bool {
    row.iter().all(|cell| cell.parse::<f64>().is_ok())
}

impl Columns {
    pub fn find(preamble: &[&str], first_row: &StringRecord) -> Result<Self> {
        let setting = |key: &str| {
            preamble.iter().find_map(|line| {
                Some(line.to_lowercase().split_once(key)?.1.split_once(':')?.1.trim().to_owned())
            })
        };
        let headings: Vec<String> = first_row.iter().map(str::to_lowercase).collect();
        // By default sigrok heads each channel `logic`, and names them in a comment.
        // Time comes before them, and the trigger after.
        let mut names = headings.clone();
        if let Some(list) = setting("channels")
            .filter(|_| is_data(first_row) || headings.iter().any(|heading| heading == "logic"))
        {
            let channels: Vec<String> =
                list.split(',').map(|name| name.trim().to_owned()).collect();
            names.pop_if(|name| name == "trigger");
            names.splice(names.len().saturating_sub(channels.len()).., channels);
        }

        let mut signals =
            Signal::ALL.map(|signal| names.iter().position(|name| signal.is_named(name)));
        let has = |signals: &[Option<usize>], signal: Signal| signals[signal as usize].is_some();
        let row_type = names.iter().position(|name| name == "type");
        let is_decoded = row_type.is_some() || names.iter().any(|name| name == "packet id");
        if is_decoded {
            signals[Signal::Clock as usize] = None;
            signals[Signal::Dc as usize] =
                signals[Signal::Dc as usize].or(names.iter().position(|name| name == "miso"));
        }
        if !has(&signals, Signal::Data)
            || !has(&signals, Signal::Dc)
            || !is_decoded && !has(&signals, Signal::Clock)
        {
            let found: Vec<String> = names.iter().take(12).map(|name| quote(name)).collect();
            return Err(format!(
                "a capture needs channels named CLK, MOSI and DC, and may have CS, RST and BUSY; this has `{}`: rename them",
                found.join("`, `")
            ));
        }

        let unit = |heading: &String| {
            TIME_HEADINGS
                .iter()
                .find(|known| known.0 == heading.replace(' ', ""))
                .map(|known| known.1)
        };
        let column = headings
            .iter()
            .enumerate()
            .find_map(|(index, heading)| Some(Clock::Column(index, unit(heading)?)));
        let rate = setting("samplerate").and_then(|rate| hertz(&rate));
        let from_rate = rate.map(|rate| match headings.first().map(String::as_str) {
            Some("time") => Clock::Column(0, sigrok_time_unit(rate)),
            // sigrok may have dropped the rows in which nothing changes.
            Some("samples") => Clock::Unknown,
            _ => Clock::Rows(1.0 / rate),
        });
        let clock = column.or(from_rate).unwrap_or(Clock::Unknown);
        if matches!(clock, Clock::Unknown) && !has(&signals, Signal::Busy) {
            return Err("the capture has no BUSY channel and no time in a known unit, so its waits cannot be told: export every sample".into());
        }
        Ok(Self { signals, clock, row_type })
    }

    pub fn index(&self, signal: Signal) -> Option<usize> {
        self.signals[signal as usize]
    }

    /// `None` when the capture lacks the signal.
    pub fn cell<'r>(&self, row: &'r StringRecord, signal: Signal) -> Result<Option<&'r str>> {
        self.index(signal)
            .map(|index| row.get(index).ok_or_else(|| "this row is cut short".into()))
            .transpose()
    }

    pub fn skips(&self, row: &StringRecord) -> bool {
        self.row_type.is_some_and(|index| {
            !row.get(index).is_some_and(|kind| kind.eq_ignore_ascii_case("result"))
        })
    }

    pub fn seconds(&self, row: &StringRecord, number: u64) -> Result<Option<f64>> {
        match self.clock {
            Clock::Column(index, unit) => {
                let cell = row.get(index).unwrap_or("");
                let time =
                    cell.replace(',', ".").parse::<f64>().ok().filter(|time| time.is_finite());
                time.map(|time| Some(time * unit)).ok_or_else(|| {
                    format!("`{}` is not a time: export times as numbers", quote(cell))
                })
            }
            Clock::Rows(period) => Ok(Some(number as f64 * period)),
            Clock::Unknown => Ok(None),
        }
    }
}

/// Under the bare heading `Time`, sigrok counts in the largest unit that is no longer than a sample.
fn sigrok_time_unit(rate: f64) -> f64 {
    1.0 / [1.0, 1e3, 1e6, 1e9].into_iter().find(|per_second| *per_second >= rate).unwrap_or(1e12)
}

fn hertz(text: &str) -> Option<f64> {
    let with_unit = literal::quantity(text, Some(Unit::Hertz), Span::default()).ok();
    let rate = with_unit.map(|rate| rate.nanos as f64 / Quantity::ONE as f64).or(text.parse().ok());
    rate.filter(|rate| *rate > 0.0)
}

//! The steps of a sequence, down to their bytes.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::time::Duration;

use super::{FieldRole, Ink, Piece, keywords};
use crate::diagnostic::{Rule, Span};

#[derive(Clone, Debug)]
pub struct Step {
    pub action: Action,
    /// A bit for each chip select that is low for its command. It matters only on a panel with two.
    pub chips: u8,
    pub note: String,
    pub waivers: Vec<Waiver>,
    pub span: Span,
}

/// A step is the same wherever it is run from, so it is known by its place in the text.
impl PartialEq for Step {
    fn eq(&self, other: &Self) -> bool {
        self.span == other.span
    }
}

impl Step {
    /// The [`chips`](Self::chips) of a step with no `select`.
    pub const BOTH_CHIPS: u8 = 0b11;

    /// Says which chip it goes to, where that is only one.
    pub fn addressee(&self) -> Option<&'static str> {
        match self.chips {
            0b01 => Some("the first chip"),
            0b10 => Some("the second chip"),
            _ => None,
        }
    }

    /// The command that it sends, unless it is another kind of step.
    pub fn sent(&self) -> Option<&Transfer> {
        if let Action::Send(transfer) = &self.action { Some(transfer) } else { None }
    }

    /// These steps and all that they hold, in the order written.
    pub fn flatten(steps: &[Step]) -> Vec<&Step> {
        let mut all = Vec::new();
        for step in steps {
            all.push(step);
            all.extend(step.action.branches().into_iter().flat_map(Step::flatten));
        }
        all
    }

    /// Whether it tells the chip where the update's window lies.
    pub fn follows_window(&self) -> bool {
        match &self.action {
            Action::Send(sent) | Action::Write(Plane { header: Some(sent), .. }) => {
                !sent.window_fields.is_empty()
            }
            _ => false,
        }
    }

    /// The planes that these steps send, in the order written.
    pub fn planes(steps: &[Step]) -> Vec<&Plane> {
        let planes = Step::flatten(steps).into_iter().filter_map(|step| match &step.action {
            Action::Write(plane) => Some(plane),
            _ => None,
        });
        planes.collect()
    }
}

/// Leave to break one rule at one step.
#[derive(Clone, Debug)]
pub struct Waiver {
    pub rule: Rule,
    pub reason: String,
    pub span: Span,
}

/// What a step does. No time in it is longer than ten minutes.
#[derive(Clone, Debug)]
pub enum Action {
    /// High for `high`, low for `low`, then high again if `release`, and a pause of `settle`.
    Reset {
        high: Duration,
        low: Duration,
        settle: Duration,
        release: bool,
    },
    Delay(Duration),
    Wait(Wait),
    Send(Transfer),
    Write(Plane),
    /// Never nested in another `EachRow`.
    EachRow(Vec<Step>),
    Alternate([Vec<Step>; 2]),
    Read(Read),
}

impl Action {
    /// The lists of steps that it holds.
    pub fn branches(&self) -> Vec<&[Step]> {
        match self {
            Self::EachRow(steps) => vec![steps],
            Self::Alternate([first, second]) => vec![first, second],
            Self::Read(read) => read.cases.iter().map(|case| case.steps.as_slice()).collect(),
            _ => Vec::new(),
        }
    }
}

keywords! {
    /// What BUSY shows.
    BusyState {
        Idle = "idle",
        Busy = "busy",
    }
}

#[derive(Clone, Debug)]
pub struct Wait {
    pub timeout: Duration,
    pub until: BusyState,
    /// An opcode to send with each look at BUSY.
    pub poll: Option<u8>,
    /// How long to take on a board with no BUSY line.
    pub pause: Duration,
}

/// A command and its data, whether it was written by name or as `raw`.
#[derive(Clone, Debug, Default)]
pub struct Transfer {
    pub opcode: u8,
    /// The bytes when the window is the whole panel.
    pub data: Vec<u8>,
    /// The parts of `data` that follow the window.
    pub window_fields: Vec<WindowField>,
    /// The RAM columns that the window is clamped to for those parts.
    pub columns: Option<RangeInclusive<u16>>,
    /// The waveform that `data` came from.
    pub waveform: Option<String>,
    /// Where each field was given, for a step written by name.
    pub field_spans: Vec<(String, Span)>,
    /// The fields that a `set` step leaves as they stand. `data` holds them too.
    pub kept: Vec<String>,
}

impl Transfer {
    /// Where a field is given, for a step written by name.
    pub fn span_of(&self, field: &str) -> Option<Span> {
        self.field_spans.iter().find(|(name, _)| name == field).map(|(_, span)| *span)
    }

    /// The bytes for another window.
    pub fn data_for(&self, window: Window) -> Vec<u8> {
        let (mut data, window) = (self.data.clone(), window.clamped(self.columns.as_ref()));
        for field in &self.window_fields {
            for piece in &field.pieces {
                piece.insert(field.term.value(window) as u64, &mut data);
            }
        }
        data
    }
}

/// A field whose value is known only when the window is.
#[derive(Clone, Debug)]
pub struct WindowField {
    pub term: WindowTerm,
    pub pieces: Vec<Piece>,
}

/// `(offset ± variable) >> shift`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WindowTerm {
    pub variable: WindowVariable,
    pub negated: bool,
    pub offset: i16,
    pub shift: u8,
}

impl WindowTerm {
    pub fn value(self, window: Window) -> i64 {
        let variable = i64::from(window.get(self.variable));
        (i64::from(self.offset) + if self.negated { -variable } else { variable }) >> self.shift
    }
}

keywords! {
    WindowVariable {
        XStart = "x_start",
        XEnd = "x_end",
        YStart = "y_start",
        YEnd = "y_end",
        Width = "window_width",
        Height = "window_height",
    }
}

/// The fields of a command that has a window of its own, and what each is set to.
pub const OWN_WINDOW: [(FieldRole, WindowVariable); 4] = [
    (FieldRole::OwnLeft, WindowVariable::XStart),
    (FieldRole::OwnTop, WindowVariable::YStart),
    (FieldRole::OwnWidth, WindowVariable::Width),
    (FieldRole::OwnHeight, WindowVariable::Height),
];

/// An area of RAM, in pixels, ends included. `y_start` is the row sent first, and may be the higher.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Window {
    pub x_start: u16,
    pub x_end: u16,
    pub y_start: u16,
    pub y_end: u16,
}

impl Window {
    /// Its part within some whole bytes of a row, or else the nearest of those bytes.
    pub fn clamped(self, columns: Option<&RangeInclusive<u16>>) -> Self {
        let Some((&first, &last)) = columns.map(|it| (it.start(), it.end())) else { return self };
        let x_start = self.x_start.max(first).min(last & !7);
        Self { x_start, x_end: self.x_end.min(last).max(x_start | 7), ..self }
    }

    pub fn get(self, variable: WindowVariable) -> u16 {
        match variable {
            WindowVariable::XStart => self.x_start,
            WindowVariable::XEnd => self.x_end,
            WindowVariable::YStart => self.y_start,
            WindowVariable::YEnd => self.y_end,
            WindowVariable::Width => self.x_end.abs_diff(self.x_start) + 1,
            WindowVariable::Height => self.y_end.abs_diff(self.y_start) + 1,
        }
    }
}

/// How the picture is coded for one RAM command. Padding is sent as white.
#[derive(Clone, Debug)]
pub struct Plane {
    pub name: String,
    pub opcode: u8,
    /// The command with the window that comes before the pixels, where it takes one.
    pub header: Option<Transfer>,
    /// 1, 2 or 4; the first pixel is in a byte's top bits.
    pub bits: u8,
    /// Has every ink of the mode, and may have others.
    pub codes: BTreeMap<Ink, u8>,
    /// The part of each row to send, counted in sent pixels. It holds whole bytes of this plane.
    pub columns: Option<RangeInclusive<u16>>,
    /// Rows go in the order first, last, second, second to last.
    pub interleave: bool,
    pub span: Span,
}

impl Plane {
    /// Its code for an ink. One that it lacks is sent as white.
    pub fn code(&self, ink: Ink) -> u8 {
        let fitting = |ink| self.codes.get(&ink).copied().filter(|code| code >> self.bits == 0);
        fitting(ink).or(fitting(Ink::White)).unwrap_or(0)
    }
}

/// Reads one byte, and picks steps by it.
#[derive(Clone, Debug)]
pub struct Read {
    pub opcode: u8,
    pub pause: Duration,
    pub signed: bool,
    /// When empty, the byte is not used.
    pub cases: Vec<Case>,
}

#[derive(Clone, Debug)]
pub struct Case {
    /// Within -128 to 127 for a signed read, and 0 to 255 otherwise.
    pub values: RangeInclusive<i16>,
    pub steps: Vec<Step>,
}

//! What a trace and a panel's driver can differ in. `report` puts these into words.

use std::time::Duration;

use inkspec_codegen::model::BusyState;
use inkspec_codegen::waveform::Level;

/// One thing that a trace and a panel's driver do differently.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Difference {
    /// Where in the trace it is.
    pub place: Place,
    /// What differs.
    pub subject: Subject,
    /// It should not change the outcome.
    pub is_note: bool,
    pub(crate) part: Part,
    pub(crate) of_second_chip: bool,
    pub(crate) traced: Value,
    pub(crate) own: Value,
}

impl Difference {
    pub(crate) fn new(subject: Subject, traced: Value, own: Value) -> Self {
        let (place, part) = (Place::Throughout, Part::Whole);
        Self { place, subject, is_note: false, part, of_second_chip: false, traced, own }
    }

    pub(crate) fn in_part(self, part: Part) -> Self {
        Self { part, ..self }
    }

    pub(crate) fn note_if(self, is_note: bool) -> Self {
        Self { is_note, ..self }
    }
}

/// Where in a trace a difference is.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Place {
    /// At one refresh.
    Refresh {
        /// Counted from 1.
        number: usize,
        /// Its line, when the trace was read from text.
        line: Option<usize>,
        /// The mode that it was held against.
        mode: String,
    },
    /// In the trace as a whole.
    Throughout,
    /// After the last refresh.
    End,
}

/// What differs. A description records its reason for a difference under [`Subject::name`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Subject {
    /// The data of the command with this opcode.
    Command(u8),
    /// Which side of power-on, or of a read, the command with this opcode falls on.
    Order(u8),
    /// Where the waveform comes from.
    Waveform,
    /// Whether a refresh is confined to a window.
    Window,
    /// Whether there is a refresh at all.
    Refresh,
    /// Whether the panel is left in deep sleep.
    Sleep,
    /// How the high-voltage supplies are left.
    Supplies,
    /// How long reset is low.
    ResetPulse,
    /// A wait for BUSY.
    WaitAfter(Moment),
    /// A fixed pause that comes first.
    PauseBefore(Moment),
    /// A fixed pause that follows.
    PauseAfter(Moment),
}

/// What a wait or a pause goes with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Moment {
    /// A pulse on the reset line.
    Reset,
    /// Any setting. Drivers order theirs freely, so all count as one.
    Setting,
    /// A command that asserts BUSY, by its opcode.
    Work(u8),
    /// A write to RAM.
    Pixels,
    /// The start of a refresh.
    Refresh,
    /// The command for deep sleep.
    DeepSleep,
}

/// Which part of its subject differs.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    Whole,
    Field(String),
    Length,
    FixedBits { byte: usize },
    Tail(String),
    Levels { row: String, group: usize },
    // It has no row where the rows share their timing.
    Timing { row: Option<String>, group: usize },
    OnceBusyEnds,
    AsOnlySize,
}

/// What one side has for a part.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    NotSet,
    Set,
    /// The code of a [`Part::Field`].
    Code(u64),
    Length(usize),
    Bits(u8),
    /// Each different run of bytes, sorted.
    Bytes(Vec<Vec<u8>>),
    Levels([Level; 4]),
    Timing {
        frames: [u8; 4],
        pair_runs: [u16; 2],
        runs: u16,
    },
    HostWaveform,
    OtpWaveform,
    /// A waveform that an SSD16xx has loaded from OTP, for a forced temperature or else the sensor's.
    LoadedWaveform {
        mode2: bool,
        forced_degrees: Option<i8>,
    },
    Refreshes(bool),
    Awake,
    /// With the code of its mode, where the chip has several.
    Asleep(Option<u64>),
    LeftOn,
    OnAtSleep,
    TurnedOff,
    Before(Boundary),
    After(Boundary),
    NoWindow,
    WholeWindow,
    SmallerWindow,
    Size((u64, u64)),
    Low(Duration),
    Pause(Duration),
    Wait(Option<BusyState>),
}

/// A point at which the chip acts on the settings that it has by then.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Boundary {
    PowerOn,
    Read(u8),
}

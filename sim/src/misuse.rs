//! Things that a driver should not do to a controller.

use std::fmt;

/// A driver that repeats a mistake for every row would otherwise bury the others.
const MOST_OF_A_KIND: usize = 20;

/// One thing that a driver did wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Misuse {
    /// Which rule it breaks.
    pub kind: MisuseKind,
    /// The index of the event in the trace.
    pub position: usize,
    /// The line of that event, when the trace was read from text.
    pub line: Option<usize>,
    /// What happened, for people.
    pub message: String,
    /// The opcode of a command that the chip ignored because it was busy.
    #[doc(hidden)]
    pub ignored: Option<u8>,
}

/// The kinds of [`Misuse`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MisuseKind {
    /// A command while the controller is busy.
    WhileBusy,
    /// A command in deep sleep, in reset, with no power or with no chip select low.
    WhileAsleep,
    /// A refresh with the high-voltage supplies off.
    RefreshWithoutPower,
    /// A refresh with no waveform loaded.
    NoWaveform,
    /// A refresh that depends on RAM that was never written, or has been lost since.
    UnwrittenRam,
    /// Pixels outside the window or the RAM, or a window that leaves the panel.
    OutsideWindow,
    /// The high-voltage supplies are on at the end, or on entering deep sleep.
    SuppliesLeftOn,
    /// A reset or a loss of power during a refresh.
    InterruptedRefresh,
    /// A wait for a level that BUSY will never reach.
    EndlessWait,
    /// An opcode that the controller lacks, or data with no command.
    UnknownCommand,
    /// Too few or too many data bytes.
    WrongLength,
    /// A command that burns the one-time memory.
    ProgramsOtp,
    /// Reliance on behaviour that no datasheet states.
    Unspecified,
    /// Several bytes under one chip select, on a controller that needs it raised after each.
    ChipSelectHeld,
}

impl fmt::Display for MisuseKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::WhileBusy => "while-busy",
            Self::WhileAsleep => "while-asleep",
            Self::RefreshWithoutPower => "refresh-without-power",
            Self::NoWaveform => "no-waveform",
            Self::UnwrittenRam => "unwritten-ram",
            Self::OutsideWindow => "outside-window",
            Self::SuppliesLeftOn => "supplies-left-on",
            Self::InterruptedRefresh => "interrupted-refresh",
            Self::EndlessWait => "endless-wait",
            Self::UnknownCommand => "unknown-command",
            Self::WrongLength => "wrong-length",
            Self::ProgramsOtp => "programs-otp",
            Self::Unspecified => "unspecified",
            Self::ChipSelectHeld => "chip-select-held",
        })
    }
}

impl fmt::Display for Misuse {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "line {line}")?,
            None => write!(f, "event {}", self.position)?,
        }
        write!(f, ": {}: {}", self.kind, self.message)
    }
}

/// Where in a trace something happens.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Place {
    pub position: usize,
    pub line: Option<usize>,
}

/// The misuse so far, and the place that the next one is charged to.
#[derive(Clone, Default)]
pub(crate) struct MisuseLog {
    pub place: Place,
    pub found: Vec<Misuse>,
    pub doubts: Vec<String>,
}

impl MisuseLog {
    /// Notes a limit of the model, which is no fault of the driver's.
    pub fn doubt(&mut self, what: &str) {
        let doubt = format!("the simulator cannot tell {what}");
        if !self.doubts.contains(&doubt) {
            self.doubts.push(doubt);
        }
    }

    pub fn report(&mut self, kind: MisuseKind, message: impl Into<String>) {
        self.report_at(self.place, kind, message);
    }

    pub fn report_at(&mut self, place: Place, kind: MisuseKind, message: impl Into<String>) {
        let Place { position, line } = place;
        self.add(Misuse { kind, position, line, message: message.into(), ignored: None });
    }

    pub fn report_while_busy(&mut self, message: String, ignored: Option<u8>) {
        let Place { position, line } = self.place;
        self.add(Misuse { kind: MisuseKind::WhileBusy, position, line, message, ignored });
    }

    fn add(&mut self, misuse: Misuse) {
        let earlier = self.found.iter().filter(|earlier| earlier.kind == misuse.kind).count();
        if earlier < MOST_OF_A_KIND && !self.found.contains(&misuse) {
            self.found.push(misuse);
        }
    }
}

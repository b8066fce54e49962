//! The state of the controllers at each refresh, for the tools that compare and import traces.

use std::collections::BTreeMap;

pub use crate::ram::{Area, Ram};
pub use crate::registers::{Origin, Register};
use crate::{Ink, Misuse, Picture};

/// Each record holds a copy of RAM and of the glass, so a long capture could fill the memory.
pub const MOST_REFRESHES: usize = 500;

/// What a trace did to a panel.
pub struct History {
    /// Each refresh that drove the glass, in order, up to [`MOST_REFRESHES`].
    pub refreshes: Vec<Refresh>,
    /// How many more there were.
    pub omitted: u64,
    /// The high-voltage supplies are on at the end.
    pub supplies_on: bool,
    /// The panel ends in deep sleep.
    pub asleep: bool,
    /// The supplies were still on when it last went to sleep.
    pub slept_with_supplies_on: bool,
    /// Each chip's registers at the end, or on going to sleep. They include the sleep command's.
    pub last_registers: Vec<BTreeMap<u8, Register>>,
    /// All misuse, as [`Simulator::finish`](crate::Simulator::finish) gives it.
    pub misuse: Vec<Misuse>,
    /// As [`Simulator::doubts`](crate::Simulator::doubts) gives them.
    pub doubts: Vec<String>,
}

/// One refresh, at the moment that it starts to drive the glass.
pub struct Refresh {
    /// The index of the event that starts it.
    pub position: usize,
    /// That event's line, when the trace was read from text.
    pub line: Option<usize>,
    /// Each controller that takes part.
    pub chips: Vec<ChipState>,
    /// The glass afterwards.
    pub picture: Picture,
}

/// One controller during a refresh.
pub struct ChipState {
    /// Every register, by opcode.
    pub registers: BTreeMap<u8, Register>,
    /// The last load of a waveform from OTP, on an SSD16xx.
    pub otp_load: Option<OtpLoad>,
    /// The waveform is the host's.
    pub host_waveform: bool,
    /// The ink of each code, with RAM 2's bit above those of RAM 1. `None` leaves a pixel as it is.
    pub inks: Vec<Option<Ink>>,
    /// Some pixels are left as they are.
    pub differential: bool,
    /// Whether the outcome depends on RAM 1, and on RAM 2.
    pub uses_ram: [bool; 2],
    /// RAM 1 and RAM 2.
    pub rams: [Ram; 2],
    /// The part of RAM that is shown.
    pub area: Area,
}

/// How a waveform was loaded from OTP.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OtpLoad {
    /// The host asked for display mode 2.
    pub mode2: bool,
    /// The bytes that the host had put in place of the sensor's reading.
    pub forced_temperature: Option<Vec<u8>>,
    /// Which of the glass's `otp` entries it is.
    pub entry: Option<usize>,
}

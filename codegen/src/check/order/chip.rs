//! What is known of the chip at one point of one path.

use std::collections::BTreeSet;
use std::time::Duration;

use crate::model::{Panel, Registers, Role, Step};

#[derive(Clone, Copy, PartialEq)]
pub enum Wakefulness<'a> {
    Awake,
    /// As the update before this one left it.
    StillAsleep,
    Asleep(&'a Step),
    HeldInReset(&'a Step),
}

/// Something that takes time, and the fixed delays since it began.
#[derive(Clone, Copy, PartialEq)]
pub struct Pending<'a> {
    pub origin: &'a Step,
    pub elapsed: Duration,
    /// The last of those delays.
    pub delay: Option<&'a Step>,
}

impl<'a> Pending<'a> {
    pub fn new(step: &'a Step) -> Self {
        Self { origin: step, elapsed: Duration::ZERO, delay: None }
    }
}

/// What BUSY is asserted for.
#[derive(Clone, Copy, PartialEq)]
pub enum Work {
    SoftReset,
    /// With the rated time, where the mode has one.
    Refresh(Option<RatedTime>),
    /// A refresh that a data stop starts, in a mode that goes on to ask for one.
    EarlyRefresh,
    /// A power-off whose end BUSY does not show.
    PoweringOff,
    Other,
}

/// What the temperature register of an SSD16xx holds.
#[derive(Clone, Copy, PartialEq)]
pub enum Temperature {
    Unset,
    /// A reading of the sensor that a reset selects.
    OfDefaultSensor,
    Known,
}

#[derive(Clone, Copy, PartialEq)]
pub struct RatedTime {
    pub typical: Duration,
    pub longest: Duration,
}

#[derive(Clone, PartialEq)]
pub struct Chip<'a> {
    pub wakefulness: Wakefulness<'a>,
    pub busy: Option<(Pending<'a>, Work)>,
    /// A hardware reset that no command or wait has followed yet.
    pub settling: Option<Pending<'a>>,
    /// A command has told this chip of a pair not to listen.
    pub is_deselected: bool,
    pub clock_on: bool,
    /// The step that turned the high-voltage supplies on.
    pub supplies: Option<&'a Step>,
    pub temperature: Temperature,
    /// The options that last loaded a waveform from OTP, and the temperature that picked it.
    pub otp_load: Option<(&'a Step, Temperature)>,
    /// Which RAMs have had a plane since the last refresh.
    pub is_filled: [bool; 2],
    /// The refresh under way ends in deep sleep.
    pub sleeps_when_idle: bool,
    pub has_refreshed: bool,
    pub registers: Registers<'a, &'a Step>,
    /// The opcodes of the registers whose values have had no effect yet.
    pub unused: BTreeSet<u8>,
}

impl<'a> Chip<'a> {
    pub fn new(panel: &'a Panel, wakefulness: Wakefulness<'a>) -> Self {
        Self {
            wakefulness,
            busy: None,
            settling: None,
            is_deselected: false,
            clock_on: false,
            supplies: None,
            temperature: Temperature::Unset,
            otp_load: None,
            is_filled: [false; 2],
            sleeps_when_idle: false,
            has_refreshed: false,
            registers: Registers::new(panel, 0),
            unused: BTreeSet::new(),
        }
    }

    /// The step that last wrote the register of a role.
    pub fn writer(&self, role: Role) -> Option<&'a Step> {
        self.registers.written(role).map(|written| written.by)
    }

    /// Marks the settings of the commands that pass the test as having had their effect.
    pub fn use_settings(&mut self, test: impl Fn(Option<Role>) -> bool) {
        self.unused.retain(|opcode| !test(self.registers.panel.controller.role(*opcode)));
    }
}

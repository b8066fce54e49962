//! What is known of the chip at one point of one path.

use std::collections::BTreeMap;
use std::time::Duration;

use crate::model::{Command, Controller, Meaning, Role, Step};

/// A step, compared by its place in the text.
#[derive(Clone, Copy)]
pub struct Origin<'a>(pub &'a Step);

impl PartialEq for Origin<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0.span == other.0.span
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Wakefulness<'a> {
    #[default]
    Awake,
    /// As the update before this one left it.
    StillAsleep,
    Asleep(Origin<'a>),
    HeldInReset(Origin<'a>),
}

/// Something that takes time, and the fixed delays since it began.
#[derive(Clone, Copy, PartialEq)]
pub struct Pending<'a> {
    pub origin: Origin<'a>,
    pub elapsed: Duration,
    /// The last of those delays.
    pub delay: Option<Origin<'a>>,
}

impl<'a> Pending<'a> {
    pub fn new(step: &'a Step) -> Self {
        Self { origin: Origin(step), elapsed: Duration::ZERO, delay: None }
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
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Temperature {
    #[default]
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

/// A register that the host has written since the last reset.
#[derive(Clone, PartialEq)]
pub struct Setting<'a> {
    pub origin: Origin<'a>,
    pub data: &'a [u8],
    pub is_used: bool,
}

#[derive(Clone, Default, PartialEq)]
pub struct Chip<'a> {
    pub wakefulness: Wakefulness<'a>,
    pub busy: Option<(Pending<'a>, Work)>,
    /// A hardware reset that no command or wait has followed yet.
    pub settling: Option<Pending<'a>>,
    /// A command has told this chip of a pair not to listen.
    pub is_deselected: bool,
    pub clock_on: bool,
    /// The step that turned the high-voltage supplies on.
    pub supplies: Option<Origin<'a>>,
    pub temperature: Temperature,
    /// The options that last loaded a waveform from OTP, and the temperature that picked it.
    pub otp_load: Option<(Origin<'a>, Temperature)>,
    /// The step that put a UC81xx's partial window in use.
    pub partial_in: Option<Origin<'a>>,
    /// Which RAMs have had a plane since the last refresh.
    pub is_filled: [bool; 2],
    /// The refresh under way ends in deep sleep.
    pub sleeps_when_idle: bool,
    pub has_refreshed: bool,
    pub settings: BTreeMap<u8, Setting<'a>>,
}

impl<'a> Chip<'a> {
    pub fn is_in_mode2(&self, controller: &'a Controller) -> bool {
        self.register(controller, Role::UpdateOptions).is_some_and(|it| it.is_set("mode2"))
    }

    /// The register of a role, as written or as a reset leaves it.
    pub fn register(&self, controller: &'a Controller, role: Role) -> Option<Register<'a>> {
        let command = controller.command_for(role)?;
        let setting = self.settings.get(&command.opcode);
        let data = setting.map_or(&[][..], |setting| setting.data);
        Some(Register { command, data, step: setting.map(|setting| setting.origin.0) })
    }

    /// Marks the settings of the commands that pass the test as having had their effect.
    pub fn use_settings(&mut self, controller: &Controller, test: impl Fn(Option<Role>) -> bool) {
        for (opcode, setting) in &mut self.settings {
            setting.is_used |= test(controller.role(*opcode));
        }
    }
}

#[derive(Clone, Copy)]
pub struct Register<'a> {
    pub command: &'a Command,
    data: &'a [u8],
    /// The step that wrote it, unless it is as a reset left it.
    pub step: Option<&'a Step>,
}

impl<'a> Register<'a> {
    pub fn code(&self, field: &str) -> Option<u64> {
        let field = self.command.layout.field(field)?;
        field.extract(self.data).or(field.default)
    }

    pub fn is_set(&self, field: &str) -> bool {
        self.code(field) == Some(1)
    }

    pub fn meaning(&self, field: &str) -> Option<Meaning<'a>> {
        Some(self.command.layout.field(field)?.meaning(self.code(field)?))
    }
}

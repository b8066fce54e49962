//! How a driver gets to each refresh: what the registers alone do not tell.

use std::collections::BTreeMap;
use std::time::Duration;

use inkspec_codegen::model::{Command, Controller, Panel, Role};
use inkspec_sim::Trace;
use inkspec_sim::history::History;

use super::steps::{Act, Step, steps};
use super::timing::{Moment, Timing};
use crate::settings::{covers_panel, writes_pixels};

/// The data that the host last sent with each opcode, since a reset.
pub type Written = BTreeMap<u8, Vec<u8>>;

/// The way from a reset to one refresh.
#[derive(Clone, Default)]
pub struct Course {
    pub timing: Timing,
    pub written: Written,
    /// What had been written when the supplies started, unless they were left on by an earlier refresh.
    pub at_power_on: Option<Written>,
    /// What had been written at each read, by the read's opcode.
    pub at_reads: BTreeMap<u8, Written>,
    /// The refresh is confined to a window.
    pub is_windowed: bool,
    /// The last pixels went to only a part of the panel.
    pub follows_patch: bool,
    /// Pixels have been sent with no partial window in use, here or before the reset.
    pub has_plain_write: bool,
}

pub struct Courses {
    /// One for each refresh of the history.
    pub to_refreshes: Vec<Course>,
    /// From the last refresh to deep sleep.
    pub to_end: Timing,
}

impl Courses {
    /// As the chip with this index hears it. All chips share the waiting.
    pub fn of(panel: &Panel, trace: &Trace, history: &History, chip: u8) -> Self {
        let mut steps = steps(&panel.controller, trace.events());
        // A pause at the very end holds up nothing.
        if let Some(Step { gap, .. }) = steps.last_mut() {
            (gap.pause, gap.pause_after_wait) = (Duration::ZERO, Duration::ZERO);
        }
        let mut refreshes = history.refreshes.iter().map(|refresh| refresh.position).peekable();
        let mut walk = Walk::new(panel);
        let (mut to_refreshes, mut to_end) = (Vec::<Course>::new(), Timing::default());
        let (mut before, mut is_ending) = (None, true);
        for step in &steps {
            let drives = refreshes.peek().is_some_and(|position| *position <= step.position);
            let moment = if drives { Moment::Refresh } else { moment(&panel.controller, step) };
            if step.chips >> chip & 1 == 1 {
                walk.take(step);
            }
            walk.course.timing.add(moment, step, before);
            if drives {
                while refreshes.next_if(|position| *position <= step.position).is_some() {
                    to_refreshes.push(walk.course.clone());
                }
                walk.course.at_power_on = None;
                walk.course.timing.forget_refresh();
                (to_end, is_ending) = (Timing::default(), true);
            } else if let (Moment::Refresh, Some(course)) = (moment, to_refreshes.last_mut()) {
                // It asks for the refresh that a data stop has already started.
                course.timing.add(moment, step, None);
            } else if is_ending {
                is_ending = !matches!(moment, Moment::Reset | Moment::DeepSleep);
                if moment != Moment::Reset {
                    to_end.add(moment, step, before);
                }
            }
            before = Some((moment, step.gap));
        }
        Self { to_refreshes, to_end }
    }
}

fn moment(controller: &Controller, step: &Step) -> Moment {
    let (opcode, data) = match step.act {
        Act::Reset(_) => return Moment::Reset,
        Act::Read(_) => return Moment::Setting,
        Act::Send(opcode, data) => (opcode, data),
    };
    match controller.command(opcode) {
        Some(command) if command.refreshes(data) => Moment::Refresh,
        Some(command) if command.role == Some(Role::DeepSleep) => Moment::DeepSleep,
        Some(command) if command.busy => Moment::Work(opcode),
        Some(command) if writes_pixels(command.role) => Moment::Pixels,
        _ => Moment::Setting,
    }
}

struct Walk<'a> {
    panel: &'a Panel,
    course: Course,
    is_partial_in: bool,
    has_supplies: bool,
}

impl<'a> Walk<'a> {
    fn new(panel: &'a Panel) -> Self {
        Self { panel, course: Course::default(), is_partial_in: false, has_supplies: false }
    }

    fn take(&mut self, step: &Step) {
        match step.act {
            Act::Reset(_) => self.reset(),
            Act::Read(opcode) => {
                self.course.at_reads.insert(opcode, self.course.written.clone());
            }
            Act::Send(opcode, data) => match self.panel.controller.command(opcode) {
                Some(command) => self.send(command, data),
                None => _ = self.course.written.insert(opcode, data.into()),
            },
        }
    }

    fn reset(&mut self) {
        let has_plain_write = self.course.has_plain_write;
        *self = Self::new(self.panel);
        self.course.has_plain_write = has_plain_write;
    }

    fn send(&mut self, command: &Command, data: &[u8]) {
        if command.role == Some(Role::SoftReset) || command.code("rst_n", data) == Some(0) {
            let timing = std::mem::take(&mut self.course.timing);
            self.reset();
            self.course.timing = timing;
            return;
        }
        match command.role {
            Some(role @ (Role::PartialIn | Role::PartialOut)) => {
                self.is_partial_in = role == Role::PartialIn;
            }
            Some(Role::PowerOn) => self.switch_supplies(true, false),
            Some(Role::PowerOff) => self.switch_supplies(false, true),
            Some(Role::AutoSequence) => self.switch_supplies(true, true),
            Some(Role::Activate) => {
                let [starts, stops] = ["analog_on", "analog_off"]
                    .map(|option| self.code(Role::UpdateOptions, option) != Some(0));
                self.switch_supplies(starts, stops);
            }
            Some(role) if role.has_window_before_pixels() => {
                let [width, height] = ["width", "height"].map(|field| command.code(field, data));
                self.course.follows_patch = self.is_patch(width.zip(height));
            }
            role if writes_pixels(role) => {
                let window = window_size(&self.panel.controller, &self.course.written);
                self.course.follows_patch = self.has_window() && self.is_patch(window);
                self.course.has_plain_write |= !self.has_window();
            }
            _ => _ = self.course.written.insert(command.opcode, data.into()),
        }
        self.course.is_windowed = self.has_window() || command.refreshes_window(data);
    }

    fn switch_supplies(&mut self, starts: bool, stops: bool) {
        if starts && !self.has_supplies {
            self.course.at_power_on = Some(self.course.written.clone());
        }
        self.has_supplies = (self.has_supplies || starts) && !stops;
    }

    fn code(&self, role: Role, field: &str) -> Option<u64> {
        let command = self.panel.controller.command_for(role)?;
        command.code(field, self.course.written.get(&command.opcode)?)
    }

    fn has_window(&self) -> bool {
        self.code(Role::PartialWindow, "enable").map_or(self.is_partial_in, |enable| enable == 1)
    }

    fn is_patch(&self, size: Option<(u64, u64)>) -> bool {
        size.is_some_and(|size| !covers_panel(self.panel, size))
    }
}

/// The width and height of a UC81xx's partial window.
pub fn window_size(controller: &Controller, written: &Written) -> Option<(u64, u64)> {
    let command = controller.command_for(Role::PartialWindow)?;
    let code = |field| command.code(field, written.get(&command.opcode)?);
    let span = |start, end| Some(code(end)?.abs_diff(code(start)?) + 1);
    span("x_start", "x_end").zip(span("y_start", "y_end"))
}

//! How a driver gets to each refresh: what the registers alone do not tell.

use std::collections::BTreeMap;
use std::time::Duration;

use inkspec_codegen::model::{Command, Controller, FieldRole, Panel, Registers, Role};
use inkspec_sim::Trace;
use inkspec_sim::history::History;

use super::steps::{Act, Step, steps};
use super::timing::Timing;
use crate::difference::Moment;
use crate::settings::{covers_panel, is_addressing, own_size, writes_pixels};

/// The way from a reset to one refresh, for one chip.
#[derive(Clone)]
pub struct LeadUp<'a> {
    pub timing: Timing,
    pub registers: Registers<'a>,
    /// The registers when the supplies started, unless those were left on by an earlier refresh.
    pub at_power_on: Option<Registers<'a>>,
    /// The registers at each read, by the read's opcode.
    pub at_reads: BTreeMap<u8, Registers<'a>>,
    /// The refresh is confined to a window.
    pub is_windowed: bool,
    /// The last pixels went to only a part of the panel.
    pub follows_patch: bool,
    /// Pixels have been sent with no partial window in use, here or before the reset.
    pub has_plain_write: bool,
    has_supplies: bool,
}

/// The way to each refresh of the history, and the timing from the last of them to deep sleep.
///
/// It is as the chip with this index hears it. All chips share the waiting.
pub fn follow<'a>(
    panel: &'a Panel,
    trace: &Trace,
    history: &History,
    chip: u8,
) -> (Vec<LeadUp<'a>>, Timing) {
    let mut steps = steps(&panel.controller, trace.events());
    // A pause at the very end holds up nothing.
    if let Some(Step { gap, .. }) = steps.last_mut() {
        (gap.pause, gap.pause_after_wait) = (Duration::ZERO, Duration::ZERO);
    }
    let mut refreshes = history.refreshes.iter().map(|refresh| refresh.position).peekable();
    let mut current = LeadUp::new(panel, false);
    let (mut to_refreshes, mut to_end) = (Vec::<LeadUp>::new(), Timing::default());
    let (mut before, mut is_ending) = (None, true);
    for step in &steps {
        let drives = refreshes.peek().is_some_and(|position| *position <= step.position);
        let moment = if drives { Moment::Refresh } else { moment(&panel.controller, step) };
        if step.chips >> chip & 1 == 1 {
            current.take(step);
        }
        current.timing.add(moment, step, before);
        if drives {
            while refreshes.next_if(|position| *position <= step.position).is_some() {
                to_refreshes.push(current.clone());
            }
            current.at_power_on = None;
            current.timing.forget_refresh();
            (to_end, is_ending) = (Timing::default(), true);
        } else if let (Moment::Refresh, Some(lead_up)) = (moment, to_refreshes.last_mut()) {
            // It asks for the refresh that a data stop has already started.
            lead_up.timing.add(moment, step, None);
        } else if is_ending {
            is_ending = !matches!(moment, Moment::Reset | Moment::DeepSleep);
            if moment != Moment::Reset {
                to_end.add(moment, step, before);
            }
        }
        before = Some((moment, step.gap));
    }
    (to_refreshes, to_end)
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

impl<'a> LeadUp<'a> {
    fn new(panel: &'a Panel, has_plain_write: bool) -> Self {
        Self {
            timing: Timing::default(),
            registers: Registers::new(panel, 0),
            at_power_on: None,
            at_reads: BTreeMap::new(),
            is_windowed: false,
            follows_patch: false,
            has_plain_write,
            has_supplies: false,
        }
    }

    fn take(&mut self, step: &Step) {
        let panel = self.registers.panel;
        match step.act {
            Act::Reset(_) => *self = Self::new(panel, self.has_plain_write),
            Act::Read(opcode) => _ = self.at_reads.insert(opcode, self.registers.clone()),
            Act::Send(opcode, data) => match panel.controller.command(opcode) {
                Some(command) if command.resets(data) => {
                    let timing = std::mem::take(&mut self.timing);
                    *self = Self { timing, ..Self::new(panel, self.has_plain_write) };
                }
                Some(command) => self.send(command, data),
                None => self.registers.take(opcode, data, ()),
            },
        }
    }

    fn send(&mut self, command: &Command, data: &[u8]) {
        let panel = self.registers.panel;
        let is_patch = |size: Option<_>| size.is_some_and(|size| !covers_panel(panel, size));
        match command.role {
            Some(Role::PowerOn) => self.switch_supplies([true, false]),
            Some(Role::PowerOff) => self.switch_supplies([false, true]),
            Some(Role::AutoSequence) => self.switch_supplies([true, true]),
            Some(Role::Activate) => {
                let options = [FieldRole::StartsSupplies, FieldRole::StopsSupplies];
                self.switch_supplies(options.map(|it| self.registers.activation_has(it)));
            }
            Some(role) if role.has_window_before_pixels() => {
                self.follows_patch = is_patch(own_size(command, data));
            }
            role if writes_pixels(role) => {
                self.follows_patch =
                    self.registers.is_in_window() && is_patch(self.registers.window_size());
                self.has_plain_write |= !self.registers.is_in_window();
            }
            // It changes no register, but its length is compared.
            role if is_addressing(role) && data.is_empty() => {
                self.registers.write(command.opcode, data, ())
            }
            _ => {}
        }
        self.registers.take(command.opcode, data, ());
        self.is_windowed = self.registers.is_in_window() || command.refreshes_window(data);
    }

    fn switch_supplies(&mut self, [starts, stops]: [bool; 2]) {
        if starts && !self.has_supplies {
            self.at_power_on = Some(self.registers.clone());
        }
        self.has_supplies = (self.has_supplies || starts) && !stops;
    }
}

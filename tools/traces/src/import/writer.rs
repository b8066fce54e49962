//! Items as the steps that a person would write.

use std::collections::BTreeSet;
use std::time::Duration;

use inkspec_codegen::explain;
use inkspec_codegen::literal::hex;
use inkspec_codegen::model::{self, Command, Family, Ink, Panel, Role};
use inkspec_sim::Trace;

use super::fields::fields;
use super::items::{self, Item};
use super::script::ScriptEditor;
use super::step::{Action, Step};
use super::waveforms::Waveforms;
use crate::settings::least_time;

/// The deadlines of a refresh without and with colour, and of any other work.
const REFRESH_TIMEOUT: Duration = Duration::from_secs(30);
const COLOUR_TIMEOUT: Duration = Duration::from_secs(120);
const WORK_TIMEOUT: Duration = Duration::from_secs(5);
/// The least pause after a pulse that the trace does not time. It is what the SSD16xx datasheets allow.
const RESET_TIME: Duration = Duration::from_millis(10);
/// Longer than any power-off that GxEPD2 has measured.
const POWER_OFF_TIME: Duration = Duration::from_millis(300);

pub struct StepWriter<'a> {
    pub panel: &'a Panel,
    pub waveforms: Waveforms,
    /// What to call the waveform that is sent next, and whether it runs in display mode 2.
    pub waveform: (String, bool),
    /// Whether the steps so far have had a wait for BUSY from the trace.
    sees_busy: bool,
    /// What it has added to the trace's steps.
    pub notes: BTreeSet<String>,
    /// The command to send with each look at BUSY.
    poll: Option<&'a Command>,
}

impl<'a> StepWriter<'a> {
    pub fn new(panel: &'a Panel, trace: &Trace) -> Self {
        let status = panel.controller.command_for(Role::Status);
        let poll = status.filter(|_| items::polls_status(&panel.controller, trace));
        let (waveforms, waveform, notes) = Default::default();
        Self { panel, waveforms, waveform, sees_busy: false, notes, poll }
    }

    /// The steps of an `init`, which has to begin with a reset.
    pub fn wake(&mut self, items: &[Item]) -> Vec<Step> {
        if matches!(items.first(), Some(Item::Reset { .. })) {
            return self.steps(items);
        }
        self.notes.insert(
            "An update of the trace starts with no reset pulse, so the controller's own is used."
                .into(),
        );
        let mut pulse =
            vec![Item::Reset { high: RESET_TIME, low: Duration::ZERO, settle: Duration::ZERO }];
        if self.panel.controller.family == Family::Ssd16xx && items.first() != Some(&Item::Wait) {
            pulse.push(Item::Wait);
        }
        self.steps(&[&pulse, items].concat())
    }

    pub fn steps(&mut self, items: &[Item]) -> Vec<Step> {
        let editor = ScriptEditor(self.panel);
        let mut steps = Vec::new();
        self.sees_busy |= items.contains(&Item::Wait);
        let waveform = self.waveforms.add(&self.waveform, &self.panel.controller, items);
        // The deadline of the wait that is owed, since a capture may lack BUSY and a vendor may use a delay.
        let mut owed: Option<Duration> = None;
        for (index, item) in items.iter().enumerate() {
            let is_aside = matches!(editor.role(item), Some(Role::Status | Role::Nop));
            let is_stray = matches!(item, Item::Send(opcode, data) if data.is_empty() && self.panel.controller.command(*opcode).is_none());
            let waits_next = is_stray && items[index + 1..].first() == Some(&Item::Wait);
            if !matches!(item, Item::Delay(_) | Item::Wait | Item::WaitBusy | Item::Only(_))
                && !is_aside
                && !waits_next
            {
                steps.extend(owed.take().map(|timeout| self.unseen_wait(timeout, &items[..index])));
            }
            match item {
                Item::Reset { high, low, settle } => steps.push(self.reset(*high, *low, *settle)),
                // It is there because BUSY asserts late, which the driver allows for anyway.
                Item::Delay(pause)
                    if *pause <= Duration::from_millis(1)
                        && items.get(index + 1) == Some(&Item::Wait) => {}
                Item::Delay(pause) => steps.push(Step::new(Action::Delay(*pause))),
                Item::Wait => steps.push(self.wait(owed.take().unwrap_or(WORK_TIMEOUT))),
                Item::WaitBusy => {
                    owed = None;
                    steps.push(Step::new(Action::WaitUntilBusy(WORK_TIMEOUT)));
                }
                Item::Read(opcode) => steps.extend(self.read(*opcode)),
                Item::Send(opcode, data) => {
                    steps.push(self.send(*opcode, data, waveform.get(&index)))
                }
                Item::Activate(options) => {
                    let command = |role: Role| self.panel.controller.command_for(role);
                    let chosen = command(Role::UpdateOptions).filter(|_| !options.is_empty());
                    steps.extend(chosen.map(|command| self.send(command.opcode, options, None)));
                    steps.extend(
                        command(Role::Activate).map(|command| self.send(command.opcode, &[], None)),
                    );
                }
                Item::Only(chips) => {
                    if let Some(step) = steps.last_mut() {
                        step.select.get_or_insert(usize::from(*chips != 1));
                    }
                }
                Item::Pixels => {}
            }
            if editor.asserts_busy(item) {
                let has_colour = self.panel.inks.len() > 2 && !self.panel.inks.contains(&Ink::Dark);
                owed = Some(match (editor.refreshes(item), has_colour) {
                    (false, _) => WORK_TIMEOUT,
                    (true, false) => REFRESH_TIMEOUT,
                    (true, true) => COLOUR_TIMEOUT,
                });
            }
        }
        steps.extend(owed.map(|timeout| self.unseen_wait(timeout, items)));
        steps
    }

    /// A wait that the trace lacks after these items. After power-off it is a pause where the driver
    /// is seen to wait elsewhere, since on some chips BUSY then stays low and a wait times out.
    fn unseen_wait(&mut self, timeout: Duration, before: &[Item]) -> Step {
        let editor = ScriptEditor(self.panel);
        let work = before.iter().rfind(|item| editor.asserts_busy(item));
        if self.sees_busy && work.is_some_and(|item| editor.role(item) == Some(Role::PowerOff)) {
            self.notes.insert("The traced driver does not wait for BUSY after power-off, so a pause is added there.".into());
            let comment = "the traced driver does not wait for BUSY here".into();
            return Step { comment, ..Step::new(Action::Delay(POWER_OFF_TIME)) };
        }
        self.notes.insert("A wait for BUSY is added wherever the trace shows none after a command that makes the chip busy.".into());
        self.wait(timeout)
    }

    fn wait(&self, timeout: Duration) -> Step {
        Step::new(Action::Wait { timeout, poll: self.poll.map(|poll| poll.name.clone()) })
    }

    /// The times of the controller's own pulse: low, and the pause after it.
    fn own_pulse(&self) -> (Duration, Duration) {
        let init = self.panel.modes.first().map_or(&[][..], |mode| &mode.init);
        let own = model::Step::flatten(init).into_iter().find_map(|step| match step.action {
            model::Action::Reset { low, settle, .. } => Some((low, settle.max(RESET_TIME))),
            _ => None,
        });
        own.unwrap_or((RESET_TIME, RESET_TIME))
    }

    fn reset(&mut self, high: Duration, low: Duration, settle: Duration) -> Step {
        let (own_low, own_settle) = self.own_pulse();
        let mut at_least = |traced: Duration, own: Duration, rating: &str| {
            let rated = least_time(self.panel, rating);
            if !traced.is_zero() && traced < rated {
                self.notes.insert(format!(
                    "A time of the reset pulse is raised to the controller's `{rating}`."
                ));
            }
            if traced.is_zero() {
                self.notes.insert("Where the trace does not time a reset pulse, the controller's own times are used.".into());
            }
            rated.max(if traced.is_zero() { own } else { traced })
        };
        let low = at_least(low, own_low, "reset_low");
        Step::new(Action::Reset { high, low, settle: at_least(settle, own_settle, "reset_settle") })
    }

    fn read(&self, opcode: u8) -> Option<Step> {
        let command =
            self.panel.controller.command(opcode).filter(|it| !it.reply.rows.is_empty())?;
        let comment =
            "the traced driver may choose its next steps by this: add `cases` if so".into();
        Some(Step { comment, ..Step::new(Action::Read(command.name.clone())) })
    }

    fn send(&self, opcode: u8, data: &[u8], waveform: Option<&String>) -> Step {
        let Some(command) = self.panel.controller.command(opcode) else {
            return Step::new(Action::Raw([&[opcode], data].concat()));
        };
        match (waveform, fields(self.panel, command, data)) {
            (Some(name), _) => Step::send(command, name),
            (_, Some(fields)) => Step::send(command, fields),
            (_, None) => {
                Step { comment: explain::data(command, data), ..Step::send(command, hex(data)) }
            }
        }
    }
}

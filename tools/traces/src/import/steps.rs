//! Items as the steps that a person would write.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use inkspec_codegen::explain;
use inkspec_codegen::literal::hex;
use inkspec_codegen::model::{Action, Family, Ink, Panel, Quantity, Rating, Role, Step};
use inkspec_sim::Trace;

use super::fields::fields;
use super::items::{self, Item};
use super::script::Editor;
use super::waveforms::Waveforms;

/// The longest time that a step may have.
const LONGEST: Duration = Duration::from_secs(600);
/// The least pause after a pulse that the trace does not time. It is what the SSD16xx datasheets allow.
const RESET_TIME: Duration = Duration::from_millis(10);
/// Longer than any power-off that GxEPD2 has measured.
const POWER_OFF_TIME: Duration = Duration::from_millis(300);

/// One step.
#[derive(Clone)]
pub struct Line {
    /// What stands between the braces.
    pub action: String,
    pub comment: String,
    /// Reasons, by rule.
    pub waivers: BTreeMap<String, String>,
}

impl Line {
    pub fn new(action: String) -> Self {
        Self { action, comment: String::new(), waivers: BTreeMap::new() }
    }

    /// Whether it can share a line: no rule is about it, and it has nothing to explain.
    pub fn is_plain(&self) -> bool {
        self.waivers.is_empty()
            && ["run ", "write "].iter().any(|word| self.action.starts_with(word))
    }

    pub fn run(sequence: &str) -> Self {
        Self::new(format!("run = \"{sequence}\""))
    }
}

pub struct Writer<'a> {
    panel: &'a Panel,
    pub waveforms: Waveforms,
    /// What to call the waveform that is sent next, and whether it runs in display mode 2.
    pub waveform: (String, bool),
    /// Whether the steps so far have had a wait for BUSY from the trace.
    sees_busy: bool,
    /// What it has added to the trace's steps.
    pub notes: BTreeSet<String>,
    /// The command to send with each look at BUSY.
    poll: Option<&'a str>,
}

fn time(time: Duration) -> String {
    format!("\"{}\"", Quantity::from(time.min(LONGEST)))
}

impl<'a> Writer<'a> {
    pub fn new(panel: &'a Panel, trace: &Trace) -> Self {
        let status = panel.controller.command_for(Role::Status);
        let poll = status
            .filter(|_| items::polls_status(&panel.controller, trace))
            .map(|it| it.name.as_str());
        Self {
            panel,
            waveforms: Waveforms::default(),
            waveform: Default::default(),
            sees_busy: false,
            notes: BTreeSet::new(),
            poll,
        }
    }

    /// The steps of an `init`, which has to begin with a reset.
    pub fn wake(&mut self, items: &[Item]) -> Vec<Line> {
        if matches!(items.first(), Some(Item::Reset { .. })) {
            return self.lines(items);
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
        self.lines(&[&pulse, items].concat())
    }

    pub fn lines(&mut self, items: &[Item]) -> Vec<Line> {
        let editor = Editor(&self.panel.controller);
        let mut lines = Vec::new();
        self.sees_busy |= items.contains(&Item::Wait);
        let waveform = self.waveforms.add(&self.waveform, &self.panel.controller, items);
        // The deadline of the wait that is owed, since a capture may lack BUSY and a vendor may use a delay.
        let mut owed: Option<&str> = None;
        for (index, item) in items.iter().enumerate() {
            let is_aside = matches!(editor.role(item), Some(Role::Status | Role::Nop));
            let is_stray = matches!(item, Item::Send(opcode, data) if data.is_empty() && self.panel.controller.command(*opcode).is_none());
            let waits_next = is_stray && items[index + 1..].first() == Some(&Item::Wait);
            if !matches!(item, Item::Delay(_) | Item::Wait | Item::WaitBusy | Item::Only(_))
                && !is_aside
                && !waits_next
            {
                lines.extend(owed.take().map(|timeout| self.unseen_wait(timeout, &items[..index])));
            }
            match item {
                Item::Reset { high, low, settle } => lines.push(self.reset(*high, *low, *settle)),
                // It is there because BUSY asserts late, which the driver allows for anyway.
                Item::Delay(pause)
                    if *pause <= Duration::from_millis(1)
                        && items.get(index + 1) == Some(&Item::Wait) => {}
                Item::Delay(pause) => lines.push(Line::new(format!("delay = {}", time(*pause)))),
                Item::Wait => lines.push(self.wait(owed.take().unwrap_or("5 s"))),
                Item::WaitBusy => {
                    owed = None;
                    lines.push(Line::new("wait = { timeout = \"5 s\", until = \"busy\" }".into()));
                }
                Item::Read(opcode) => lines.extend(self.read(*opcode)),
                Item::Send(opcode, data) => lines.push(self.send(
                    *opcode,
                    data,
                    waveform.as_ref().and_then(|names| names.get(&index)),
                )),
                Item::Activate(options) => {
                    let command = |role: Role| self.panel.controller.command_for(role);
                    let chosen = command(Role::UpdateOptions).filter(|_| !options.is_empty());
                    lines.extend(chosen.map(|command| self.send(command.opcode, options, None)));
                    lines.extend(
                        command(Role::Activate).map(|command| self.send(command.opcode, &[], None)),
                    );
                }
                Item::Only(chips) => {
                    let which = if *chips == 1 { "first" } else { "second" };
                    if let Some(line) = lines.last_mut() {
                        line.action += &format!(", select = \"{which}\"");
                    }
                }
                Item::Pixels => {}
            }
            if editor.asserts_busy(item) {
                let has_colour = self.panel.inks.len() > 2 && !self.panel.inks.contains(&Ink::Dark);
                owed = Some(match (editor.refreshes(item), has_colour) {
                    (false, _) => "5 s",
                    (true, false) => "30 s",
                    (true, true) => "120 s",
                });
            }
        }
        lines.extend(owed.map(|timeout| self.unseen_wait(timeout, items)));
        lines
    }

    /// A wait that the trace lacks after these items. After power-off it is a pause where the driver
    /// is seen to wait elsewhere, since on some chips BUSY then stays low and a wait times out.
    fn unseen_wait(&mut self, timeout: &str, before: &[Item]) -> Line {
        let editor = Editor(&self.panel.controller);
        let work = before.iter().rfind(|item| editor.asserts_busy(item));
        if self.sees_busy && work.is_some_and(|item| editor.role(item) == Some(Role::PowerOff)) {
            self.notes.insert("The traced driver does not wait for BUSY after power-off, so a pause is added there.".into());
            let comment = "the traced driver does not wait for BUSY here".into();
            return Line { comment, ..Line::new(format!("delay = {}", time(POWER_OFF_TIME))) };
        }
        self.notes.insert("A wait for BUSY is added wherever the trace shows none after a command that makes the chip busy.".into());
        self.wait(timeout)
    }

    fn wait(&self, timeout: &str) -> Line {
        Line::new(match self.poll {
            Some(poll) => format!("wait = {{ timeout = \"{timeout}\", poll = \"{poll}\" }}"),
            None => format!("wait = \"{timeout}\""),
        })
    }

    /// The times of the controller's own pulse: low, and the pause after it.
    fn own_pulse(&self) -> (Duration, Duration) {
        let steps =
            self.panel.modes.first().map(|mode| Step::flatten(&mode.init)).unwrap_or_default();
        let own = steps.iter().find_map(|step| match step.action {
            Action::Reset { low, settle, .. } => Some((low, settle.max(RESET_TIME))),
            _ => None,
        });
        own.unwrap_or((RESET_TIME, RESET_TIME))
    }

    fn reset(&mut self, high: Duration, low: Duration, settle: Duration) -> Line {
        let (own_low, own_settle) = self.own_pulse();
        let mut at_least = |traced: Duration, own: Duration, rating: &str| {
            let rated =
                self.panel.rating(rating).and_then(Rating::least).and_then(Quantity::duration);
            let rated = rated.unwrap_or_default();
            if !traced.is_zero() && traced < rated {
                self.notes.insert(format!(
                    "A time of the reset pulse is raised to the controller's `{rating}`."
                ));
            }
            if traced.is_zero() {
                self.notes.insert("Where the trace does not time a reset pulse, the controller's own times are used.".into());
            }
            time(if traced.is_zero() { own } else { traced }.max(rated))
        };
        let high = if high.is_zero() { String::new() } else { format!("high = {}, ", time(high)) };
        Line::new(format!(
            "reset = {{ {high}low = {}, settle = {} }}",
            at_least(low, own_low, "reset_low"),
            at_least(settle, own_settle, "reset_settle")
        ))
    }

    fn read(&self, opcode: u8) -> Option<Line> {
        let command = self
            .panel
            .controller
            .command(opcode)
            .filter(|command| !command.reply.rows.is_empty())?;
        let comment =
            "the traced driver may choose its next steps by this: add `cases` if so".into();
        Some(Line { comment, ..Line::new(format!("read = {{ command = \"{}\" }}", command.name)) })
    }

    fn send(&self, opcode: u8, data: &[u8], waveform: Option<&String>) -> Line {
        let Some(command) = self.panel.controller.command(opcode) else {
            return Line::new(format!("raw = \"{}\"", hex(&[&[opcode], data].concat())));
        };
        let name = &command.name;
        match (waveform, fields(self.panel, command, data)) {
            (Some(waveform), _) => Line::new(format!("{name} = \"{waveform}\"")),
            (_, Some(fields)) if fields.is_empty() => Line::new(format!("{name} = {{}}")),
            (_, Some(fields)) => Line::new(format!("{name} = {{ {} }}", fields.join(", "))),
            (_, None) => Line {
                comment: explain::data(command, data),
                ..Line::new(format!("{name} = \"{}\"", hex(data)))
            },
        }
    }
}

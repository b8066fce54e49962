//! A panel's sequences, step by step, in bytes and in words.

use std::time::Duration;

use serde::Serialize;

use super::commands::command_anchor;
use super::markup::anchor;
use super::words::{counted, hex, text_of, texts};
use crate::explain;
use crate::model::{self, Action, Ink, Panel, Plane, Quantity, Role, Transfer, Wait};

/// Everything that one mode does.
#[derive(Serialize)]
pub struct Sequence {
    mode: String,
    doc: String,
    inks: Vec<String>,
    stages: Vec<Stage>,
}

#[derive(Serialize)]
struct Stage {
    name: &'static str,
    /// The earlier mode whose stage of this name is the same. It then has no steps of its own.
    same_as: String,
    steps: Vec<Step>,
}

#[derive(Clone, Default, PartialEq, Serialize)]
struct Step {
    depth: usize,
    name: String,
    link: String,
    bytes: String,
    meaning: String,
    note: String,
    waives: Vec<String>,
}

#[derive(PartialEq, Serialize)]
pub struct Waiver {
    rule: String,
    step: String,
    reason: String,
}

pub fn sequences(panel: &Panel, controller_link: &str) -> Vec<Sequence> {
    let mut sequences: Vec<Sequence> = Vec::new();
    for mode in &panel.modes {
        let mut stages = Vec::new();
        for (name, steps) in mode.stages().into_iter().filter(|(_, steps)| !steps.is_empty()) {
            let mut writer = Writer { panel, controller_link, inks: &mode.inks, steps: Vec::new() };
            writer.list(steps, 0);
            let is_same = |stage: &Stage| stage.name == name && stage.steps == writer.steps;
            stages.push(
                match sequences.iter().find(|earlier| earlier.stages.iter().any(is_same)) {
                    Some(earlier) => {
                        Stage { name, same_as: earlier.mode.clone(), steps: Vec::new() }
                    }
                    None => Stage { name, same_as: String::new(), steps: writer.steps },
                },
            );
        }
        let (doc, inks) = (mode.doc.clone(), texts(&mode.inks));
        sequences.push(Sequence { mode: mode.name.clone(), doc, inks, stages });
    }
    sequences
}

/// Each waiver once, however many modes run its step.
pub fn waivers(panel: &Panel) -> Vec<Waiver> {
    let writer = Writer { panel, controller_link: "", inks: &panel.inks, steps: Vec::new() };
    let mut waivers = Vec::new();
    for step in panel.modes.iter().flat_map(model::Mode::all_steps) {
        for model::Waiver { rule, reason, .. } in &step.waivers {
            let step = writer.action(&step.action).name;
            let waiver = Waiver { rule: rule.to_string(), step, reason: reason.clone() };
            if !waivers.contains(&waiver) {
                waivers.push(waiver);
            }
        }
    }
    waivers
}

struct Writer<'a> {
    panel: &'a Panel,
    controller_link: &'a str,
    inks: &'a [Ink],
    steps: Vec<Step>,
}

impl Writer<'_> {
    fn list(&mut self, steps: &[model::Step], depth: usize) {
        for step in steps {
            let waives = texts(step.waivers.iter().map(|waiver| waiver.rule));
            let is_sent =
                matches!(step.action, Action::Send(_) | Action::Write(_) | Action::Read(_));
            let note = match step.addressee().filter(|_| is_sent) {
                Some(chip) => format!("To {chip} only. {}", step.note).trim_end().into(),
                None => step.note.clone(),
            };
            self.steps.push(Step { depth, note, waives, ..self.action(&step.action) });
            match &step.action {
                Action::EachRow(steps) => self.list(steps, depth + 1),
                Action::Alternate([first, second]) => {
                    self.branch("On the first refresh, the third, and so on".into(), first, depth);
                    self.branch("On the others".into(), second, depth);
                }
                Action::Read(read) => {
                    for (at, case) in read.cases.iter().enumerate() {
                        let (min, max) = case.values.clone().into_inner();
                        let start = if at == 0 { "If" } else { "Or else, if" };
                        self.branch(format!("{start} it is {min} to {max}"), &case.steps, depth);
                    }
                }
                _ => {}
            }
        }
    }

    fn branch(&mut self, condition: String, steps: &[model::Step], depth: usize) {
        let meaning = condition + if steps.is_empty() { ": nothing." } else { ":" };
        self.steps.push(Step { depth: depth + 1, ..keyword("case", meaning) });
        self.list(steps, depth + 2);
    }

    fn action(&self, action: &Action) -> Step {
        match action {
            Action::Reset { high, low, settle, release } => {
                let first = text_of(time(*high).map(|high| format!("high for {high}, ")));
                let last = if *release { "then high" } else { "and left low" };
                let pause = text_of(time(*settle).map(|settle| format!("; pause {settle}")));
                let low = Quantity::from(*low);
                keyword("reset", format!("Reset line {first}low for {low}, {last}{pause}."))
            }
            Action::Delay(delay) => keyword("delay", format!("Pause {}.", Quantity::from(*delay))),
            Action::Wait(wait) => keyword("wait", self.wait(wait)),
            Action::Send(transfer) => self.send(transfer),
            Action::Write(plane @ Plane { header: Some(header), .. }) => {
                let window = self.send(header);
                Step { meaning: format!("{}. {}", window.meaning, self.plane(plane)), ..window }
            }
            Action::Write(plane) => {
                Step { meaning: self.plane(plane), ..self.command(plane.opcode) }
            }
            Action::EachRow(_) => keyword("each_row", "For each row of the window:".into()),
            Action::Alternate(_) => keyword("alternate", "Two lists, taken in turn.".into()),
            Action::Read(read) => {
                let kind = if read.signed { "signed byte" } else { "byte" };
                let pause = text_of(time(read.pause).map(|pause| format!(" after {pause}")));
                let unused = if read.cases.is_empty() { ", which is not used" } else { "" };
                let meaning = format!("Read one {kind}{pause}{unused}.");
                Step { meaning, ..self.command(read.opcode) }
            }
        }
    }

    /// A step that sends this opcode and nothing else.
    fn command(&self, opcode: u8) -> Step {
        let bytes = hex(&[opcode]);
        let Some(command) = self.panel.controller.command(opcode) else {
            return Step { bytes, ..keyword("raw", "Not in the controller's table.".into()) };
        };
        let link = format!("{}#{}", self.controller_link, command_anchor(command));
        let summary = command.doc.split("\n\n").next().unwrap_or("");
        Step { bytes, link, ..keyword(&command.name, summary.into()) }
    }

    fn send(&self, transfer: &Transfer) -> Step {
        let mut step = self.command(transfer.opcode);
        let command = self.panel.controller.command(transfer.opcode);
        if command.is_some_and(|command| command.role == Some(Role::Waveform)) {
            let name = text_of(transfer.waveform.as_ref().map(|name| format!(" `{name}`")));
            let meaning =
                format!("{} of the waveform{name}.", counted(transfer.data.len(), "byte"));
            let link = format!("#{}", anchor("Waveforms"));
            return Step { bytes: step.bytes + " …", meaning, link, ..step };
        }
        step.bytes = hex(&[&[transfer.opcode], &transfer.data[..]].concat());
        let settings = text_of(command.map(|command| explain::data(command, &transfer.data)));
        if !settings.is_empty() {
            step.meaning = settings;
        }
        if !transfer.window_fields.is_empty() {
            step.meaning += " (varies with the window)";
        }
        step
    }

    fn wait(&self, wait: &Wait) -> String {
        let poll = wait.poll.map(|opcode| self.command(opcode));
        let poll = poll.map(|poll| format!(", sending `{}` ({}) each time", poll.name, poll.bytes));
        let pause = (wait.pause != wait.timeout)
            .then(|| format!(" With no BUSY line, pause {}.", Quantity::from(wait.pause)));
        let (state, timeout) = (wait.until, Quantity::from(wait.timeout));
        format!(
            "Until BUSY shows {state}, for at most {timeout}{}.{}",
            text_of(poll),
            text_of(pause)
        )
    }

    fn plane(&self, plane: &Plane) -> String {
        let pixels =
            plane.columns.as_ref().map_or(self.panel.ram_width.into(), |range| range.len());
        let row = counted((pixels * usize::from(plane.bits)).div_ceil(8), "byte");
        let width = usize::from(plane.bits);
        let code = |ink: &Ink| Some(format!("{ink} = {:0width$b}", plane.codes.get(ink)?));
        let codes = texts(self.inks.iter().filter_map(code)).join(", ");
        let columns = plane.columns.as_ref();
        let columns =
            columns.map(|range| format!(", columns {} to {}", range.start(), range.end()));
        let order = if plane.interleave { ", rows from both ends in turn" } else { "" };
        format!("Plane `{}`{}, {row} to a full row{order}: {codes}", plane.name, text_of(columns))
    }
}

fn keyword(name: &str, meaning: String) -> Step {
    Step { name: name.into(), meaning, ..Step::default() }
}

/// A time that is worth a mention.
fn time(time: Duration) -> Option<Quantity> {
    (!time.is_zero()).then(|| time.into())
}

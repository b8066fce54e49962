//! A panel's sequences, step by step, in bytes and in words.

use std::collections::HashMap;
use std::time::Duration;

use minijinja::value::Serde;
use minijinja::{Value, context};
use serde::Serialize;

use super::commands::command_anchor;
use super::markup::anchor;
use super::words::{hex, text_of, texts};
use crate::explain;
use crate::model::{self, Action, Ink, Panel, Plane, Quantity, Role, Transfer, Wait};
use crate::text::{counted, joined};

#[derive(Clone, Default, PartialEq, Eq, Hash, Serialize)]
struct Step {
    depth: usize,
    name: String,
    link: String,
    bytes: String,
    meaning: String,
    note: String,
    waives: Vec<String>,
}

/// What each mode does. A stage that an earlier mode has too names that mode, and has no steps.
pub fn sequences(panel: &Panel, controller_link: &str) -> Vec<Value> {
    let (mut sequences, mut first_modes) = (Vec::new(), HashMap::new());
    for mode in &panel.modes {
        let describer = Describer { panel, controller_link, inks: &mode.inks };
        let mut stages = Vec::new();
        for (name, steps) in mode.stages().into_iter().filter(|(_, steps)| !steps.is_empty()) {
            let steps = describer.list(steps, 0);
            let first = *first_modes.entry((name, steps.clone())).or_insert(&*mode.name);
            let (same_as, steps) = if first == mode.name { ("", steps) } else { (first, vec![]) };
            stages.push(context! { name, same_as, steps => Serde(steps) });
        }
        let inks = texts(&mode.inks);
        sequences.push(context! { mode => &mode.name, doc => &mode.doc, inks, stages });
    }
    sequences
}

/// Each waiver once, however many modes run its step.
pub fn waivers(panel: &Panel) -> Vec<Value> {
    let describer = Describer { panel, controller_link: "", inks: &panel.inks };
    let mut waivers = Vec::new();
    for step in panel.modes.iter().flat_map(model::Mode::all_steps) {
        for model::Waiver { rule, reason, .. } in &step.waivers {
            let step = describer.action(&step.action).name;
            let waiver = context! { rule => rule.to_string(), step, reason };
            if !waivers.contains(&waiver) {
                waivers.push(waiver);
            }
        }
    }
    waivers
}

/// Puts the steps of one mode into words.
struct Describer<'a> {
    panel: &'a Panel,
    controller_link: &'a str,
    inks: &'a [Ink],
}

impl Describer<'_> {
    fn list(&self, steps: &[model::Step], depth: usize) -> Vec<Step> {
        let mut rows = Vec::new();
        for step in steps {
            let waives = texts(step.waivers.iter().map(|waiver| waiver.rule));
            let is_sent =
                matches!(step.action, Action::Send(_) | Action::Write(_) | Action::Read(_));
            let note = match step.addressee().filter(|_| is_sent) {
                Some(chip) => format!("To {chip} only. {}", step.note).trim_end().into(),
                None => step.note.clone(),
            };
            rows.push(Step { depth, note, waives, ..self.action(&step.action) });
            let mut branch = |condition: &str, steps: &[model::Step]| {
                let meaning =
                    format!("{condition}:{}", if steps.is_empty() { " nothing." } else { "" });
                rows.push(Step { depth: depth + 1, ..keyword("case", meaning) });
                rows.extend(self.list(steps, depth + 2));
            };
            match &step.action {
                Action::EachRow(steps) => rows.extend(self.list(steps, depth + 1)),
                Action::Alternate([first, second]) => {
                    branch("On the first refresh, the third, and so on", first);
                    branch("On the others", second);
                }
                Action::Read(read) => {
                    for (at, case) in read.cases.iter().enumerate() {
                        let (min, max) = case.values.clone().into_inner();
                        let start = if at == 0 { "If" } else { "Or else, if" };
                        branch(&format!("{start} it is {min} to {max}"), &case.steps);
                    }
                }
                _ => {}
            }
        }
        rows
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
        let codes = joined(self.inks.iter().filter_map(code), ", ");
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

//! One step of a description.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::time::Duration;

use inkspec_codegen::diagnostic::Rule;
use inkspec_codegen::literal::hex;
use inkspec_codegen::model::{Command, Keyword, Quantity};
use toml_edit::{InlineTable, Value};

use super::toml::{inline, numbers, one_per_line, prose};

/// What a description calls each of two chips.
pub const CHIP_NAMES: [&str; 2] = ["first", "second"];
/// The longest time that a step may have.
const LONGEST: Duration = Duration::from_secs(600);

/// What a step does. Sequences, planes, commands and waveforms go by their names.
#[derive(Clone)]
pub enum Action {
    Run(&'static str),
    Write(String),
    Reset {
        high: Duration,
        low: Duration,
        settle: Duration,
    },
    Delay(Duration),
    Wait {
        timeout: Duration,
        poll: Option<String>,
    },
    WaitUntilBusy(Duration),
    Read(String),
    Raw(Vec<u8>),
    /// With its fields, its bytes or the name of a waveform.
    Send(String, Value),
}

#[derive(Clone)]
pub struct Step {
    pub action: Action,
    /// The columns that its window is clamped to.
    pub columns: Option<RangeInclusive<u16>>,
    /// The index of its chip, if it goes to only one of two.
    pub select: Option<usize>,
    /// The reason for each rule that it breaks.
    pub waivers: BTreeMap<Rule, String>,
    pub comment: String,
}

impl Step {
    pub fn new(action: Action) -> Self {
        let (waivers, comment) = Default::default();
        Self { action, columns: None, select: None, waivers, comment }
    }

    pub fn run(sequence: &'static str) -> Self {
        Self::new(Action::Run(sequence))
    }

    pub fn send(command: &Command, data: impl Into<Value>) -> Self {
        Self::new(Action::Send(command.name.clone(), data.into()))
    }

    fn to_toml(&self) -> Value {
        let time = |time: &Duration| Quantity::from(*time.min(&LONGEST)).to_string();
        let (key, value) = match &self.action {
            Action::Run(sequence) => ("run", (*sequence).into()),
            Action::Write(plane) => ("write", plane.into()),
            Action::Reset { high, low, settle } => {
                let times = [("high", time(high)), ("low", time(low)), ("settle", time(settle))];
                ("reset", inline(times.into_iter().skip(high.is_zero().into())))
            }
            Action::Delay(pause) => ("delay", time(pause).into()),
            Action::Wait { timeout, poll: None } => ("wait", time(timeout).into()),
            Action::Wait { timeout, poll: Some(poll) } => {
                ("wait", inline([("timeout", &time(timeout)), ("poll", poll)]))
            }
            Action::WaitUntilBusy(timeout) => {
                ("wait", inline([("timeout", &*time(timeout)), ("until", "busy")]))
            }
            Action::Read(command) => ("read", inline([("command", command)])),
            Action::Raw(bytes) => ("raw", hex(bytes).into()),
            Action::Send(command, data) => (&**command, data.clone()),
        };
        let mut step = InlineTable::from_iter([(key, value)]);
        step.extend(self.columns.as_ref().map(columns));
        step.extend(self.select.map(|chip| ("select", CHIP_NAMES[chip])));
        let waivers = self.waivers.iter().map(|(rule, reason)| (rule.name(), prose(reason)));
        step.extend((waivers.len() > 0).then(|| ("waive", inline(BTreeMap::from_iter(waivers)))));
        step.into()
    }
}

pub fn columns(columns: &RangeInclusive<u16>) -> (&'static str, Value) {
    ("columns", numbers([*columns.start(), *columns.end()]))
}

/// A few steps share a line, if no rule is about them and they have nothing to explain.
pub fn list(steps: &[Step]) -> Value {
    let is_plain = |step: &Step| {
        step.waivers.is_empty() && matches!(step.action, Action::Run(_) | Action::Write(_))
    };
    if steps.len() <= 4 && steps.iter().all(is_plain) {
        return steps.iter().map(Step::to_toml).collect();
    }
    one_per_line(steps.iter().map(|step| (step.to_toml(), &*step.comment)))
}

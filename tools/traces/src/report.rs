//! Differences in words.

use inkspec_codegen::literal::hex;
use inkspec_codegen::model::{BusyState, Controller, FieldRole, Meaning, Panel, Quantity};

use crate::difference::{Boundary, Difference, Moment, Part, Place, Subject, Value};

/// The differences as text, each subject with any reason that the description records for it.
pub fn report(panel: &Panel, differences: &[Difference]) -> String {
    let (controller, mut lines) = (&panel.controller, Vec::new());
    for at_place in differences.chunk_by(|one, next| one.place == next.place) {
        lines.push(match &at_place[0].place {
            Place::Refresh { number, line, mode } => {
                let line = line.map(|line| format!(" (line {line})")).unwrap_or_default();
                format!("refresh {number}{line}, against mode `{mode}`:")
            }
            Place::Throughout => "throughout:".into(),
            Place::End => "at the end:".into(),
        });
        for of_subject in at_place.chunk_by(|one, next| one.subject == next.subject) {
            lines.extend(of_subject.iter().map(|one| format!("  {}", one.words(controller))));
            let name = of_subject[0].subject.name(controller);
            for source in &panel.sources {
                for recorded in source.differences.iter().filter(|one| one.subject == name) {
                    lines.push(format!("    recorded for {}: {}", source.driver, recorded.reason));
                }
            }
        }
    }
    lines.dedup();
    if differences.is_empty() {
        lines.push("no differences".into());
    } else if differences.iter().all(|difference| difference.is_note) {
        lines.push("no differences that should change the outcome".into());
    }
    lines.join("\n") + "\n"
}

impl Subject {
    /// A command's name, or words such as `window`, `order of booster` or `pause after reset`.
    pub fn name(self, controller: &Controller) -> String {
        let command = |opcode| match controller.command(opcode) {
            Some(command) => command.name.clone(),
            None => format!("0x{opcode:02X}"),
        };
        let moment = |moment| match moment {
            Moment::Reset => "reset".into(),
            Moment::Setting => "a setting".into(),
            Moment::Work(opcode) => command(opcode),
            Moment::Pixels => "pixels".into(),
            Moment::Refresh => "refresh".into(),
            Moment::DeepSleep => "deep_sleep".into(),
        };
        match self {
            Self::Command(opcode) => command(opcode),
            Self::Order(opcode) => format!("order of {}", command(opcode)),
            Self::Waveform => "waveform".into(),
            Self::Window => "window".into(),
            Self::Refresh => "refresh".into(),
            Self::Sleep => "sleep".into(),
            Self::Supplies => "supplies".into(),
            Self::ResetPulse => "reset pulse".into(),
            Self::WaitAfter(at) => format!("wait after {}", moment(at)),
            Self::PauseBefore(at) => format!("pause before {}", moment(at)),
            Self::PauseAfter(at) => format!("pause after {}", moment(at)),
        }
    }
}

impl Difference {
    /// One line, without its place.
    pub fn words(&self, controller: &Controller) -> String {
        let prefix = if self.is_note { "note: " } else { "" };
        let (subject, part) = self.heading(controller);
        let [traced, own] = [&self.traced, &self.own].map(|side| self.value(controller, side));
        format!("{prefix}{subject}{part}: {traced} in the trace, and {own} in the panel's driver")
    }

    /// The name of its subject, and what follows that to name its part.
    pub(crate) fn heading(&self, controller: &Controller) -> (String, String) {
        let part = match &self.part {
            Part::Whole => String::new(),
            Part::Field(name) => format!(".{name}"),
            Part::Length => ", data bytes".into(),
            Part::FixedBits { byte } => format!(", fixed bits of byte {}", byte + 1),
            Part::Tail(name) => format!(", {name}"),
            Part::Levels { row, group } => format!(", levels of {row} in group {group}"),
            Part::Timing { row: None, group } => format!(", timing in group {group}"),
            Part::Timing { row: Some(row), group } => format!(", timing of {row} in group {group}"),
            Part::OnceBusyEnds => ", once BUSY ends".into(),
            Part::AsOnlySize => ", as the chip's only size".into(),
        };
        let whose = if self.of_second_chip { " of the second chip" } else { "" };
        (self.subject.name(controller), part + whose)
    }

    fn value(&self, controller: &Controller, value: &Value) -> String {
        let boundary = |boundary: &Boundary| match boundary {
            Boundary::PowerOn => "power-on".into(),
            Boundary::Read(opcode) => format!("the read of 0x{opcode:02X}"),
        };
        match value {
            Value::NotSet => "not set".into(),
            Value::Set => "set".into(),
            Value::Code(code) => match self.meaning(controller, *code) {
                // Two codes may have one voltage, and they are still not the same bytes.
                Meaning::Quantity(quantity) => format!("{quantity} (0x{code:02X})"),
                meaning => meaning.to_string(),
            },
            Value::Length(bytes) => bytes.to_string(),
            Value::Bits(bits) => format!("0x{bits:02X}"),
            Value::Bytes(runs) => {
                let mut runs: Vec<String> = runs.iter().map(|bytes| hex(bytes)).collect();
                runs.sort();
                runs.join(", ")
            }
            Value::Levels(levels) => levels.map(|level| level.to_string()).join(" "),
            Value::Timing { frames, pair_runs: [1, 1], runs } => {
                format!("frames {frames:?}, runs {runs}")
            }
            Value::Timing { frames, pair_runs, runs } => {
                format!("frames {frames:?}, pairs {pair_runs:?}, runs {runs}")
            }
            Value::HostWaveform => "sent by the host".into(),
            Value::OtpWaveform => "from OTP".into(),
            Value::LoadedWaveform { mode2, forced_degrees } => {
                let mode = if *mode2 { " in mode 2" } else { "" };
                match forced_degrees {
                    Some(degrees) => format!("from OTP{mode}, for a forced {degrees} °C"),
                    None => format!("from OTP{mode}, for the sensor's temperature"),
                }
            }
            Value::Refreshes(does) => if *does { "one" } else { "none" }.into(),
            Value::Awake => "awake".into(),
            Value::Asleep(None) => "in deep sleep".into(),
            Value::Asleep(Some(mode)) => {
                format!("in deep sleep ({})", self.meaning(controller, *mode))
            }
            Value::LeftOn => "left on".into(),
            Value::OnAtSleep => "still on at deep sleep".into(),
            Value::TurnedOff => "turned off".into(),
            Value::Before(point) => format!("before {}", boundary(point)),
            Value::After(point) => format!("after {}", boundary(point)),
            Value::NoWindow => "a refresh with no window".into(),
            Value::WholeWindow => "a refresh in a window of the whole panel".into(),
            Value::SmallerWindow => "a windowed refresh".into(),
            Value::Size((width, height)) => format!("{width} x {height}"),
            Value::Low(time) => format!("low for {}", Quantity::from(*time)),
            Value::Pause(time) if time.is_zero() => "none".into(),
            Value::Pause(time) => Quantity::from(*time).to_string(),
            Value::Wait(Some(BusyState::Idle)) => "a wait for BUSY".into(),
            Value::Wait(Some(BusyState::Busy)) => "a wait for BUSY to assert".into(),
            Value::Wait(None) => "no wait for BUSY".into(),
        }
    }

    /// What a code of the field that differs stands for.
    fn meaning<'a>(&self, controller: &'a Controller, code: u64) -> Meaning<'a> {
        let field = || match (self.subject, &self.part) {
            (Subject::Command(opcode), Part::Field(name)) => {
                controller.command(opcode)?.layout.field(name)
            }
            _ => Some(controller.field_of_chip(FieldRole::SleepDepth, 0)?.1),
        };
        field().map_or(Meaning::OffTable(code), |field| field.meaning(code))
    }
}

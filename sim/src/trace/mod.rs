//! What a driver puts on the wires, and its text form.

pub mod capture;
mod lines;
mod log;
mod read;
mod record;
mod write;

use std::time::Duration;

use inkspec_codegen::model::Panel;

pub use self::read::{is_table, read_whole};
pub(crate) use self::record::Recorder;

/// The newest version of the format.
const FORMAT: u64 = 1;

/// One thing that happens on the wires.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// A phase begins. It has no effect on the panel.
    Mark(String),
    /// The reset line goes high (`true`) or low.
    Reset(bool),
    /// The power-enable line goes high (`true`) or low.
    Power(bool),
    /// The host pauses.
    Delay(Duration),
    /// The host polls BUSY until it shows idle.
    Wait,
    /// The host polls BUSY until it shows busy.
    WaitBusy,
    /// A command and all its data.
    Command {
        /// The byte that is sent with D/C low.
        opcode: u8,
        /// Those that follow with D/C high.
        data: Vec<u8>,
    },
    /// A command whose reply the host reads.
    Read {
        /// The byte that is sent with D/C low.
        opcode: u8,
        /// How many bytes are read.
        count: usize,
        /// Their values, or nothing when those are not known.
        reply: Vec<u8>,
    },
    /// On a panel with two chip selects, those that are low for the commands that follow: bit 0
    /// for the first and bit 1 for the second. Until a trace says, both are.
    Select(u8),
}

/// A list of events. `Display` writes it in the format that [`Trace::parse`] reads.
#[derive(Clone, Debug, Default)]
pub struct Trace {
    /// The keys and values of the `# panel:` line.
    header: Vec<(String, String)>,
    events: Vec<Event>,
    /// The line of each event. It is missing or 0 unless the event was read from text.
    lines: Vec<usize>,
    /// What reading it left out or assumed, in sentences.
    notes: Vec<String>,
    /// The recording cannot show the reset line, so a command in deep sleep implies a pulse.
    pub(crate) omits_resets: bool,
    /// It cannot show time, so each command implies a wait for the one before.
    pub(crate) omits_waits: bool,
    polls_status: bool,
}

impl Trace {
    /// The events, in order.
    pub fn events(&self) -> &[Event] {
        &self.events
    }

    /// The line of the event at this index, if the trace was read from text.
    pub fn line(&self, position: usize) -> Option<usize> {
        self.lines.get(position).copied().filter(|line| *line > 0)
    }

    /// A value of the `# panel:` line, such as that of `width` or `inks`.
    pub fn header(&self, key: &str) -> Option<&str> {
        self.header.iter().find(|entry| entry.0 == key).map(|entry| entry.1.as_str())
    }

    /// What reading it left out or assumed, in sentences.
    #[doc(hidden)]
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Adds the next part of a recording that was made in several.
    #[doc(hidden)]
    pub fn append(&mut self, next: Self) {
        self.lines.resize(self.events.len(), 0);
        self.lines.extend(next.lines);
        self.events.extend(next.events);
        self.notes.extend(next.notes);
        self.omits_resets |= next.omits_resets;
        self.omits_waits |= next.omits_waits;
        self.polls_status |= next.polls_status;
        if self.header.is_empty() {
            self.header = next.header;
        }
    }

    /// Whether a capture's waits had status polls in them.
    #[doc(hidden)]
    pub fn polls_status(&self) -> bool {
        self.polls_status
    }

    fn push(&mut self, event: Event, line: usize) {
        self.events.push(event);
        self.lines.push(line);
    }

    fn of_panel(panel: &Panel, events: Vec<Event>) -> Self {
        let inks: Vec<String> = panel.inks.iter().map(ToString::to_string).collect();
        let busy = if panel.controller.family.busy_is_high() { "high" } else { "low" };
        let header = [
            ("width", panel.width.to_string()),
            ("height", panel.height.to_string()),
            ("inks", inks.join(",")),
            ("busy", busy.into()),
            ("controller", panel.controller.id.to_uppercase()),
        ];
        Self {
            header: header.map(|(key, value)| (key.into(), value)).into(),
            events,
            ..Self::default()
        }
    }
}

impl FromIterator<Event> for Trace {
    fn from_iter<I: IntoIterator<Item = Event>>(events: I) -> Self {
        Self { events: events.into_iter().collect(), ..Self::default() }
    }
}

/// Traces are equal when their events are.
impl PartialEq for Trace {
    fn eq(&self, other: &Self) -> bool {
        self.events == other.events
    }
}

impl Eq for Trace {}

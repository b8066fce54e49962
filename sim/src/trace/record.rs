//! A trace from the calls that a driver makes.

use std::time::Duration;

use inkspec_codegen::model::Panel;

use super::{Event, Trace};

/// Folds each run of looks at BUSY, with the delays and status commands between them, into a wait.
#[derive(Clone)]
pub(crate) struct Recorder {
    events: Vec<Event>,
    /// The opcode that drivers send with each look at BUSY.
    status: Option<u8>,
    /// The index of the command that any data belongs to.
    open: Option<usize>,
    polling: Option<Polling>,
}

/// Looks at BUSY that have not found the chip idle yet.
#[derive(Clone, Copy)]
struct Polling {
    /// The index of the first event that is part of it.
    start: usize,
    showed_busy: bool,
}

impl Recorder {
    pub fn new(status: Option<u8>) -> Self {
        Self { events: Vec::new(), status, open: None, polling: None }
    }

    /// The index of the latest event.
    pub fn position(&self) -> usize {
        self.events.len().saturating_sub(1)
    }

    pub fn push(&mut self, event: Event) {
        if !self.is_poll(&event) {
            self.stop_polling();
        }
        if matches!(event, Event::Command { .. }) {
            self.open = Some(self.events.len());
        }
        self.events.push(event);
    }

    pub fn delay(&mut self, time: Duration) {
        let is_polling = self.polling.is_some_and(|polling| polling.start < self.events.len());
        match self.events.last_mut() {
            Some(Event::Delay(so_far)) if is_polling => *so_far = so_far.saturating_add(time),
            _ if time.is_zero() => {}
            _ => self.events.push(Event::Delay(time)),
        }
    }

    pub fn data(&mut self, bytes: &[u8]) {
        if let Some(Event::Command { data, .. }) = self.open.map(|index| &mut self.events[index]) {
            data.extend_from_slice(bytes);
        }
    }

    pub fn read(&mut self, bytes: &[u8]) {
        let Some(event) = self.open.map(|index| &mut self.events[index]) else { return };
        match event {
            Event::Read { count, reply, .. } => {
                *count += bytes.len();
                reply.extend_from_slice(bytes);
            }
            Event::Command { opcode, data } => {
                let read = Event::Read { opcode: *opcode, count: bytes.len(), reply: bytes.into() };
                if data.is_empty() {
                    *event = read;
                } else {
                    self.push(read);
                    self.open = Some(self.position());
                }
            }
            _ => {}
        }
    }

    /// Notes a look at BUSY. The chip may be working although the line does not show it yet.
    pub fn look_at_busy(&mut self, shows_busy: bool, is_working: bool) {
        let follows_poll = self.events.last().is_some_and(|last| self.is_poll(last));
        let first = self.events.len() - usize::from(follows_poll);
        let start = self.polling.take().map_or(first, |polling| polling.start);
        if shows_busy || is_working {
            self.polling = Some(Polling { start, showed_busy: shows_busy });
            return;
        }
        self.events.truncate(start);
        self.open = self.open.filter(|open| *open < start);
        if self.events.last() != Some(&Event::Wait) {
            self.events.push(Event::Wait);
        }
    }

    pub fn take(&mut self, panel: &Panel) -> Trace {
        self.stop_polling();
        self.open = None;
        Trace::of_panel(panel, std::mem::take(&mut self.events))
    }

    fn is_poll(&self, event: &Event) -> bool {
        matches!(event, Event::Command { opcode, data } if Some(*opcode) == self.status && data.is_empty())
    }

    /// The host has gone on without seeing the chip idle, so its delays stay in the trace.
    fn stop_polling(&mut self) {
        if let Some(Polling { start, showed_busy: true }) = self.polling.take() {
            self.events.insert(start, Event::WaitBusy);
            self.open = self.open.map(|open| open + usize::from(open >= start));
        }
    }
}

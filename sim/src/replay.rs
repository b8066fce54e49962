//! A trace in the place of a driver.

use std::time::Duration;

use inkspec_codegen::model::Panel;

use crate::board::Board;
use crate::history::History;
use crate::misuse::Place;
use crate::{Event, MisuseKind, Simulator, Trace};

impl Simulator {
    /// Plays a trace to the panel, and lets any refresh at its end run out.
    ///
    /// The position of any misuse is then the one in `trace`.
    pub fn replay(&self, trace: &Trace) {
        let mut board = self.board();
        for (position, event) in trace.events().iter().enumerate() {
            let place = Place { position, line: trace.line(position) };
            (board.replaying, board.device.log.place) = (Some(place), place);
            if board.is_heard_in_dead_time(&trace.events()[position..]) {
                board.device.end_dead_time();
            }
            if matches!(event, Event::Command { .. } | Event::Read { .. }) {
                board.supply_unrecorded(trace);
            }
            board.play(event);
        }
        board.replaying = None;
        board.device.end_command();
        board.device.wait_for_job();
    }
}

impl History {
    /// Replays a trace on a fresh panel.
    pub fn of(panel: &Panel, trace: &Trace) -> Self {
        let simulator = Simulator::from_panel(panel);
        simulator.board().device.history = Some(Vec::new());
        simulator.replay(trace);
        simulator.board().device.take_history()
    }
}

impl Board {
    /// Whether BUSY answers a command that the datasheet says comes too soon after the reset.
    ///
    /// A capture of a real panel outranks the model.
    fn is_heard_in_dead_time(&self, coming: &[Event]) -> bool {
        let Some(dead_time) = self.device.dead_time() else { return false };
        let (mut elapsed, mut starts_work) = (Duration::ZERO, false);
        for event in coming {
            match event {
                Event::Delay(time) => elapsed = elapsed.saturating_add(*time),
                Event::Command { opcode, .. } if elapsed < dead_time => {
                    let command = self.device.panel.controller.command(*opcode);
                    starts_work |= command.is_some_and(|command| command.busy);
                }
                Event::Wait | Event::WaitBusy => return starts_work,
                Event::Mark(_) | Event::Select(_) => {}
                _ => break,
            }
        }
        false
    }

    /// Does before a command what a working driver must have done, where the trace cannot show it.
    fn supply_unrecorded(&mut self, trace: &Trace) {
        let device = &mut self.device;
        if trace.omits_waits {
            device.wait_for_job();
        }
        if trace.omits_resets && device.asleep {
            device.set_reset(false);
            device.set_reset(true);
            device.wait_for_job();
        }
    }

    fn play(&mut self, event: &Event) {
        match event {
            Event::Mark(_) => self.record(event.clone()),
            Event::Reset(high) => self.set_reset(*high),
            Event::Power(high) => self.set_power(*high),
            Event::Select(chips) => self.select(*chips),
            Event::Delay(time) => self.delay_from_now(*time),
            Event::Wait | Event::WaitBusy => self.play_wait(event),
            Event::Command { opcode, data } => {
                self.count_transaction(1);
                self.command(*opcode);
                if !data.is_empty() {
                    self.count_transaction(data.len());
                    self.data(data);
                }
            }
            Event::Read { opcode, count, .. } => {
                self.count_transaction(count.saturating_add(1));
                self.command(*opcode);
                self.read(&mut vec![0; *count]);
            }
        }
    }

    /// A recorded wait saw the chip finish, so it outlasts a BUSY that asserts late.
    fn play_wait(&mut self, event: &Event) {
        self.record(event.clone());
        let device = &mut self.device;
        let (end, why_not) = match event {
            Event::Wait => (
                device.works_until().or(device.next_shows_busy(false)),
                "BUSY stays asserted while the chip sleeps or is not running",
            ),
            _ => (
                device.next_shows_busy(true),
                "the chip has nothing to do, so BUSY will not assert",
            ),
        };
        match end {
            Some(end) => device.advance_to(end),
            None => device.log.report(MisuseKind::EndlessWait, why_not),
        }
    }
}

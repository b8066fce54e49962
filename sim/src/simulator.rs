//! The handle that a test holds.

use std::fmt;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use embedded_hal::digital::PinState;
use inkspec_codegen::load::{Loaded, Loader};
use inkspec_codegen::model::Panel;

use crate::board::Board;
use crate::{Error, Event, Handover, Line, Misuse, Picture, Totals, Trace};

/// A panel on a board. Clones, and the parts that it hands out, all share the one panel.
///
/// It starts awake, with white glass and undefined RAM.
#[derive(Clone)]
pub struct Simulator(Arc<Mutex<Board>>);

/// Making one.
impl Simulator {
    /// Simulates a panel given by catalogue id, by alias, or by a path that ends in `.toml`.
    pub fn new(panel: &str) -> Result<Self, Error> {
        Self::load(|loader| loader.panel(panel, Path::new("")))
    }

    /// Simulates the panel that this text describes.
    pub fn from_toml(text: &str) -> Result<Self, Error> {
        Self::load(|loader| loader.panel_from_text("panel.toml", text, Path::new("")))
    }

    #[doc(hidden)]
    pub fn from_panel(panel: &Panel) -> Self {
        // The simulator judges the sequences, so it must not be able to see them.
        let panel = Panel { modes: Vec::new(), waveforms: Vec::new(), ..panel.clone() };
        Self(Arc::new(Mutex::new(Board::new(Arc::new(panel)))))
    }

    fn load(load: impl FnOnce(&mut Loader) -> Loaded<Panel>) -> Result<Self, Error> {
        let mut loader = Loader::new();
        let Loaded { value, diagnostics, .. } = load(&mut loader);
        let panel = value.ok_or_else(|| Error::Panel(loader.render(&diagnostics)))?;
        Ok(Self::from_panel(&panel))
    }

    pub(crate) fn board(&self) -> MutexGuard<'_, Board> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Ways to make it less obliging.
impl Simulator {
    /// Sets what happens to the RAMs after a differential update, whatever the registers ask for.
    pub fn set_handover(&self, handover: Handover) {
        self.board().device.settings.handover = Some(handover);
    }

    /// Makes BUSY assert this long after the command that causes it. Real chips take up to 200 µs.
    pub fn set_busy_lag(&self, lag: Duration) {
        self.board().device.settings.busy_lag = lag;
    }

    /// Sticks the BUSY line at a level, or frees it. The chip behind it works on.
    pub fn hold_busy(&self, level: Option<PinState>) {
        self.board().held_busy = level.map(bool::from);
    }

    /// Lets this many more bus and pin operations succeed, and fails the next one with no effect.
    pub fn fail_after(&self, operations: u64) {
        let mut board = self.board();
        (board.fail_after, board.failed) = (Some(operations), None);
    }

    /// The line whose operation [`fail_after`](Self::fail_after) has failed, once it has.
    pub fn failed(&self) -> Option<Line> {
        self.board().failed
    }

    /// Sets what the sensor reads. It starts at 25 °C.
    pub fn set_temperature(&self, celsius: i8) {
        self.board().device.settings.temperature = celsius;
    }

    /// Sets the bytes that a command answers with, such as a chip's ID.
    pub fn set_reply(&self, opcode: u8, reply: &[u8]) {
        self.board().device.settings.replies.insert(opcode, reply.into());
    }

    /// Lets time pass outside the driver. The trace does not show it.
    pub fn advance(&self, time: Duration) {
        self.board().device.advance(time);
    }
}

/// What came of it.
impl Simulator {
    /// What the glass shows. It changes when a refresh ends.
    pub fn picture(&self) -> Picture {
        self.board().device.picture.clone()
    }

    /// The misuse so far, up to 20 of each kind.
    pub fn misuse(&self) -> Vec<Misuse> {
        self.board().device.log.found.clone()
    }

    /// The same, and what would be wrong with ending here. The panel can still be used afterwards.
    pub fn finish(&self) -> Vec<Misuse> {
        self.board().device.final_misuse()
    }

    /// What the simulator has had to guess, in sentences. While there are any, a picture that
    /// differs from the one drawn may be no fault of the driver's.
    pub fn doubts(&self) -> Vec<String> {
        self.board().device.log.doubts.clone()
    }

    /// Whether the high-voltage supplies are on.
    pub fn supplies_on(&self) -> bool {
        self.board().device.supplies_on
    }

    /// Whether the controller is in deep sleep.
    pub fn is_asleep(&self) -> bool {
        self.board().device.asleep
    }

    /// Whether the controller has work in hand, whatever the BUSY line shows.
    pub fn is_busy(&self) -> bool {
        self.board().device.works_until().is_some()
    }

    /// What the driver has cost so far.
    pub fn totals(&self) -> Totals {
        let Board { device, totals, .. } = &*self.board();
        Totals { refreshes: device.refreshes, elapsed: device.now, awake: device.awake, ..*totals }
    }

    /// Names the phase that begins here in the trace.
    pub fn mark(&self, name: &str) {
        self.board().record(Event::Mark(name.into()));
    }

    /// All that has happened on the wires.
    pub fn trace(&self) -> Trace {
        let board = self.board();
        board.recorder.clone().take(&board.device.panel)
    }

    /// The same, and starts a new trace. Positions then count from its start.
    pub fn take_trace(&self) -> Trace {
        let Board { recorder, device, .. } = &mut *self.board();
        recorder.take(&device.panel)
    }
}

impl fmt::Debug for Simulator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Simulator").field(&self.board().device.panel.id).finish()
    }
}

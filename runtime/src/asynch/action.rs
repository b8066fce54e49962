//! The one shape of all that the async loop awaits. Each `await` costs flash, so it has few.

use crate::bus::Kind;
use crate::program::Wait;

/// A write, then a pause, then a wait for BUSY. Any of them may be missing.
#[derive(Clone, Copy)]
pub struct Action<'a> {
    pub kind: Kind,
    pub bytes: &'a [u8],
    pub micros: u32,
    pub wait: Option<Wait>,
}

impl<'a> Action<'a> {
    pub fn write(kind: Kind, bytes: &'a [u8]) -> Self {
        Self { kind, bytes, micros: 0, wait: None }
    }

    #[inline]
    pub fn pause(micros: u32) -> Self {
        Self { micros, ..Self::write(Kind::Data, &[]) }
    }

    #[inline]
    pub fn wait(wait: Wait) -> Self {
        Self { wait: Some(wait), ..Self::pause(Wait::FIRST_PAUSE_MICROS) }
    }

    /// If this write starts a refresh, takes the wait for BUSY to assert from the code that follows.
    #[inline]
    pub fn watching_refresh_start(self, code: &mut &[u8]) -> Self {
        match Wait::take_refresh_start(code) {
            Some(wait) => Self { wait: Some(wait), micros: Wait::FIRST_PAUSE_MICROS, ..self },
            None => self,
        }
    }
}

//! What only a tracked display can do, blocking or async.

use super::settings::Tracked;
use super::state::TrackedState;
use crate::asynch::AsyncDisplay;
use crate::blocking::Display;
use crate::outcome::Outcome;
use crate::program::Panel;

macro_rules! tracked_methods {
    ($($display:ident),+) => {$(
        /// For a display from [`tracked`](Self::tracked).
        impl<P: Panel, BUS, RST, BUSY, DELAY, T> $display<P, BUS, RST, BUSY, DELAY, Tracked<T>> {
            /// What the last update did, or tried to do if it failed. It is `None` before the first.
            pub fn outcome(&self) -> Option<Outcome> {
                self.driver.settings.record.outcome
            }

            /// What the driver knows of the panel and its picture, to keep while the MCU sleeps.
            pub fn tracked_state(&self) -> TrackedState {
                let picture = self.driver.settings.record.picture;
                TrackedState::save(self.driver.memory, picture, P::FINGERPRINT)
            }

            /// Goes on from the tracked state that was taken after the panel's last update.
            pub fn resume_tracked(&mut self, state: TrackedState) {
                let driver = &mut self.driver;
                (driver.memory, driver.settings.record.picture) = state.restore(P::FINGERPRINT);
            }
        }
    )+};
}

tracked_methods!(Display, AsyncDisplay);

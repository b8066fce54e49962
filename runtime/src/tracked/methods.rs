//! What only a tracked display can do, blocking or async.

macro_rules! tracked_methods {
    ($display:ident) => {
        /// For a display from [`tracked`](Self::tracked).
        impl<P: $crate::generated::Panel, BUS, RST, BUSY, DELAY, T>
            $display<P, BUS, RST, BUSY, DELAY, $crate::Tracked<T>>
        {
            /// What the last update did, or tried to do if it failed. It is `None` before the first.
            pub fn outcome(&self) -> Option<$crate::Outcome> {
                self.driver.settings.last_update.outcome
            }

            /// What the driver knows of the panel and its picture, to keep while the MCU sleeps.
            pub fn tracked_state(&self) -> $crate::TrackedState {
                let picture = self.driver.settings.last_update.picture;
                $crate::TrackedState::save(self.driver.state, picture, P::FINGERPRINT)
            }

            /// Goes on from the tracked state that was taken after the panel's last update.
            pub fn resume_tracked(&mut self, state: $crate::TrackedState) {
                let driver = &mut self.driver;
                (driver.state, driver.settings.last_update.picture) = state.restore(P::FINGERPRINT);
            }
        }
    };
}
pub(crate) use tracked_methods;

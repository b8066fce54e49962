//! A tracked display keeps its last update beside its settings, so that others need no field for it.

use crate::command::Settings;
use crate::last_update::LastUpdate;

/// The last type parameter of a display from [`Display::tracked`](crate::Display::tracked), as in
/// `SpiDisplay<Spi, Dc, Reset, Busy, Delay, Tracked>`.
#[derive(Debug)]
pub struct Tracked<T = ()> {
    /// What `with_settings` was given before `tracked`.
    pub settings: T,
    pub(crate) last_update: LastUpdate,
}

impl<T> Tracked<T> {
    pub(crate) fn new(settings: T) -> Self {
        Self { settings, last_update: LastUpdate::default() }
    }
}

impl<P, T: Settings<P>> Settings<P> for Tracked<T> {
    const PARTS: u8 = T::PARTS;
    const IS_TRACKED: bool = true;

    fn part(&self, index: u8) -> &[u8] {
        self.settings.part(index)
    }

    fn last_update(&mut self) -> Option<&mut LastUpdate> {
        Some(&mut self.last_update)
    }
}

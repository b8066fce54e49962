//! The record rides with a display's settings, so that other displays have no field for it.

use crate::command::Settings;
use crate::watch::{Record, Watch};

/// The last type parameter of a display from [`Display::tracked`](crate::Display::tracked), as in
/// `SpiDisplay<Spi, Dc, Reset, Busy, Delay, Tracked>`.
#[derive(Debug)]
pub struct Tracked<T = ()> {
    /// What `with_settings` was given before `tracked`.
    pub settings: T,
    pub(super) record: Record,
}

impl<T> Tracked<T> {
    pub(crate) fn new(settings: T) -> Self {
        Self { settings, record: Record::default() }
    }
}

impl<P, T: Settings<P>> Settings<P> for Tracked<T> {
    const PARTS: u8 = T::PARTS;
    const IS_TRACKED: bool = true;

    fn part(&self, index: u8) -> &[u8] {
        self.settings.part(index)
    }

    fn watch(&mut self) -> impl Watch {
        &mut self.record
    }
}

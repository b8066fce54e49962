//! What every front end has to decide from a user's words. Each words a refusal in its own way.

mod clock;
mod mode;
mod panel;

pub use self::clock::{TooFast, asked_spi_hz, spi_hz};
pub use self::mode::{UnknownMode, mode_index, needs_reading};
pub use self::panel::{Agreement, NoPanel, NoSecondSelect, PanelChoice};

//! A trace from a logic analyser's samples.
//!
//! CSV is read here. The readers of other formats, which need more dependencies than a simulator
//! should have, feed the same [`Wires`].

mod channels;
mod columns;
mod events;
mod table;
mod wires;

pub use self::channels::{Channels, Levels, Probes};
pub use self::columns::hertz;
pub use self::table::{is_csv, read_csv};
pub use self::wires::Wires;

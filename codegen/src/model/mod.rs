//! A description once its layers are merged, its names looked up and its values encoded.
//!
//! Everything after `resolve` reads this and never the TOML. Names are in lower case.

mod board;
mod command;
mod controller;
mod evidence;
mod ink;
mod mode;
mod panel;
mod probe;
mod quantity;
mod rating;
mod refresh;
mod registers;
mod role;
mod step;
mod table;
mod waveform;
mod wiring;

pub use board::*;
pub use command::*;
pub use controller::*;
pub use evidence::*;
pub use ink::*;
pub use mode::*;
pub use panel::*;
pub use probe::*;
pub use quantity::*;
pub use rating::*;
pub use registers::*;
pub use role::*;
pub use step::*;
pub use table::*;
pub use waveform::*;
pub use wiring::*;

pub use crate::keyword::Keyword;
pub(crate) use crate::keyword::keywords;

//! One description file as it is written. These structs define the format.

mod board;
mod controller;
mod file;
mod loose;
mod panel;
mod parse;
mod probe;
mod read;
#[cfg(feature = "schema")]
mod shapes;
mod step;
mod value;

pub use board::*;
pub use controller::*;
pub use file::*;
pub use loose::{NamedCode, Steps};
pub use panel::*;
pub use parse::{Document, parse};
pub use probe::*;
pub use read::{Time, missing_key, required, time_or};
pub use step::{ACTIONS, MODIFIERS, RESERVED};
pub use value::{At, Int, Named, Value, Word};

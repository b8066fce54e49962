//! One description file as it is written. These structs define the format.

mod board;
mod controller;
mod file;
mod measured;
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
pub use measured::MeasuredSection;
pub use panel::*;
pub use parse::{Document, parse};
pub use probe::*;
pub use read::{Time, missing_key};
pub use step::{KEYWORDS_IN_USE, RESERVED, Steps};
pub use value::{At, Int, Named, Value, Word};

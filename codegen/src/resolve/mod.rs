//! From a stack of parsed files to the model: merge the layers, look names up, encode values.

mod board;
mod command;
mod controller;
mod evidence;
mod expander;
mod field;
mod glass;
mod kept;
mod layers;
mod layout;
mod measured;
mod mode;
mod mode_doc;
mod names;
mod panel;
mod plane;
mod probe;
mod rating;
mod roles;
mod sequence;
mod step;
mod table;
mod transfer;
mod waveform;

pub use board::board;
pub use controller::{alters_controller, controller};
pub use panel::panel;

//! Waveforms as phases, and the way to and from a command's bytes.

mod packing;
mod phases;
pub mod pigment;

pub use packing::{decode, encode};
pub use phases::{Group, Level, Phases, Row};

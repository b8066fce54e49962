//! Checks e-paper descriptions and generates drivers from them.
//!
//! Hidden modules serve the other inkspec crates, and may change in any release.

mod build_script;
mod check;
#[doc(hidden)]
pub mod choice;
mod compat;
#[doc(hidden)]
pub mod diagnostic;
#[doc(hidden)]
pub mod explain;
#[doc(hidden)]
pub mod interpret;
mod keyword;
#[doc(hidden)]
pub mod literal;
#[doc(hidden)]
pub mod load;
#[doc(hidden)]
pub mod lower;
#[doc(hidden)]
pub mod model;
#[doc(hidden)]
pub mod output;
#[doc(hidden)]
pub mod picture;
mod resolve;
#[cfg(feature = "schema")]
#[doc(hidden)]
pub mod schema;
#[cfg(feature = "docs")]
#[doc(hidden)]
pub mod search;
#[doc(hidden)]
pub mod starter;
mod syntax;
#[doc(hidden)]
pub mod text;
#[doc(hidden)]
pub mod waveform;

mod limits;

pub use build_script::{Error, build};

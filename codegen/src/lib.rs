//! Checks e-paper descriptions and generates drivers from them.
//!
//! Hidden modules serve the other inkspec crates, and may change in any release.

#[doc(hidden)]
pub mod diagnostic;
#[doc(hidden)]
pub mod model;

//! What is made from a checked panel. Each output is one folder, and none imports another.

#[cfg(feature = "c")]
pub mod c;
#[cfg(feature = "docs")]
pub mod project;
#[cfg(feature = "docs")]
pub mod reference;
pub mod rust;

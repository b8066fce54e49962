//! The small notations inside a description's strings: numbers, quantities, bytes and expressions.
//!
//! Each takes the span of its string, for its diagnostics.

mod bytes;
mod expression;
mod number;
mod pasted;

pub use bytes::{bytes, hex};
pub use expression::{Scope, Term, expression};
pub use number::{code, integer, quantity};

//! Words for a picture that is not the one that was drawn. The checker and `show` share them.

mod compare;
mod flaw;

pub use compare::compare;
pub use flaw::{Flaw, Flaws, Move};

//! The small notations inside a description's strings: numbers, quantities, bytes and expressions.
//!
//! Each takes the span of its string, for its diagnostics.

mod bytes;
mod expression;
mod number;

pub use bytes::{bytes, hex};
pub use expression::{Scope, Term, expression};
pub use number::{code, integer, quantity};

/// Replaces the minus signs and spaces that come with text copied from a PDF.
fn plain(text: &str) -> String {
    let replace = |c: char| match c {
        '\u{2010}'..='\u{2014}' | '\u{2212}' | '\u{FF0D}' => '-',
        '\n' => c,
        _ if c.is_whitespace() => ' ',
        _ => c,
    };
    text.trim().chars().map(replace).collect()
}

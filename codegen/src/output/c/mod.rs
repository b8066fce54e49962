//! A driver in C: one panel's tables, and the runtime that all panels share, from `inkspec-c`.

mod arduino;
mod merge;
mod name;
mod tables;
mod text;

pub use self::arduino::{Product, library};
pub use self::name::Name;
pub use self::tables::files;
pub use self::text::Files;
use self::text::{HEADER, PROPERTIES_HEADER};

/// Whether a file that starts so is one of these, and not a person's.
pub fn is_generated(head: &[u8]) -> bool {
    [HEADER, PROPERTIES_HEADER].iter().any(|header| head.starts_with(header.as_bytes()))
}

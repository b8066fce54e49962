//! The `panel!` macro.

//! The catalogue of panel and controller descriptions that ships with inkspec.
#![no_std]

/// Each description's path (`controllers/<id>.toml` or `<maker>/<id>.toml`) and text, sorted by path.
#[doc(hidden)]
pub static FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/files.rs"));

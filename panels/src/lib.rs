//! The catalogue of panel, controller and board descriptions that ships with inkspec.
#![no_std]

/// Each description's path and text, sorted by path. A path is `<maker>/<id>.toml`,
/// `controllers/<id>.toml` or `boards/<maker>/<id>.toml`.
#[doc(hidden)]
pub static FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/files.rs"));

/// What is printed on panels' cables, as TOML.
#[doc(hidden)]
pub static CABLES: &str = include_str!("../cables.toml");

/// What stored descriptions may count on, as TOML.
#[doc(hidden)]
pub static COMPAT: &str = include_str!("../compat.toml");

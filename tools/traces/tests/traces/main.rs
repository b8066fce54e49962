//! Decode, diff and import, on traces written from the vendors' published sequences.

mod decode;
mod diff;
mod import;
mod import_kinds;
mod import_windows;
mod read;
mod support;

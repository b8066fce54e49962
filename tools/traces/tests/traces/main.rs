//! Decode, diff and import, on traces written from the vendors' published sequences.

mod decode;
mod diff;
mod import;
mod import_kinds;
mod import_text;
mod import_windows;
mod names;
mod read;
mod support;

//! The words of a step. Its shape depends on the command table, so `resolve` reads the rest.

use super::value::{At, Value};

/// A list of steps.
pub type Steps = At<Vec<At<Value>>>;

/// Step keywords, then the keys that any step may have, then words kept for later formats.
pub const RESERVED: [&str; 21] = [
    "reset",
    "wait",
    "delay",
    "raw",
    "run",
    "write",
    "read",
    "each_row",
    "alternate",
    "set",
    "note",
    "waive",
    "if",
    "match",
    "repeat",
    "fill",
    "pin",
    "power",
    "hook",
    "expect",
    "call",
];
pub const KEYWORDS_IN_USE: usize = 12;

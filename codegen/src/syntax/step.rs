//! The words of a step. Its shape depends on the command table, so `resolve` reads the rest.

/// What a step can do, besides sending a command.
pub const ACTIONS: [&str; 10] =
    ["reset", "wait", "delay", "raw", "run", "write", "read", "each_row", "alternate", "set"];

/// The keys that any step may have.
pub const MODIFIERS: [&str; 2] = ["note", "waive"];

/// Words kept for later formats.
pub const RESERVED: [&str; 9] =
    ["if", "match", "repeat", "fill", "pin", "power", "hook", "expect", "call"];

//! The `inkspec` command.

fn main() {}

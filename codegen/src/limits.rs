//! Bounds on a description, well above real use. `docs/language.md` lists them.

use std::time::Duration;

pub const FILE_BYTES: usize = 1 << 20;
/// Files in one chain of `extends`.
pub const LAYERS: usize = 16;
/// Entries of one section, and rows of one layout.
pub const ENTRIES: usize = 1024;
pub const TABLE_CODES: usize = 4096;
pub const MODES: usize = 32;
/// Levels of `run` and of steps within steps.
pub const NESTING: usize = 32;
/// Steps of a panel, once every `run` of every mode is expanded.
pub const STEPS: usize = 20_000;
/// Data of one command.
pub const COMMAND_BYTES: usize = 65_535;
/// Data of all expanded steps together.
pub const PANEL_BYTES: usize = 1 << 22;
/// Pixels along one side.
pub const SIDE: u16 = 4096;
pub const TIME: Duration = Duration::from_secs(600);
pub const EXPRESSION_LENGTH: usize = 200;
/// Different states of the chip that the paths through one mode may lead to at once.
pub const PATHS: usize = 256;
/// Steps that the checker takes through one mode, over all its paths.
pub const WALK_STEPS: usize = 200_000;
/// Steps that the proof of the picture takes, over all modes.
pub const PROOF_STEPS: usize = 500_000;

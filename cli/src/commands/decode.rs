//! `inkspec decode`.

use crate::failure::Result;
use crate::recording::Recording;
use crate::{catalogue, console};

/// Print a trace in command names and volts
#[derive(clap::Args)]
#[command(after_help = "Examples:
  inkspec decode waa0213a2aaa6nxxx000 vendor.trace
  inkspec decode my-panel.toml capture.csv | less")]
pub struct Args {
    /// An id, an alias, or a path that ends in .toml
    panel: String,
    #[command(flatten)]
    recording: Recording,
}

impl Args {
    pub fn run(self) -> Result {
        let (panel, _) = catalogue::panel(&self.panel)?;
        console::print(inkspec_traces::decode(
            &panel.controller,
            &self.recording.read(Some(&panel))?.trace,
        ))
    }
}

//! `inkspec diff`.

use crate::failure::{Failure, Result};
use crate::recording::Recording;
use crate::{catalogue, console};

/// Compare each refresh of a trace with that of a panel's own driver
#[derive(clap::Args)]
#[command(after_help = "Examples:
  inkspec diff my-panel.toml vendor.trace

Each refresh is held against the panel's nearest mode: its settings, its window, which side of power-on
or of a read each setting falls on, and its reset pulse, waits and pauses. A flip of the picture is
ignored. The exit status is 1 if a difference can change the outcome. The rest are notes.")]
pub struct Args {
    /// An id, an alias, or a path that ends in .toml
    panel: String,
    #[command(flatten)]
    recording: Recording,
}

impl Args {
    pub fn run(self) -> Result {
        let (panel, _) = catalogue::panel(&self.panel)?;
        let differences =
            inkspec_traces::compare(&panel, &self.recording.read(Some(&panel))?.trace)?;
        console::print(inkspec_traces::report(&panel, &differences))?;
        let are_notes = differences.iter().all(|difference| difference.is_note);
        if are_notes { Ok(()) } else { Err(Failure::Reported) }
    }
}

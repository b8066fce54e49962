//! `inkspec diff`.

use std::path::PathBuf;

use inkspec_sim::Trace;

use crate::failure::{Failure, Result};
use crate::{catalogue, console};

/// Compare the settings at each refresh of a trace with those of a panel's own driver
#[derive(clap::Args)]
#[command(after_help = "Examples:
  inkspec diff my-panel.toml vendor.trace

Each refresh is held against the panel's nearest mode. Order, delays and a flip of the picture are
ignored. The exit status is 1 if anything differs.")]
pub struct Args {
    /// An id, an alias, or a path that ends in .toml
    panel: String,
    /// A trace, or a logic analyser's CSV
    trace: PathBuf,
}

impl Args {
    pub fn run(self) -> Result {
        let (panel, _) = catalogue::panel(&self.panel)?;
        let differences = inkspec_traces::diff(&panel, &Trace::read(&self.trace)?)?;
        console::print(inkspec_traces::report(&panel, &differences))?;
        if differences.is_empty() { Ok(()) } else { Err(Failure::Reported) }
    }
}

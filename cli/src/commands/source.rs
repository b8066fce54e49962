//! `inkspec source`.

use crate::failure::Result;
use crate::{catalogue, console};

/// Print the TOML of a panel, a controller or a board
#[derive(clap::Args)]
#[command(after_help = "Examples:
  inkspec source epa128296a101a > my-panel.toml
  inkspec source ssd1680")]
pub struct Args {
    /// An id, an alias, or a path that ends in .toml
    panel: String,
}

impl Args {
    pub fn run(self) -> Result {
        let mut loader = catalogue::loader()?;
        let loaded = loader.source(&self.panel, catalogue::here());
        console::print(catalogue::accept(&loader, loaded)?.0)
    }
}

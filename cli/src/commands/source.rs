//! `inkspec source`.

use inkspec_codegen::load::Loader;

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
        console::print(catalogue::load(&mut catalogue::loader()?, Loader::source, &self.panel)?.0)
    }
}

//! `inkspec generate`.

use std::path::PathBuf;

use inkspec_codegen::output::rust;

use crate::catalogue;
use crate::failure::Result;
use crate::output::{self, Force, Outputs};

/// Write a panel's driver as formatted Rust
#[derive(clap::Args)]
#[command(after_help = "Examples:
  inkspec generate waa0213a2aaa6nxxx000 -o src/panel.rs
  inkspec generate my-panel.toml | less

The file is a module, and needs only the `inkspec` crate with `default-features = false`.")]
pub struct Args {
    /// An id, an alias, or a path that ends in .toml
    panel: String,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    force: Force,
}

impl Args {
    pub fn run(self) -> Result {
        let (panel, inputs) = catalogue::panel(&self.panel)?;
        let outputs = Outputs::new(self.force, inputs);
        outputs.write_one(self.out.as_deref(), output::RUST, rust::source(&panel))
    }
}

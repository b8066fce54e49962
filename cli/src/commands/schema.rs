//! `inkspec schema`.

use std::path::PathBuf;

use inkspec_codegen::schema;

use crate::failure::Result;
use crate::output::{FileKind, Force, Outputs};

const SCHEMA: FileKind = FileKind { name: "inkspec's schema", recognises: schema::is_generated };

/// Print the JSON Schema of a description, for completion in an editor
#[derive(clap::Args)]
#[command(after_help = "Example:
  inkspec schema -o inkspec.schema.json

Then make `#:schema ./inkspec.schema.json` the first line of a description.")]
pub struct Args {
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    force: Force,
}

impl Args {
    pub fn run(self) -> Result {
        let inputs: [PathBuf; 0] = [];
        Outputs::new(self.force, inputs).write_one(self.out.as_deref(), SCHEMA, schema::json())
    }
}

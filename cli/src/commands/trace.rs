//! `inkspec trace`.

use std::path::PathBuf;

use crate::failure::Result;
use crate::output::{FileKind, Force, Outputs};
use crate::recording::Recording;

const HEADING: &str = "# Converted by inkspec.\n";

const CONVERTED: FileKind =
    FileKind { name: "a converted trace", recognises: |head| head.starts_with(HEADING.as_bytes()) };

/// Write a capture or a log as a trace, which is small and can be read and edited
#[derive(clap::Args)]
#[command(after_help = "Examples:
  inkspec trace capture.sr --channels clk=D0,mosi=D1,dc=D2,cs=D3,rst=D4,busy=D5 -o vendor.trace
  inkspec trace first-half.dsl second-half.dsl | less")]
pub struct Args {
    #[command(flatten)]
    recording: Recording,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    force: Force,
}

impl Args {
    pub fn run(self) -> Result {
        let text = format!("{HEADING}{}", self.recording.read(None)?.trace);
        Outputs::new(self.force, &self.recording.trace).write_one(
            self.out.as_deref(),
            CONVERTED,
            text,
        )
    }
}

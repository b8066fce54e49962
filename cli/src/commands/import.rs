//! `inkspec import`.

use std::path::PathBuf;

use inkspec_traces::Request;

use crate::failure::Result;
use crate::output::{DESCRIPTION, Force, Outputs};
use crate::recording::Recording;
use crate::{catalogue, console};

/// Write a panel description from a trace of its vendor's driver
#[derive(clap::Args)]
#[command(after_help = "Examples:
  inkspec import vendor.trace -o my-panel.toml
  inkspec import capture.csv --controller IL0373 --width 104 --height 212 --inks black,white,red -o my-panel.toml

The flags default to the trace's `# panel:` line.")]
pub struct Args {
    #[command(flatten)]
    recording: Recording,
    /// The controller by any of its names, or its family: ssd16xx or uc81xx [default: the best fit]
    #[arg(long, value_name = "NAME")]
    controller: Option<String>,
    /// Pixels along the sources
    #[arg(long, value_name = "N")]
    width: Option<u16>,
    /// Pixels along the gates
    #[arg(long, value_name = "N")]
    height: Option<u16>,
    /// Such as black,white,red
    #[arg(long, value_name = "LIST")]
    inks: Option<String>,
    /// The file to write, whose name becomes the panel's id [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    force: Force,
}

impl Args {
    pub fn run(self) -> Result {
        let Self { recording, controller, width, height, inks, out, force } = self;
        let file = out.clone().unwrap_or("imported.toml".into());
        let names = recording
            .trace
            .iter()
            .map(|path| path.file_name().unwrap_or_default().to_string_lossy());
        let request = Request {
            name: file.file_stem().unwrap_or_default().to_string_lossy().into(),
            trace_name: names.collect::<Vec<_>>().join(", "),
            controller,
            width,
            height,
            inks,
        };
        let imported = inkspec_traces::import(
            &mut catalogue::loader()?,
            &recording.read(None)?.trace,
            &request,
            &file.to_string_lossy(),
        )?;
        Outputs::new(force, &recording.trace).write_one(
            out.as_deref(),
            DESCRIPTION,
            imported.text,
        )?;
        imported.notes.iter().for_each(|note| console::note(format_args!("note: {note}")));
        if !imported.warnings.is_empty() {
            console::note(imported.warnings);
        }
        Ok(())
    }
}

//! The traces, logs and captures that the user names.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use inkspec_codegen::model::Panel;
use inkspec_sim::Trace;
use inkspec_sim::capture::Channels;

use crate::console;
use crate::failure::{Failure, Result};

/// The arguments of every command that reads a trace.
#[derive(clap::Args)]
pub struct Recording {
    /// A trace, a serial monitor's log, or a capture: CSV, VCD, .sr or .dsl. Several are the parts of one, in order
    #[arg(value_name = "TRACE", required = true)]
    pub trace: Vec<PathBuf>,
    /// Which channel of a capture is which, by name or number: clk=D0,mosi=D1,dc=D2,cs=D3,rst=D4,busy=D5 [default: by their names]
    #[arg(long, alias = "channel", value_name = "LIST")]
    channels: Vec<String>,
}

/// The parts of a recording, as one trace.
pub struct JoinedTrace {
    pub trace: Trace,
    /// Each file, and the position of its first event.
    parts: Vec<(PathBuf, usize)>,
}

impl Recording {
    /// Reads the files, and prints what that left out or assumed.
    pub fn read(&self, panel: Option<&Panel>) -> Result<JoinedTrace> {
        let mut channels: Channels = self.channels.join(",").parse().map_err(Failure::Usage)?;
        if panel.is_some_and(|panel| !panel.has_two_selects) {
            channels = channels.with_one_select();
        }
        let mut joined = JoinedTrace { trace: Trace::default(), parts: Vec::new() };
        for path in &self.trace {
            let part = read_part(path, &channels)?;
            let whose =
                if self.trace.len() > 1 { format!("{}: ", path.display()) } else { String::new() };
            part.notes().iter().for_each(|note| console::note(format_args!("note: {whose}{note}")));
            joined.parts.push((path.clone(), joined.trace.events().len()));
            joined.trace.append(part);
        }
        Ok(joined)
    }
}

impl JoinedTrace {
    /// The file of the event at this position.
    pub fn path_of(&self, position: usize) -> &Path {
        let part = self.parts.iter().rfind(|(_, start)| *start <= position);
        part.map_or(Path::new(""), |(path, _)| path)
    }
}

fn read_part(path: &Path, channels: &Channels) -> Result<Trace> {
    let file = File::open(path)
        .map_err(|cause| inkspec_sim::Error::in_file(path, None, cause.to_string()))?;
    // The bar draws only where standard error is a terminal.
    let bar = match file.metadata().map(|about| about.len()) {
        Ok(size @ 1..) => ProgressBar::new(size),
        _ => ProgressBar::hidden(),
    };
    let style = ProgressStyle::with_template("Reading {msg} {wide_bar} {percent:>3}%");
    let bar = bar
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_message(path.file_name().unwrap_or_default().to_string_lossy().into_owned())
        .with_finish(ProgressFinish::AndClear);
    Ok(inkspec_traces::read(MeteredFile { file, bar }, path, channels)?)
}

/// Counts the bytes that are read. The position would jump about in an archive.
struct MeteredFile {
    file: File,
    bar: ProgressBar,
}

impl Read for MeteredFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.file.read(buffer).inspect(|count| self.bar.inc(*count as u64))
    }
}

impl Seek for MeteredFile {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        // An archive's reader starts over once it knows the format.
        if to == SeekFrom::Start(0) {
            self.bar.set_position(0);
        }
        self.file.seek(to)
    }
}

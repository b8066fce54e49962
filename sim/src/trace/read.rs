//! A trace from text.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use inkspec_codegen::text;

use super::capture::{self, Channels};
use super::lines::{self, MIB};
use super::{Trace, log};
use crate::{Error, LineError};

const LARGEST_FILE: usize = 256 * MIB;

impl Trace {
    /// Reads a trace file.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let bytes = File::open(path).and_then(read_whole);
        let bytes = bytes.map_err(|cause| Error::Io { path: path.into(), cause })?;
        Self::parse_with(&bytes, &Channels::default())
            .map_err(|(line, message)| Error::in_file(path, Some(line), message))
    }

    /// Reads a trace, a serial monitor's log or a logic analyser's CSV, in UTF-8, UTF-16 or
    /// Windows-1252, with any line endings.
    pub fn parse(bytes: impl AsRef<[u8]>) -> Result<Self, Error> {
        Self::parse_with(bytes.as_ref(), &Channels::default())
            .map_err(|(line, message)| Error::Trace { path: None, line, message })
    }

    /// The same, with the user's word on a capture's channels.
    #[doc(hidden)]
    pub fn parse_with(bytes: &[u8], channels: &Channels) -> Result<Self, LineError> {
        if let Some(advice) = export_advice(bytes) {
            return Err((1, advice));
        }
        let text = text::decode(bytes);
        if is_table(&text) {
            return capture::read_csv(text.as_bytes(), channels);
        }
        let trace = if log::is_log(&text) { log::read(&text) } else { lines::read(&text) }?;
        if trace.events.is_empty() {
            return Err((1, "the trace has no events".into()));
        }
        Ok(trace)
    }
}

/// Whether text starts as a CSV does. So may a boot message, at the top of a log.
pub fn is_table(text: &str) -> bool {
    capture::is_csv(text) && !log::is_log(text)
}

/// What to do with a capture in a format that only the command reads.
fn export_advice(bytes: &[u8]) -> Option<String> {
    let starts_with = |marks: &[&str]| marks.iter().any(|mark| bytes.starts_with(mark.as_bytes()));
    let format = if starts_with(&["PK\x03\x04"]) {
        "an archive, such as a saved .sr or .sal session"
    } else if starts_with(&["$date", "$version", "$timescale", "$comment"]) {
        "a value change dump"
    } else {
        return None;
    };
    Some(format!("this is {format}: export it as CSV, or make a trace of it with `inkspec trace`"))
}

/// Stops at the limit, since the input may be a device that never ends.
pub fn read_whole(input: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    input.take(LARGEST_FILE as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > LARGEST_FILE {
        return Err(io::Error::other(format!("it is larger than {} MiB", LARGEST_FILE / MIB)));
    }
    Ok(bytes)
}

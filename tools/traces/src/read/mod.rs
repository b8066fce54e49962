//! A trace from whatever people save: the format is told from the first bytes, and samples are streamed.

mod archive;
mod dsview;
mod sigrok;
mod vcd;

use std::io::{self, BufReader, Read, Seek};
use std::path::Path;

use inkspec_codegen::text;
use inkspec_sim::capture::{self, Channels};
use inkspec_sim::{Error, Trace};

use self::archive::Archive;

/// The format shows within this many bytes.
const HEAD: u64 = 256 << 10;
/// The most that is read of text that cannot be streamed: a trace, a log, or anything in UTF-16.
const LARGEST_TEXT: u64 = 256 << 20;

/// Reads a trace, a log or a capture. Only an archive needs `input` to seek. Errors name `path`.
pub fn read(input: impl Read + Seek, path: &Path, channels: &Channels) -> Result<Trace, Error> {
    read_any(input, channels).map_err(|fault| match fault {
        Fault::At(line, message) => Error::in_file(path, Some(line), message),
        Fault::Whole(message) => Error::in_file(path, None, message),
    })
}

enum Fault {
    At(usize, String),
    Whole(String),
}

impl From<io::Error> for Fault {
    fn from(cause: io::Error) -> Self {
        Self::Whole(cause.to_string())
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        match error {
            Error::Trace { line, message, .. } => Self::At(line, message),
            other => Self::Whole(other.to_string()),
        }
    }
}

fn read_any(mut input: impl Read + Seek, channels: &Channels) -> Result<Trace, Fault> {
    let mut bytes = Vec::new();
    input.by_ref().take(HEAD).read_to_end(&mut bytes)?;
    if bytes.starts_with(b"PK") && bytes.get(2).is_none_or(u8::is_ascii_control) {
        return read_archive(input, channels).map_err(Fault::Whole);
    } else if bytes.starts_with(b"\x1F\x8B") {
        return Err(Fault::Whole("it is compressed with gzip: unpack it first".into()));
    }
    let head = text::decode(&bytes);
    let is_dump = vcd::is_dump(&head);
    let can_stream = !bytes.contains(&0) && bytes.contains(&b'\n');
    let dump = |input: &mut dyn io::BufRead| {
        vcd::read(input, channels).map_err(|(line, message)| Fault::At(line, message))
    };
    if can_stream && (is_dump || inkspec_sim::is_table(&head)) {
        let mut stream = BufReader::with_capacity(1 << 16, bytes.as_slice().chain(input));
        return if is_dump { dump(&mut stream) } else { Ok(capture::read_csv(stream, channels)?) };
    }
    input.take(LARGEST_TEXT).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > LARGEST_TEXT {
        return Err(Fault::Whole(format!("it is larger than {} MiB", LARGEST_TEXT >> 20)));
    }
    if is_dump {
        return dump(&mut text::decode(&bytes).as_bytes());
    }
    Ok(Trace::parse_with(&bytes, channels)?)
}

fn read_archive(input: impl Read + Seek, channels: &Channels) -> Result<Trace, String> {
    let mut archive = Archive::open(input)?;
    if archive.size("metadata").is_some() {
        sigrok::read(&mut archive, channels)
    } else if archive.size("header").is_some() {
        dsview::read(&mut archive, channels)
    } else if archive.size("meta.json").is_some() {
        Err("this is a Saleae session, whose format is not published: export its raw data as CSV"
            .into())
    } else {
        Err("the archive is neither sigrok's .sr nor DSView's .dsl: unpack it, or export the capture as CSV or VCD".into())
    }
}

//! A trace from whatever people save: the format is told from the first bytes, and samples are streamed.

mod archive;
mod dsview;
mod sigrok;
mod vcd;

use std::io::{self, BufReader, Read, Seek};
use std::path::Path;

use inkspec_codegen::text;
use inkspec_sim::capture::{self, Channels};
use inkspec_sim::{Error, Trace, is_table, read_whole};

use self::archive::Archive;

/// The format shows within this many bytes.
const HEAD: u64 = 256 << 10;

/// Reads a trace, a log or a capture. Only an archive needs `input` to seek. Errors name `path`.
pub fn read(mut input: impl Read + Seek, path: &Path, channels: &Channels) -> Result<Trace, Error> {
    let in_file = |message: String| Error::in_file(path, None, message);
    let unreadable = |cause: io::Error| in_file(cause.to_string());
    let mut head = Vec::new();
    input.by_ref().take(HEAD).read_to_end(&mut head).map_err(unreadable)?;
    if head.starts_with(b"PK") && head.get(2).is_none_or(u8::is_ascii_control) {
        return read_archive(input, channels).map_err(in_file);
    } else if head.starts_with(b"\x1F\x8B") {
        return Err(in_file("it is compressed with gzip: unpack it first".into()));
    }
    let head_text = text::decode(&head);
    let is_dump = vcd::is_dump(&head_text);
    // UTF-16 is decoded whole, and so is text whose lines end in a carriage return alone.
    let can_stream = !head.contains(&0) && head.contains(&b'\n');
    let input = BufReader::with_capacity(1 << 16, head.as_slice().chain(input));
    let trace = if is_dump && can_stream {
        vcd::read(input, channels)
    } else if is_dump {
        vcd::read(text::decode(&read_whole(input).map_err(unreadable)?).as_bytes(), channels)
    } else if can_stream && is_table(&head_text) {
        capture::read_csv(input, channels)
    } else {
        Trace::parse_with(&read_whole(input).map_err(unreadable)?, channels)
    };
    trace.map_err(|(line, message)| Error::in_file(path, Some(line), message))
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

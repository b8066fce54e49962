//! The contents of a .sr or a .dsl. They are zipped here, since a changed byte would fail its checksum.
//!
//! A `~` starts each file, whose first line is its name.
#![no_main]

use std::io::{Cursor, Write};
use std::path::Path;

use zip::write::{SimpleFileOptions, ZipWriter};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for file in bytes.split(|byte| *byte == b'~') {
        let Some(end) = file.iter().position(|byte| *byte == b'\n') else { continue };
        let name = String::from_utf8_lossy(&file[..end]);
        if zip.start_file(name, SimpleFileOptions::default()).is_ok() {
            zip.write_all(&file[end + 1..]).unwrap();
        }
    }
    let archive = Cursor::new(zip.finish().unwrap().into_inner());
    let _ = inkspec_traces::read(archive, Path::new("fuzz"), &Default::default());
});

//! Reading a description from disk.

use std::io::{self, Read};
use std::path::Path;

use crate::{limits, text};

/// Reads a description in any of the encodings that editors save.
pub fn read_file(path: &Path) -> io::Result<String> {
    let mut bytes = Vec::new();
    std::fs::File::open(path)?.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > limits::FILE_BYTES {
        let message = format!("it is larger than the limit of {} KiB", limits::FILE_BYTES / 1024);
        return Err(io::Error::new(io::ErrorKind::FileTooLarge, message));
    }
    Ok(text::decode(&bytes))
}

//! Standard output and error. `println!` would panic on a closed pipe.

use std::fmt::Display;
use std::io::{self, Write};

use crate::failure::{Failure, Result};

/// Writes a result to standard output. A reader that has had enough, such as `head`, is no fault.
pub fn print(bytes: impl AsRef<[u8]>) -> Result {
    let mut out = io::stdout().lock();
    match out.write_all(bytes.as_ref()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::Input(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

pub fn print_json(value: &serde_json::Value) -> Result {
    print(format!("{value:#}\n"))
}

/// Writes a line for people to standard error.
pub fn note(line: impl Display) {
    // There is nowhere left to report a failure to.
    let _ = writeln!(io::stderr(), "{line}");
}

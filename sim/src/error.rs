//! What can be wrong with the simulator's input.

use std::path::{Path, PathBuf};
use std::{fmt, io};

/// A panel, a trace or a file that cannot be used.
#[non_exhaustive]
pub enum Error {
    /// The panel is unknown or its description has mistakes. The text holds the diagnostics.
    Panel(String),
    /// A trace is not in the format.
    #[non_exhaustive]
    Trace {
        /// The file, when it was read from one.
        path: Option<PathBuf>,
        /// The line, counted from 1.
        line: usize,
        /// What is wrong with it.
        message: String,
    },
    /// A file could not be read or written.
    #[non_exhaustive]
    Io {
        /// The file.
        path: PathBuf,
        /// Why not.
        cause: io::Error,
    },
    /// Why a tool of another crate cannot work with a trace, as a sentence.
    #[doc(hidden)]
    Refused(String),
}

/// A line, counted from 1, and what is wrong with it.
pub type LineError = (usize, String);

impl Error {
    /// A fault in a file of the user's, for the readers of other crates.
    #[doc(hidden)]
    pub fn in_file(path: &Path, line: Option<usize>, message: String) -> Self {
        match line {
            Some(line) => Self::Trace { path: Some(path.into()), line, message },
            None => Self::Io { path: path.into(), cause: io::Error::other(message) },
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Panel(text) | Self::Refused(text) => text.fmt(f),
            Self::Trace { path: Some(path), line, message } => {
                write!(f, "{}:{line}: {message}", path.display())
            }
            Self::Trace { path: None, line, message } => write!(f, "line {line}: {message}"),
            Self::Io { path, cause } => write!(f, "{}: {cause}", path.display()),
        }
    }
}

/// The same as `Display`, so that `unwrap` in a test prints diagnostics that can be read.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}

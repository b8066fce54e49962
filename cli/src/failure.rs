//! Why a command stops, and the exit status that says so.

use std::fmt::Display;
use std::path::Path;
use std::process::ExitCode;

use inkspec_codegen::choice::UnknownMode;

pub type Result<T = (), E = Failure> = std::result::Result<T, E>;

#[derive(Debug)]
pub enum Failure {
    /// A fault in the input.
    Input(String),
    /// The same, as rendered diagnostics, which bring their own headings.
    Diagnostics(String),
    /// The same, when it has been printed already.
    Reported,
    /// Arguments that make no sense, where clap could not tell.
    Usage(String),
}

impl Failure {
    pub fn input(cause: impl Display) -> Self {
        Self::Input(cause.to_string())
    }

    /// As in "cannot read `photo.png`: it is a folder".
    pub fn file(verb: &str, path: &Path, cause: impl Display) -> Self {
        Self::Input(format!("cannot {verb} `{}`: {cause}", path.display()))
    }

    /// Adds a line of advice to a fault in the input.
    pub fn with_help(self, help: impl Display) -> Self {
        match self {
            Self::Input(message) => Self::Input(format!("{message}\nhelp: {help}")),
            other => other,
        }
    }

    /// What is still to be printed.
    pub fn message(&self) -> Option<String> {
        match self {
            Self::Input(message) | Self::Usage(message) => Some(format!("error: {message}")),
            Self::Diagnostics(text) => Some(text.clone()),
            Self::Reported => None,
        }
    }

    pub fn exit_code(&self) -> ExitCode {
        ExitCode::from(if matches!(self, Self::Usage(_)) { 2 } else { 1 })
    }
}

impl From<UnknownMode<'_>> for Failure {
    fn from(error: UnknownMode) -> Self {
        let message = error.to_string();
        if error.is_standard() { Self::Input(message) } else { Self::Usage(message) }
    }
}

impl From<inkspec_sim::Error> for Failure {
    fn from(error: inkspec_sim::Error) -> Self {
        match error {
            inkspec_sim::Error::Panel(text) => Self::Diagnostics(text),
            other => Self::Input(other.to_string()),
        }
    }
}

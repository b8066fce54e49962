//! What a diagnostic says is wrong, and how to mend it. Code decides by these, never by their text.

use std::fmt;

/// What is wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Finding {
    MissingKey(String),
    /// Nothing sends a command that a refresh needs.
    Unsent {
        command: String,
        effect: String,
    },
    /// One that is only for people to read. Its rule tells its kind.
    Other(String),
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::MissingKey(key) => write!(f, "`{key}` is missing"),
            Self::Unsent { command, effect } => write!(f, "nothing sends `{command}`, so {effect}"),
            Self::Other(text) => f.write_str(text),
        }
    }
}

impl<T: Into<String>> From<T> for Finding {
    fn from(text: T) -> Self {
        Self::Other(text.into())
    }
}

/// How to mend it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Help {
    /// The name that was most likely meant.
    Meant(String),
    /// The names that would have been right.
    Choices(Vec<String>),
    /// Send this command, or add it to `otp_supplies`.
    LeaveToOtp(String),
    /// Advice that is only for people to read.
    Other(String),
}

impl fmt::Display for Help {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MOST_LISTED: usize = 16;
        match self {
            Self::Meant(name) => write!(f, "did you mean `{name}`?"),
            Self::Choices(names) => {
                let listed = names[..names.len().min(MOST_LISTED)].join("`, `");
                let more = if names.len() > MOST_LISTED { " and others" } else { "" };
                write!(f, "the choices are `{listed}`{more}")
            }
            Self::LeaveToOtp(command) => write!(
                f,
                "send it after the last reset; or if the panel's OTP supplies it, say so with `otp_supplies = [\"{command}\"]` in `[glass]`"
            ),
            Self::Other(text) => f.write_str(text),
        }
    }
}

impl<T: Into<String>> From<T> for Help {
    fn from(text: T) -> Self {
        Self::Other(text.into())
    }
}

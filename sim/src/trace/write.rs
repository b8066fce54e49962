//! A trace as text.

use std::fmt;

use inkspec_codegen::literal::hex;

use super::{Event, Trace};

impl fmt::Display for Trace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.header.is_empty() {
            f.write_str("# panel:")?;
            self.header.iter().try_for_each(|(key, value)| write!(f, " {key}={value}"))?;
            writeln!(f)?;
        }
        self.events.iter().try_for_each(|event| writeln!(f, "{event}"))
    }
}

/// The event's line in a trace.
impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Mark(name) => write!(f, "mark {}", name.replace(['\n', '\r', '#'], " ")),
            Self::Reset(high) => write!(f, "rst {}", u8::from(*high)),
            Self::Power(high) => write!(f, "power {}", u8::from(*high)),
            Self::Delay(time) => write!(f, "delay {}", time.as_nanos().div_ceil(1000)),
            Self::Select(chips) => {
                f.write_str("cs")?;
                (1..=2).filter(|chip| chips & chip != 0).try_for_each(|chip| write!(f, " {chip}"))
            }
            Self::Wait => f.write_str("wait"),
            Self::WaitBusy => f.write_str("wait busy"),
            Self::Command { opcode, data } if data.is_empty() => write!(f, "cmd {opcode:02X}"),
            Self::Command { opcode, data } => write!(f, "cmd {opcode:02X} {}", hex(data)),
            Self::Read { opcode, count, reply } if reply.is_empty() => {
                write!(f, "read {opcode:02X} {count}")
            }
            Self::Read { opcode, count, reply } => {
                write!(f, "read {opcode:02X} {count} = {}", hex(reply))
            }
        }
    }
}

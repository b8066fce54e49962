//! The plain instructions, which need no state. All of a display's calls share the loop that runs them.

use core::ops::Range;

use super::wait::Wait;
use crate::bus::Kind;
use crate::command::Settings;
use crate::frame::Format;
use crate::isa;

/// What a loop must know of a panel's chip selects.
pub trait Wiring {
    const SELECTS_EACH_BYTE: bool;
    const HAS_TWO_SELECTS: bool;
}

/// For a panel that is known only at run time. Its bus splits writes, and its programs select chips.
impl Wiring for () {
    const HAS_TWO_SELECTS: bool = true;
    const SELECTS_EACH_BYTE: bool = false;
}

/// One thing for a loop to carry out.
pub enum Op<'a> {
    Write(Kind, &'a [u8]),
    Reset {
        high: bool,
        micros: u32,
    },
    Delay {
        micros: u32,
    },
    Wait(Wait),
    /// Send these bytes of the new frame.
    Plane(Range<usize>),
    /// Send the firmware's own settings.
    Settings,
    /// Lower the chip selects whose bits are set, and raise the rest.
    Select(u8),
}

impl<'a> Op<'a> {
    /// The first instruction of some code, if it is a plain one, and the code that follows.
    #[inline(always)]
    pub fn split<P: Wiring, T: Settings<P>>(
        code: &'a [u8],
        format: &Format,
    ) -> Option<(Self, &'a [u8])> {
        let (&first, rest) = code.split_first()?;
        if usize::from(first) <= isa::MOST_DATA {
            let (kind, length) = if first == 0 { (Kind::Command, 1) } else { (Kind::Data, first) };
            let (bytes, rest) = rest.split_at_checked(length.into())?;
            return Some((Self::Write(kind, bytes), rest));
        }
        let (&operand, rest) = rest.split_first_chunk()?;
        let micros = number(operand);
        let op = match (first, operand) {
            (..isa::DELAY, _) => Self::Reset { high: first & 1 == isa::RESET_HIGH & 1, micros },
            (isa::DELAY, _) => Self::Delay { micros },
            (isa::PLANE, [plane, ..]) => {
                let start = format.plane_start(plane);
                Self::Plane(start..start + format.plane_bytes())
            }
            (isa::SETTINGS, _) if T::PARTS > 0 => Self::Settings,
            (isa::SELECT, [chips, ..]) if P::HAS_TWO_SELECTS => Self::Select(chips),
            (..isa::SECTION, _) => Self::Wait(Wait::new(first, operand, None)),
            _ => return None,
        };
        Some((op, rest))
    }
}

/// An operand as one number.
#[inline]
pub fn number([low, middle, high]: [u8; 3]) -> u32 {
    u32::from_le_bytes([low, middle, high, 0])
}

/// What a part of the settings is: an opcode and its data come in turn.
pub fn kind_of_setting_part(part: u8) -> Kind {
    if part.is_multiple_of(2) { Kind::Command } else { Kind::Data }
}

//! The rule by which firmware asks the chip which of a board's panels is fitted.

use std::time::Duration;

use crate::diagnostic::Span;

#[derive(Clone, Debug)]
pub struct Probe {
    /// How long reset is high, then low, and then high again.
    pub reset: [Duration; 3],
    /// Each runs only if those before it gave no known answer.
    pub reads: Vec<ProbeRead>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct ProbeRead {
    pub opcode: u8,
    pub pause: Duration,
    pub length: u8,
    pub answers: Vec<KnownAnswer>,
    /// Where the opcode is given.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct KnownAnswer {
    /// How it begins. `None` is any byte.
    pub bytes: Vec<Option<u8>>,
    /// The id of one of the board's revisions.
    pub revision: String,
    pub span: Span,
}

impl KnownAnswer {
    /// Whether one reply could fit both.
    pub fn overlaps(&self, other: &Self) -> bool {
        let agree = |(own, theirs): (&Option<u8>, &Option<u8>)| {
            own.is_none() || theirs.is_none() || own == theirs
        };
        self.bytes.iter().zip(&other.bytes).all(agree)
    }
}

//! What a driver links of the interpreter.

use super::isa::uses;

/// Has a bit from [`uses`] for each thing that some programs need.
pub trait Needs {
    const USES: u16;

    #[inline(always)]
    fn has(bits: u16) -> bool {
        Self::USES & bits != 0
    }
}

/// For programs that are not known until run time.
impl Needs for () {
    const USES: u16 = uses::ALL;
}

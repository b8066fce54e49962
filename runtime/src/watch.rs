//! What a tracked display records of its updates. Any other display records nothing, at no cost.

use core::num::NonZeroU32;

use crate::outcome::Outcome;

/// What is known of the last update.
#[derive(Clone, Copy, Debug, Default)]
pub struct Record {
    /// The checksum of its frame. A plain `State` brings none.
    pub picture: Option<NonZeroU32>,
    pub outcome: Option<Outcome>,
}

/// A record, or `()`. The choice is a type, so that no optimiser is needed to drop the code.
pub trait Watch {
    fn record(&mut self) -> Option<&mut Record>;
}

impl Watch for () {
    #[inline(always)]
    fn record(&mut self) -> Option<&mut Record> {
        None
    }
}

impl Watch for &mut Record {
    #[inline(always)]
    fn record(&mut self) -> Option<&mut Record> {
        Some(self)
    }
}

//! What a tracked display records of its updates. Any other display has no room for it.

use core::num::NonZeroU32;

use crate::outcome::Outcome;

#[derive(Clone, Copy, Debug, Default)]
pub struct LastUpdate {
    /// The checksum of its frame. A plain `State` brings none.
    pub picture: Option<NonZeroU32>,
    pub outcome: Option<Outcome>,
}

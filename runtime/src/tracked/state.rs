//! The stored form of what a tracked display knows.

use core::num::NonZeroU32;

use crate::state::{PanelState, State};

/// A [`State`] that also knows the picture on the panel, by a 32-bit checksum.
///
/// Any bytes are safe to resume from. Those that this panel's driver did not write, such as RAM
/// after a cold boot, fail a 24-bit check and lead to a full refresh.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct TrackedState([u8; TrackedState::SIZE]);

impl TrackedState {
    /// How many bytes it takes.
    pub const SIZE: usize = State::SIZE + 4;

    /// Takes back what [`Self::to_bytes`] gave.
    pub const fn from_bytes(bytes: [u8; Self::SIZE]) -> Self {
        Self(bytes)
    }

    /// The bytes to store.
    pub const fn to_bytes(self) -> [u8; Self::SIZE] {
        self.0
    }

    /// A plain state and then the checksum, which seeds that state's check and so is covered by it.
    pub(crate) fn save(state: PanelState, picture: Option<NonZeroU32>, panel: u32) -> Self {
        let checksum = picture.map_or(0, NonZeroU32::get);
        let mut bytes = [0; Self::SIZE];
        let [plain @ .., _, _, _, _] = &mut bytes;
        *plain = State::save(state, panel ^ checksum).to_bytes();
        let [.., c0, c1, c2, c3] = &mut bytes;
        [*c0, *c1, *c2, *c3] = checksum.to_le_bytes();
        Self(bytes)
    }

    pub(crate) fn restore(self, panel: u32) -> (PanelState, Option<NonZeroU32>) {
        let [plain @ .., c0, c1, c2, c3] = self.0;
        let checksum = u32::from_le_bytes([c0, c1, c2, c3]);
        (State::from_bytes(plain).restore(panel ^ checksum), NonZeroU32::new(checksum))
    }
}

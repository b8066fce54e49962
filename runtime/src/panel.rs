//! What generic code knows of a panel.

use crate::frame::Palette;
use crate::generated::{Mode, Panel as Generated};
use crate::update::{WholeMode, whole_mode};

/// Any panel. The type `Panel` of each generated driver has this trait, whichever release made it.
///
/// With it, one function can draw on a `Frame<P::Color, B>`, and show that on a `Display<P, ...>`.
/// Only some panels have a fast or a partial refresh, so a function that needs one takes it as an
/// argument: see [`Mode`].
pub trait Panel: Generated<Full: Mode<Color = Self::Color>> {
    /// The panel's inks: its driver's `Color`.
    type Color: Palette<Panel = Self>;
    /// Pixels across, before any rotation.
    const WIDTH: u32;
    /// Pixels down, before any rotation.
    const HEIGHT: u32;
    /// The full refresh, which every panel has: its driver's `modes::FULL`.
    const FULL: WholeMode<Self::Full>;
}

impl<P: Generated> Panel for P {
    type Color = <P::Full as Mode>::Color;
    const WIDTH: u32 = Self::Color::FORMAT.width as u32;
    const HEIGHT: u32 = Self::Color::FORMAT.height as u32;
    const FULL: WholeMode<P::Full> = whole_mode();
}

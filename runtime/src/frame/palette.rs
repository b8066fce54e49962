//! A panel's colour type, and the inks that its variants stand for.

use core::fmt::{self, Debug, Write};
use core::hash::Hash;

use embedded_graphics_core::pixelcolor::{BinaryColor, PixelColor};

use super::format::Format;

/// A generated colour type, such as `Color` or `Gray4Color`. It has a variant for each ink.
///
/// Generic code gets black from `BinaryColor::On.into()`, and white from `BinaryColor::Off.into()`.
/// For the other inks, draw through [`Frame::nearest`](crate::Frame::nearest).
///
/// Only generated code implements it.
pub trait Palette:
    PixelColor + From<BinaryColor> + Default + Debug + Eq + Hash + Send + Sync + 'static
{
    /// The panel that has these inks.
    type Panel;
    #[doc(hidden)]
    const FORMAT: Format;
    /// A run of white for each plane, which stands in for a frame that nothing has drawn on.
    #[doc(hidden)]
    const WHITE: &'static [[u8; 16]];

    /// Its value in a frame.
    #[doc(hidden)]
    fn value(self) -> u8;
    /// White, for a value that no ink has.
    #[doc(hidden)]
    fn from_value(value: u8) -> Self;

    /// The first release's drivers lack this, and only their variants' names tell.
    #[doc(hidden)]
    fn ink(self) -> Ink {
        let mut named = NamedInk(Ink::White);
        let _ = write!(named, "{self:?}");
        named.0
    }
}

/// Every ink that a description can name.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ink {
    Black,
    Dark,
    Light,
    White,
    Red,
    Yellow,
    Green,
    Blue,
    Orange,
}

impl Ink {
    pub(super) const ALL: [Self; 9] = [
        Self::Black,
        Self::Dark,
        Self::Light,
        Self::White,
        Self::Red,
        Self::Yellow,
        Self::Green,
        Self::Blue,
        Self::Orange,
    ];

    /// The colour that asks for this ink and no other.
    pub(super) const fn rgb(self) -> [u8; 3] {
        match self {
            Self::Black => [0; 3],
            Self::Dark => [85; 3],
            Self::Light => [170; 3],
            Self::White => [255; 3],
            Self::Red => [255, 0, 0],
            Self::Yellow => [255, 255, 0],
            Self::Green => [0, 255, 0],
            Self::Blue => [0, 0, 255],
            Self::Orange => [255, 128, 0],
        }
    }
}

/// Takes the name of a variant, which a derived `Debug` writes in one piece.
struct NamedInk(Ink);

impl Write for NamedInk {
    fn write_str(&mut self, name: &str) -> fmt::Result {
        self.0 = match name {
            "Black" => Ink::Black,
            "Dark" => Ink::Dark,
            "Light" => Ink::Light,
            "Red" => Ink::Red,
            "Yellow" => Ink::Yellow,
            "Green" => Ink::Green,
            "Blue" => Ink::Blue,
            "Orange" => Ink::Orange,
            _ => self.0,
        };
        Ok(())
    }
}

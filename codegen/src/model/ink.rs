//! The colours of glass.

use super::keywords;

keywords! {
    /// A colour that glass can show.
    #[non_exhaustive]
    Ink {
        Black = "black",
        White = "white",
        Red = "red",
        Yellow = "yellow",
        Blue = "blue",
        Green = "green",
        Orange = "orange",
        Dark = "dark",
        Light = "light",
    }
}

impl Ink {
    /// Whether it is neither black, white nor a grey.
    pub(crate) fn is_colour(self) -> bool {
        !matches!(self, Self::Black | Self::White | Self::Dark | Self::Light)
    }

    /// As `0xRRGGBB`: pure, and roughly as it looks on glass.
    #[doc(hidden)]
    pub fn colours(self) -> (u32, u32) {
        match self {
            Self::Black => (0x000000, 0x26262B),
            Self::White => (0xFFFFFF, 0xE4E4DC),
            Self::Red => (0xFF0000, 0xA82A26),
            Self::Yellow => (0xFFFF00, 0xDDBE34),
            Self::Blue => (0x0000FF, 0x32498C),
            Self::Green => (0x00FF00, 0x3C6E48),
            Self::Orange => (0xFF8000, 0xC4692F),
            Self::Dark => (0x555555, 0x656566),
            Self::Light => (0xAAAAAA, 0xA5A5A1),
        }
    }
}

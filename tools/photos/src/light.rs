//! Colours in linear light, where a mix of inks has the average of their colours.

use std::sync::LazyLock;

/// Red, green and blue, from 0 to 1.
pub type Linear = [f32; 3];

/// Undoes the sRGB curve of IEC 61966-2-1.
pub fn linear(colour: [u8; 3]) -> Linear {
    static LEVELS: LazyLock<[f32; 256]> = LazyLock::new(|| {
        std::array::from_fn(|level| match level as f32 / 255.0 {
            part @ ..=0.04045 => part / 12.92,
            part => ((part + 0.055) / 1.055).powf(2.4),
        })
    });
    let levels = &*LEVELS;
    colour.map(|part| levels[usize::from(part)])
}

/// Applies the sRGB curve.
pub fn encoded(colour: Linear) -> [u8; 3] {
    colour.map(|part| {
        let part =
            if part <= 0.003_130_8 { part * 12.92 } else { 1.055 * part.powf(1.0 / 2.4) - 0.055 };
        (part * 255.0).round() as u8
    })
}

/// By the weights of ITU-R BT.709, arranged so that a grey gives exactly its own level.
pub fn luminance([red, green, blue]: Linear) -> f32 {
    green + 0.2126 * (red - green) + 0.0722 * (blue - green)
}

/// A point on the colour wheel, with grey at the centre and red along the first axis.
#[derive(Clone, Copy, Default)]
pub struct Hue(pub f32, pub f32);

impl Hue {
    pub fn of([red, green, blue]: [f32; 3]) -> Self {
        const SIN_60: f32 = 0.866_025_4;
        Self(red - (green + blue) / 2.0, (green - blue) * SIN_60)
    }

    pub fn dot(self, other: Self) -> f32 {
        self.0 * other.0 + self.1 * other.1
    }

    /// Positive when `other` is less than half a turn further on.
    pub fn cross(self, other: Self) -> f32 {
        self.0 * other.1 - self.1 * other.0
    }

    pub fn length(self) -> f32 {
        self.dot(self).sqrt()
    }

    pub fn angle(self) -> f32 {
        self.1.atan2(self.0)
    }
}

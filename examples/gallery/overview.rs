//! All the screens in one image, as they would stand on a desk.

use image::{Rgba, RgbaImage};
use inkspec_sim::{Ink, Palette, Picture};

/// The blank glass around the pixels.
const RIM: u32 = 8;
const GAP: u32 = 12;

/// Undoes a frame's quarter turn, since the simulator's picture is in the panel's own orientation.
pub fn upright(native: Picture, is_turned: bool) -> Picture {
    let (width, height) = (native.width(), native.height());
    match is_turned {
        true => Picture::from_fn(height, width, |x, y| native.ink(width - 1 - y, x)),
        false => native,
    }
}

/// Stacks the pictures in columns that are no taller than the tallest of them.
pub fn arrange(pictures: &[Picture]) -> RgbaImage {
    let height = pictures.iter().map(Picture::height).max().unwrap_or(0) + 2 * RIM;
    let (mut places, mut left, mut top, mut width) = (Vec::new(), 0, 0, 0);
    for picture in pictures {
        if top + picture.height() + 2 * RIM > height {
            (left, top) = (width + GAP, 0);
        }
        places.push((left, top));
        width = width.max(left + picture.width() + 2 * RIM);
        top += picture.height() + 2 * RIM + GAP;
    }

    let mut sheet = RgbaImage::new(width, height);
    for (picture, (left, top)) in pictures.iter().zip(places) {
        for y in 0..picture.height() + 2 * RIM {
            for x in 0..picture.width() + 2 * RIM {
                let inside = |at: u32, size: u32| at.checked_sub(RIM).filter(|at| *at < size);
                let pixel = inside(x, picture.width()).zip(inside(y, picture.height()));
                let ink = pixel.map_or(Ink::White, |(x, y)| picture.ink(x, y));
                let [red, green, blue] = Palette::Paper.rgb(ink);
                sheet[(left + x, top + y)] = Rgba([red, green, blue, u8::MAX]);
            }
        }
    }
    sheet
}

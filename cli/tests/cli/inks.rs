//! Which inks `show` mixes for a colour, and the colours that it previews them in.

use std::collections::BTreeSet;

use image::{Rgb, RgbImage};

use crate::images::{flat, share, show, shown};
use crate::sandbox::*;

const YELLOW: [u8; 3] = [255, 255, 0];
const GREEN: [u8; 3] = [0, 255, 0];
const BLUE: [u8; 3] = [0, 0, 255];
/// `SPECTRA_7_3_6COLOR` of epaper-dithering-core 6.0.0.
const SPECTRA: [[u8; 3]; 6] =
    [[26, 13, 35], [185, 202, 205], [202, 184, 0], [121, 9, 0], [0, 69, 139], [40, 82, 57]];
const MEASURED: &str = r##"
[[sources]]
id = "bench"
kind = "measurement"
title = "A photograph"

[measured]
source = "bench"
inks = { black = "#000000", white = "#FFFFFF", red = "#BC0000" }
"##;

/// The sRGB curve of IEC 61966-2-1.
fn light(level: u8) -> f64 {
    let part = f64::from(level) / 255.0;
    if part <= 0.04045 { part / 12.92 } else { ((part + 0.055) / 1.055).powf(2.4) }
}

fn colours(image: &RgbImage) -> BTreeSet<[u8; 3]> {
    image.pixels().map(|pixel| pixel.0).collect()
}

/// A band of 100 rows for each colour, on the smallest Spectra 6 panel.
fn bands_on_spectra(bands: [[u8; 3]; 6], flags: &str) -> Vec<RgbImage> {
    let image = RgbImage::from_fn(400, 600, |_, y| Rgb(bands[y as usize / 100]));
    let glass = shown(&image, "waveshare-4in0e", flags);
    let band = |index: u32| image::imageops::crop_imm(&glass, 0, index * 100, 400, 100).to_image();
    (0..6).map(band).collect()
}

#[test]
fn grey_is_mixed_in_linear_light_from_black_and_white_alone() {
    for level in [64, 128, 192] {
        let glass = shown(&flat(122, 250, [level; 3]), SEENGREAT, "");
        assert_eq!(share(&glass, RED), 0.0);
        assert!((share(&glass, WHITE) - light(level)).abs() < 0.01, "{level}");
    }
    assert_eq!(share(&shown(&flat(122, 250, [150; 3]), SEENGREAT, "--no-dither"), WHITE), 1.0);
}

#[test]
fn four_greys_mix_only_the_two_on_either_side() {
    let glass = shown(&flat(400, 300, [128; 3]), "waveshare-4in2", "--mode gray4");
    assert_eq!(colours(&glass), [[0x55; 3], [0xAA; 3]].into());
    let wanted = (light(128) - light(0x55)) / (light(0xAA) - light(0x55));
    assert!((share(&glass, [0xAA; 3]) - wanted).abs() < 0.01);
}

#[test]
fn a_colour_takes_an_ink_only_if_it_is_like_it() {
    let pink = shown(&flat(122, 250, [255, 128, 128]), SEENGREAT, "");
    assert_eq!(colours(&pink), [RED, WHITE].into());
    // By ITU-R BT.709, pure green has 71.5 % of the luminance of white.
    let green = shown(&flat(122, 250, GREEN), SEENGREAT, "");
    assert!((share(&green, WHITE) - 0.715).abs() < 0.01 && share(&green, RED) == 0.0);
}

#[test]
fn colours_that_the_glass_can_give_come_out_true_from_a_distance() {
    let (sky, skin, leaf) = ([120, 140, 175], [200, 160, 130], [100, 130, 90]);
    let bands = [sky, skin, leaf, [150, 90, 80], [110, 100, 140], [190, 180, 110]];
    for (band, wanted) in bands_on_spectra(bands, "--paper").iter().zip(bands) {
        assert!(colours(band).is_subset(&SPECTRA.into()));
        for part in 0..3 {
            let sum: f64 = band.pixels().map(|pixel| light(pixel.0[part])).sum();
            let seen = sum / 40_000.0 / light(SPECTRA[1][part]);
            assert!((seen - light(wanted[part])).abs() < 0.02, "{wanted:?}, part {part}: {seen}");
        }
    }
}

#[test]
fn pure_colours_stay_solid_beside_a_photo() {
    let bands = [[120, 90, 200], RED, GREEN, WHITE, BLUE, YELLOW];
    for (band, colour) in bands_on_spectra(bands, "").iter().zip(bands).skip(1) {
        assert_eq!(colours(band), [colour].into());
    }
}

#[test]
fn a_description_gives_its_own_measured_inks() {
    let sandbox = Sandbox::new();
    let panel = OWN_PANEL.replace(r#""white"]"#, r#""white", "red"]"#);
    sandbox.write("own.toml", format!("{panel}{MEASURED}"));
    // BC is half the light of FF, and 89 a quarter.
    flat(40, 60, [0x89, 0, 0]).save(sandbox.path("in.png")).unwrap();
    let glass = show(&sandbox, "own.toml in.png --paper");
    assert_eq!(colours(&glass), [BLACK, [0xBC, 0, 0]].into());
    assert!((share(&glass, BLACK) - 0.5).abs() < 0.02);

    for (right, wrong, fault) in [
        ("source = \"bench\"", "source = \"desk\"", "unknown source `desk`"),
        ("source = \"bench\"", "", "source"),
        (", red = \"#BC0000\"", "", "lack `red`"),
        ("#BC0000", "#+C0000", "`#+C0000` is not a colour"),
        ("#FFFFFF", "#FF00FF", "not lighter"),
    ] {
        sandbox.write("own.toml", format!("{panel}{}", MEASURED.replace(right, wrong)));
        sandbox.fails("show own.toml", 1, fault);
    }
}

#[test]
fn convert_writes_the_planes_as_the_chip_takes_them() {
    let sandbox = Sandbox::new();
    sandbox.write("own.toml", OWN_PANEL);
    let image = RgbImage::from_fn(40, 60, |x, y| Rgb(if (x, y) == (9, 1) { BLACK } else { WHITE }));
    image.save(sandbox.path("in.png")).unwrap();
    sandbox.ok("convert own.toml in.png -o screen.bin");
    // The SSD1680 takes 1 for white, and a byte's leftmost pixel in its top bit.
    let mut wanted = [0xFF; 5 * 60];
    wanted[6] = 0xBF;
    assert_eq!(std::fs::read(sandbox.path("screen.bin")).unwrap(), wanted);

    sandbox.fails("convert own.toml in.png --rotate 180 -o screen.bin", 1, "--force replaces it");
    sandbox.fails("convert own.toml in.png -o in.png --force", 1, "one of this command's inputs");
}

//! The two test pictures, and what can be done with a picture.

use std::panic;

use inkspec_sim::{Ink, Palette, Picture};

/// A frame, a block in the top left corner, a band of all inks and a diagonal.
pub fn picture_a(width: u32, height: u32, inks: &[Ink]) -> Picture {
    Picture::from_fn(width, height, |x, y| match (x, y) {
        (..16, ..8) | (0, _) | (_, 0) => Ink::Black,
        _ if x == width - 1 || y == height - 1 => Ink::Black,
        (_, 24..40) => inks[x as usize / 8 % inks.len()],
        _ if x == y => Ink::Black,
        _ => Ink::White,
    })
}

/// The same with one more block.
pub fn picture_b(width: u32, height: u32, inks: &[Ink]) -> Picture {
    let a = picture_a(width, height, inks);
    Picture::from_fn(width, height, |x, y| match (x, y) {
        (16..48, 48..64) => Ink::Black,
        _ => a.ink(x, y),
    })
}

const ALL_INKS: [Ink; 9] = {
    use Ink::*;
    [Black, White, Red, Yellow, Blue, Green, Orange, Dark, Light]
};

fn swatches() -> Picture {
    Picture::from_fn(9, 1, |x, _| ALL_INKS[x as usize])
}

fn colours(png: &[u8]) -> Vec<String> {
    let image = image::load_from_memory(png).unwrap().into_rgb8();
    image.pixels().map(|rgb| format!("{:02X}{:02X}{:02X}", rgb[0], rgb[1], rgb[2])).collect()
}

#[test]
fn a_pure_png_has_the_documented_colours() {
    let expected = "000000 FFFFFF FF0000 FFFF00 0000FF 00FF00 FF8000 555555 AAAAAA";
    assert_eq!(colours(&swatches().to_png(Palette::Pure)).join(" "), expected);
}

#[test]
fn paper_colours_are_not_pure_and_tell_the_inks_apart() {
    let (pure, mut paper) =
        (colours(&swatches().to_png(Palette::Pure)), colours(&swatches().to_png(Palette::Paper)));
    assert!(paper.iter().all(|colour| !pure.contains(colour)));
    paper.sort();
    paper.dedup();
    assert_eq!(paper.len(), ALL_INKS.len());
}

#[test]
fn a_snapshot_passes_only_for_the_same_picture() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("label.png");
    let inks = [Ink::Black, Ink::White];
    let (a, b) = (picture_a(64, 80, &inks), picture_b(64, 80, &inks));
    let complaint = |picture: &Picture| {
        let payload = panic::catch_unwind(|| picture.assert_snapshot(&path)).unwrap_err();
        *payload.downcast::<String>().unwrap()
    };
    assert!(complaint(&a).contains("cannot read the snapshot"));

    a.save_png(&path, Palette::Pure).unwrap();
    a.assert_snapshot(&path);
    assert!(complaint(&swatches()).contains("is 64 x 80, and the picture 9 x 1"));
    assert!(complaint(&b).contains("512 of its pixels differ; the first, (16, 48), is now black"));
    b.assert_snapshot(folder.path().join("label.new.png"));
}

#[test]
fn a_png_that_cannot_be_saved_names_its_path_and_leaves_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let taken = folder.path().join("taken.png");
    std::fs::create_dir(&taken).unwrap();
    let error = swatches().save_png(&taken, Palette::Pure).unwrap_err();
    assert!(error.to_string().contains("taken.png"));
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

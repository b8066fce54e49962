//! `show` on the simulator: exact pictures, modes and the test card.

use image::{Rgb, RgbImage, imageops};

use crate::sandbox::*;

const YELLOW: [u8; 3] = [255, 255, 0];
const PANELS: [(&str, u32, u32, &[[u8; 3]]); 5] = [
    (SEENGREAT, 122, 250, &[BLACK, WHITE, RED]),
    ("mt-depg0583rwu790f2", 648, 480, &[BLACK, WHITE, RED]),
    ("epa128296a101a", 128, 296, &[BLACK, WHITE]),
    (WINSTAR, 122, 250, &[BLACK, WHITE]),
    ("gdew0213c38", 104, 212, &[BLACK, WHITE, YELLOW]),
];

fn noise(width: u32, height: u32, inks: &[[u8; 3]], seed: u64) -> RgbImage {
    let mut random = fastrand::Rng::with_seed(seed);
    RgbImage::from_fn(width, height, |_, _| Rgb(inks[random.usize(..inks.len())]))
}

fn commands(trace: &str) -> Vec<&str> {
    trace.lines().filter_map(|line| line.strip_prefix("cmd ")).collect()
}

#[test]
fn a_random_picture_comes_out_unchanged_and_the_panel_sleeps() {
    let sandbox = Sandbox::new();
    for (id, width, height, inks) in PANELS {
        let picture = noise(width, height, inks, 1);
        picture.save(sandbox.path("in.png")).unwrap();
        let printed = sandbox.ok(&format!("show {id} in.png --out out.png --trace bus.trace"));
        assert!(sandbox.image("out.png") == picture, "{id}");
        assert!(!printed.err.contains("warning"), "{}", printed.err);
        let trace = sandbox.text("bus.trace");
        // F7 and C7 end with the supplies off.
        let endings: [&[&str]; 3] =
            [&["22 F7", "20", "10 01"], &["22 C7", "20", "10 01"], &["02", "07 A5"]];
        assert!(endings.iter().any(|ending| commands(&trace).ends_with(ending)), "{id}");
    }
}

#[test]
fn partial_mode_sends_only_what_changed() {
    let sandbox = Sandbox::new();
    let mut picture = noise(122, 250, &[BLACK, WHITE], 2);
    picture.save(sandbox.path("a.png")).unwrap();
    imageops::replace(&mut picture, &noise(10, 3, &[BLACK, WHITE], 3), 19, 100);
    picture.save(sandbox.path("b.png")).unwrap();

    let trace =
        sandbox.ok(&format!("show {WINSTAR} a.png b.png --mode partial -o out.png --trace -")).out;
    assert!(sandbox.image("out.png") == picture);
    let updates: Vec<&str> =
        commands(&trace).into_iter().filter(|it| it.starts_with("22")).collect();
    assert_eq!(updates, ["22 F7", "22 FF"]);
    assert!(trace.contains("cmd 44 02 03\ncmd 45 64 00 66 00"), "the window is not bytes 2 and 3");
}

#[test]
fn colour_survives_a_black_and_white_mode() {
    let sandbox = Sandbox::new();
    let pictures = [4, 5].map(|seed| noise(122, 250, &[BLACK, WHITE, RED], seed));
    pictures[0].save(sandbox.path("a.png")).unwrap();
    pictures[1].save(sandbox.path("b.png")).unwrap();
    sandbox.ok(&format!("show {SEENGREAT} a.png b.png --mode partial -o out.png"));
    assert!(sandbox.image("out.png") == pictures[1]);
}

#[test]
fn a_mode_that_the_panel_lacks_is_refused() {
    let sandbox = Sandbox::new();
    assert!(sandbox.ok(&format!("show {WINSTAR} --mode fast --trace -")).out.contains("cmd 1A 64"));
    sandbox.fails("show gdew0213c38 --mode fast", 1, "no `fast` mode; it has full");
    sandbox.fails("show gdew0213c38 --mode quick", 2, "no `quick` mode");
}

#[test]
fn the_test_card_shows_mirroring_shifts_and_every_ink() {
    let sandbox = Sandbox::new();
    for (id, width, height, inks) in PANELS {
        sandbox.ok(&format!("show {id} --out card.png"));
        let card = sandbox.image("card.png");
        assert!(inks.iter().all(|ink| card.pixels().any(|pixel| pixel.0 == *ink)), "{id}");
        let corners = [(4, 4), (width - 7, 7), (7, height - 7), (width - 7, height - 7)];
        assert_eq!(corners.map(|at| card[at].0), [BLACK, WHITE, WHITE, WHITE], "{id}");
        let across = [0, 1, width - 2, width - 1].map(|x| card[(x, 100)].0);
        let down = [0, 1, height - 2, height - 1].map(|y| card[(100, y)].0);
        assert_eq!([across, down], [[BLACK, WHITE, WHITE, BLACK]; 2], "{id}");
    }
}

#[test]
fn partial_mode_with_no_image_ends_in_a_partial_update_to_the_test_card() {
    let sandbox = Sandbox::new();
    let printed = sandbox.ok(&format!("show {WINSTAR} --mode partial -o partial.png --trace -"));
    let updates: Vec<&str> =
        commands(&printed.out).into_iter().filter(|it| it.starts_with("22")).collect();
    assert_eq!(updates, ["22 F7", "22 FF"]);
    assert!(!printed.err.contains("warning"), "{}", printed.err);
    sandbox.ok(&format!("show {WINSTAR} -o full.png"));
    assert!(sandbox.image("partial.png") == sandbox.image("full.png"));

    let printed = sandbox.ok(&format!("show {WINSTAR} full.png --mode partial"));
    assert!(printed.err.contains("one image is a full refresh"), "{}", printed.err);
}

#[test]
fn a_wrong_picture_is_put_into_words() {
    let sandbox = Sandbox::new();
    for (step, words) in [("21 08 00", "a negative"), ("01 3B 00 01", "flipped top to bottom")] {
        let mode = format!("[modes.full]\nafter_load = [{{ raw = \"{step}\" }}]\n");
        sandbox.write("own.toml", format!("{OWN_PANEL}{mode}"));
        let printed = sandbox.ok("show own.toml").err;
        let warning = format!("warning: the picture comes out {words}\n");
        assert!(printed.contains(&warning), "{printed}");
    }
}

#[test]
fn where_the_simulator_cannot_tell_the_description_is_not_blamed() {
    let sandbox = Sandbox::new();
    // The SSD1685's file has no layout for a LUT, and 21 08 inverts the picture.
    let steps = r#"after_load = [{ raw = "32 11*20" }, { raw = "21 08 00" }]
        refresh = [{ raw = "22 C7" }, { raw = "20" }, { wait = { timeout = "10 s", pause = "3 s" } }]"#;
    let panel = OWN_PANEL.replace("ssd1680", "ssd1685");
    sandbox.write("own.toml", format!("{panel}[modes.full]\n{steps}"));
    let printed = sandbox.ok("show own.toml").err;
    assert!(
        printed.contains("note: the simulator cannot tell what the host's LUT does"),
        "{printed}"
    );
    assert!(printed.contains("may be no fault of the description"), "{printed}");
    assert!(!printed.contains("warning: the picture"), "{printed}");
}

//! Small panels that are driven by traces written in the tests.

use inkspec_sim::{Ink, MisuseKind, Picture, Simulator, Trace};

pub const BLACK_WHITE: &str = r#"["black", "white"]"#;
pub const WITH_RED: &str = r#"["black", "white", "red"]"#;

/// A window over the whole of a [`small`] panel, and its counters at the origin.
pub const SSD_WINDOW: &str = "cmd 44 00 03; cmd 45 00 00 0F 00; cmd 4E 00; cmd 4F 00 00";
pub const SSD_FULL: &str = "cmd 22 F7; cmd 20; wait";
pub const SSD_PARTIAL: &str = "cmd 22 FF; cmd 20; wait";
pub const UC_REFRESH: &str = "cmd 04; wait; cmd 12; wait; cmd 02; wait";

/// A panel of any size. `more` follows the last key of `[panel]`.
pub fn description(controller: &str, size: (u32, u32), inks: &str, more: &str) -> String {
    let (width, height) = size;
    format!(
        "format = 1\n[panel]\nid = \"bench\"\ncontroller = \"{controller}\"\n\
         width = {width}\nheight = {height}\ninks = {inks}\n{more}"
    )
}

/// A panel of 32 x 16 pixels: 64 bytes for each one-bit plane.
pub fn small(controller: &str, inks: &str, more: &str) -> Simulator {
    let mut text = description(controller, (32, 16), inks, more);
    // These would take one of their preset sizes, so every trace would have to set the resolution.
    if ["uc8151c", "uc8159c"].contains(&controller) {
        let count = inks.split(',').count();
        text += &format!("\n[with_inks.{count}.glass]\notp_supplies = [\"resolution\"]");
    }
    Simulator::from_toml(&text).unwrap()
}

/// Replays pieces of a trace, in which a semicolon ends a line.
pub fn play(simulator: &Simulator, pieces: &[&str]) {
    simulator.replay(&Trace::parse(pieces.join("\n").replace(';', "\n")).unwrap());
}

/// Each pixel of one ink, row by row.
pub fn pixels_of(picture: &Picture, ink: Ink) -> Vec<(u32, u32)> {
    let all = (0..picture.height()).flat_map(|y| (0..picture.width()).map(move |x| (x, y)));
    all.filter(|(x, y)| picture.ink(*x, *y) == ink).collect()
}

pub fn black(simulator: &Simulator) -> Vec<(u32, u32)> {
    pixels_of(&simulator.picture(), Ink::Black)
}

/// The inks of the first pixels of the top row.
pub fn first_inks<const N: usize>(simulator: &Simulator) -> [Ink; N] {
    let picture = simulator.picture();
    std::array::from_fn(|x| picture.ink(x as u32, 0))
}

pub fn kinds(simulator: &Simulator) -> Vec<MisuseKind> {
    simulator.finish().iter().map(|misuse| misuse.kind).collect()
}

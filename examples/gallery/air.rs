//! A room's air monitor in black, white and yellow.

use self::panel::Color::{Black, White, Yellow};
use crate::pen::*;

pub const PANEL: &str = "gdew0213c38";
inkspec::panel!(pub mod panel = "gdew0213c38");

/// Carbon dioxide in parts per million, for each of the last twelve hours.
const HISTORY: [u32; 12] = [450, 430, 470, 620, 790, 940, 1080, 640, 720, 880, 1050, 1240];
const STALE_PPM: u32 = 1000;

pub fn draw(frame: &mut panel::Frame) {
    frame.rounded((0, 0), (104, 22), 4, Black);
    frame.text("Studio air", (52, 16), Center, &SMALL_BOLD, White);

    frame.rounded((0, 26), (104, 72), 4, Yellow);
    frame.text(&HISTORY[11].to_string(), (52, 58), Center, &TITLE, Black);
    frame.text("ppm CO2", (52, 72), Center, &TINY, Black);
    frame.text("Open a window", (52, 90), Center, &TINY_BOLD, Black);

    for (x, ppm) in (5..).step_by(8).zip(HISTORY) {
        let height = ppm / 26;
        let top = 152 - height as i32;
        frame.block((x, top), (7, height), Black);
        if ppm > STALE_PPM {
            frame.block((x + 1, top + 1), (5, height - 1), Yellow);
        }
    }
    frame.line((2, 152), (101, 152), 1, Black);
    frame.text("-12 h", (3, 164), Left, &TINY, Black);
    frame.text("now", (101, 164), Right, &TINY, Black);

    frame.dots((2, 171), 100, Black);
    for (x, value, name) in [(26, "22°", "Warmth"), (77, "48%", "Humidity")] {
        frame.text(value, (x, 194), Center, &BOLD, Black);
        frame.text(name, (x, 207), Center, &TINY, Black);
    }
}

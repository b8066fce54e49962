//! A weather card in black and white.

use self::panel::Color::{Black, White};
use crate::pen::*;

pub const PANEL: &str = "waa0213a2aaa6nxxx000";
inkspec::panel!(pub mod panel = "waa0213a2aaa6nxxx000");

/// The hour and its temperature.
const FORECAST: [(&str, i32); 6] =
    [("12h", 21), ("14h", 24), ("16h", 23), ("18h", 20), ("20h", 17), ("22h", 15)];

pub fn draw(frame: &mut panel::Frame) {
    frame.set_rotation(inkspec::Rotation::Deg90);
    sun_behind_cloud(frame);
    frame.text("21°", (80, 53), Left, &HUGE, Black);
    frame.text("Lisbon", (246, 20), Right, &BOLD, Black);
    frame.text("Wind 12 km/h", (246, 39), Right, &TINY, Black);
    frame.text("Rain 10%", (246, 53), Right, &TINY, Black);

    frame.rounded((0, 66), (250, 56), 6, Black);
    let mut previous = None;
    for (x, (hour, degrees)) in (22..).step_by(41).zip(FORECAST) {
        let point = (x, 101 - (degrees - 15) * 3 / 2);
        frame.line(previous.replace(point).unwrap_or(point), point, 1, White);
        frame.disc(point, 5, White);
        frame.text(&format!("{degrees}°"), (x + 1, point.1 - 6), Center, &SMALL_BOLD, White);
        frame.text(hour, (x, 117), Center, &TINY, White);
    }
}

fn sun_behind_cloud(frame: &mut panel::Frame) {
    for ray in 0..8 {
        let (sin, cos) = (ray as f32 * std::f32::consts::FRAC_PI_4).sin_cos();
        let at = |radius: f32| (27 + (cos * radius) as i32, 25 + (sin * radius) as i32);
        frame.line(at(17.0), at(23.0), 2, Black);
    }
    frame.disc((27, 25), 25, Black);
    // The same shape three times: a gap, an outline and its inside.
    for (growth, ink) in [(5, White), (2, Black), (0, White)] {
        let more = 2 * growth as u32;
        frame.disc((47, 37), 23 + more, ink);
        frame.disc((33, 42), 15 + more, ink);
        frame.rounded((19 - growth, 41 - growth), (52 + more, 15 + more), 8 + more / 2, ink);
    }
}

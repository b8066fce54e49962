//! A bus stop's board in black and white.

use self::panel::Color::{Black, White};
use crate::pen::*;

pub const PANEL: &str = "epa128296a101a";
inkspec::panel!(pub mod panel = "epa128296a101a");

/// The route, where it goes, and the minutes until it leaves.
const DEPARTURES: [(&str, &str, u8); 4] = [
    ("12", "Central Station", 2),
    ("7", "Harbour", 6),
    ("31", "University", 11),
    ("X4", "Airport Express", 18),
];

pub fn draw(frame: &mut panel::Frame) {
    frame.set_rotation(inkspec::Rotation::Deg90);
    frame.rounded((0, 0), (296, 26), 4, Black);
    frame.text("Market Square", (7, 19), Left, &BOLD, White);
    frame.text("08:42", (289, 19), Right, &BOLD, White);

    for (top, (route, destination, minutes)) in (30..).step_by(25).zip(DEPARTURES) {
        frame.rounded((4, top), (32, 19), 4, Black);
        frame.text(route, (20, top + 15), Center, &SMALL_BOLD, White);
        frame.text(destination, (45, top + 16), Left, &BODY, Black);
        frame.text(&minutes.to_string(), (266, top + 16), Right, &BOLD, Black);
        frame.text("min", (289, top + 16), Right, &TINY, Black);
        frame.dots((45, top + 22), 246, Black);
    }
}

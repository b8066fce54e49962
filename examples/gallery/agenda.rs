//! A meeting room's sign in black, white and red.

use self::panel::Color::{Black, Red, White};
use crate::pen::*;

pub const PANEL: &str = "mt-depg0583rwu790f2";
inkspec::panel!(pub mod panel = "mt-depg0583rwu790f2");

/// The start and the end in minutes after midnight, the subject, and the team.
const MEETINGS: [(i32, i32, &str, &str); 5] = [
    (9 * 60, 9 * 60 + 30, "Stand-up", "Firmware"),
    (10 * 60, 11 * 60 + 30, "Schematic review, board B", "Hardware"),
    (13 * 60, 14 * 60, "Battery budget", "Hardware and firmware"),
    (14 * 60 + 30, 15 * 60 + 30, "Enclosure samples", "Design"),
    (16 * 60, 17 * 60, "Release planning", "Everyone"),
];
const NOW: i32 = 10 * 60 + 20;
/// In a month of 31 days that starts on a Friday.
const TODAY: i32 = 14;

pub fn draw(frame: &mut panel::Frame) {
    frame.rounded((0, 0), (236, 480), 10, Black);
    frame.text("Thursday", (118, 52), Center, &TITLE, White);
    frame.text("14", (118, 122), Center, &HUGE, White);
    frame.text("May", (118, 156), Center, &BOLD, White);
    month(frame);
    frame.dots((20, 404), 198, White);
    frame.text("Seats 8", (118, 434), Center, &BOLD, White);
    frame.text("Screen and whiteboard", (118, 458), Center, &SMALL, White);

    frame.text("Faraday Room", (258, 42), Left, &TITLE, Black);
    frame.text("In use until 11:30", (259, 70), Left, &BOLD, Red);
    meetings(frame);
    timeline(frame);
}

fn month(frame: &mut panel::Frame) {
    let centre = |column: i32| 28 + 30 * column;
    for (column, initial) in (0..).zip(["M", "T", "W", "T", "F", "S", "S"]) {
        frame.text(initial, (centre(column), 212), Center, &SMALL_BOLD, White);
    }
    for day in 1..=31 {
        let (x, y) = (centre((day + 3) % 7), 244 + 33 * ((day + 3) / 7));
        if day == TODAY {
            frame.disc((x - 1, y - 6), 30, Red);
        }
        frame.text(&day.to_string(), (x, y), Center, &SMALL, White);
    }
}

fn meetings(frame: &mut panel::Frame) {
    let clock = |minutes: i32| format!("{:02}:{:02}", minutes / 60, minutes % 60);
    for (top, (start, end, subject, team)) in (88..).step_by(64).zip(MEETINGS) {
        let is_on = (start..end).contains(&NOW);
        match is_on {
            true => frame.rounded((250, top - 1), (394, 62), 8, Red),
            false => frame.dots((260, top + 62), 378, Black),
        }
        let ink = if is_on { White } else { Black };
        frame.text(&clock(start), (260, top + 26), Left, &BOLD, ink);
        frame.text(&clock(end), (261, top + 47), Left, &BODY, ink);
        frame.text(subject, (334, top + 26), Left, &BOLD, ink);
        frame.text(team, (334, top + 47), Left, &BODY, ink);
    }
}

fn timeline(frame: &mut panel::Frame) {
    let x = |minutes: i32| 266 + (minutes - 8 * 60) * 36 / 60;
    for (start, end, ..) in MEETINGS {
        let ink = if (start..end).contains(&NOW) { Red } else { Black };
        frame.block((x(start), 430), (x(end).abs_diff(x(start)), 18), ink);
    }
    frame.line((x(8 * 60), 450), (x(18 * 60), 450), 1, Black);
    for hour in 8..=18 {
        frame.line((x(hour * 60), 450), (x(hour * 60), 455), 1, Black);
        frame.text(&hour.to_string(), (x(hour * 60), 471), Center, &SMALL, Black);
    }
    frame.line((x(NOW), 424), (x(NOW), 449), 2, Black);
    frame.disc((x(NOW), 421), 8, Black);
}

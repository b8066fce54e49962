//! A partial mode keeps to a window wherever the trace shows the chip's commands for one.

use inkspec_sim::{Ink, Picture};

use crate::import::{import, size};
use crate::import_kinds::{assert_notes, driven, patched, with_inks};
use crate::support::{UC_SLEEP, UC_WAKE};

/// The window of `patched`, as the IL91874 takes it.
const PATCH: &str = "00 08 00 02 00 08 00 02";

#[test]
fn pixels_and_refreshes_that_carry_their_own_window_follow_the_change() {
    let (black, colour) = (format!("cmd 14 {PATCH} 00 00\n"), format!("cmd 15 {PATCH} FF FF\n"));
    let (new, in_window) = (format!("cmd 15 {PATCH} 00 00\n"), format!("cmd 16 {PATCH}\n"));
    for (inks, setting, pixels, refresh) in [
        // GxEPD2's 2.7 inch drivers, and then Waveshare's Arduino demo.
        ("black,white", "1F", &new, in_window.as_str()),
        ("black,white,red", "0F", &(black + &colour), &in_window),
        ("black,white", "1F", &new, "cmd 12\n"),
    ] {
        let trace = format!(
            "{UC_WAKE}cmd 00 {setting}\ncmd 61 00 20 00 10\ncmd 50 77\ncmd 10 FF*64\ncmd 13 FF*64\n\
             cmd 12\nwait\n{pixels}{refresh}wait\n{UC_SLEEP}"
        );
        let own = patched(&import(&trace, &with_inks(inks, size(32, 16, "il91874"))).1);
        assert!(own.contains(&format!("{pixels}{refresh}")), "{own}");
    }
}

#[test]
fn a_refresh_alone_may_show_the_window() {
    let trace = format!(
        "{UC_WAKE}cmd 00 1F\ncmd 61 00 20 00 10\ncmd 10 FF*64\ncmd 13 FF*64\ncmd 12\nwait\n\
         cmd 13 F0*64\ncmd 16 {PATCH}\nwait\n{UC_SLEEP}"
    );
    let (imported, panel) = import(&trace, &size(32, 16, "il91874"));
    assert!(patched(&panel).contains(&format!("cmd 15 {PATCH} 00 00\ncmd 16 {PATCH}\n")));
    assert_notes(&imported, "only its window: partial_ram1, partial_ram2");
}

#[test]
fn two_chips_in_cascade_each_get_their_part() {
    // As GxEPD2 drives the GDEY0579T93.
    let first = "cmd 11 03\ncmd 44 00 31\ncmd 45 00 00 0F 01\ncmd 4E 00\ncmd 4F 00 00\n";
    let second = "cmd 91 03\ncmd C4 00 31\ncmd C5 00 00 0F 01\ncmd CE 00\ncmd CF 00 00\n";
    let patch = "cmd C4 02 05\ncmd C5 30 00 3F 00\ncmd CE 02\ncmd CF 30 00\ncmd A4 00*64\n";
    let trace = format!(
        "rst 0\ndelay 10000\nrst 1\ndelay 10000\nwait\ncmd 12\nwait\ncmd 18 80\ncmd 21 00 10\n\
         {first}cmd 24 FF*13600\n{first}cmd 26 FF*13600\n{second}cmd A4 FF*13600\n{second}cmd A6 FF*13600\n\
         cmd 22 F7\ncmd 20\nwait\n{patch}cmd 22 FF\ncmd 20\nwait\ncmd 10 01\n"
    );
    let (_, panel) = import(&trace, &size(792, 272, "ssd1683"));
    let draw = |ink| {
        let is_changed = |x, y| (384..416).contains(&x) && (8..10).contains(&y);
        Picture::from_fn(792, 272, |x, y| if is_changed(x, y) { ink } else { Ink::White })
    };
    let own = driven(&panel, "partial", &[&draw(Ink::White), &draw(Ink::Black)]);
    // Bytes 48 to 51 of a row: both chips hold byte 49, and the second counts down from it.
    for sent in ["cmd 44 30 31\n", "cmd 24 00*4\n", "cmd C4 31 2F\n", "cmd A4 00*6\n"] {
        assert!(own.contains(sent), "no {sent}in {}", own.replace("FF", ""));
    }
}

#[test]
fn two_chip_selects_each_get_their_part() {
    let fill = "cmd 10 FF*32\ncmd 13 FF*32\n";
    let trace = format!(
        "{UC_WAKE}cmd 00 1F\ncmd 61 00 10 00 10\ncs 1\n{fill}cs 2\n{fill}\
         cs 1 2\ncmd 12\nwait\ncmd 91\ncs 2\ncmd 90 00 00 00 07 00 02 00 03 01\n\
         cmd 13 00 00\ncs 1 2\ncmd 92\ncmd 12\nwait\n{UC_SLEEP}"
    );
    let (imported, panel) = import(&trace, &size(32, 16, "uc8179c"));
    assert!(!imported.text.contains("waive"), "{}", imported.text);
    let own = patched(&panel);
    assert!(own.contains("cmd 90 00 08 00 0F 00 02 00 03 01\n"), "{own}");
    assert!(own.contains("cmd 13 00 00\n"), "{own}");
}

#[test]
fn two_ssd16xx_chip_selects_each_get_their_part() {
    let half = "cmd 44 00 01\ncmd 45 00 00 0F 00\ncmd 4E 00\ncmd 4F 00 00\n";
    let fill = format!("{half}cmd 24 FF*32\n{half}cmd 26 FF*32\n");
    let patch = "cmd 44 01 01\ncmd 45 02 00 03 00\ncmd 4E 01\ncmd 4F 02 00\ncmd 24 00 00\n";
    let trace = format!(
        "rst 0\ndelay 2000\nrst 1\ndelay 10000\nwait\ncmd 12\nwait\ncmd 01 0F 00 00\ncmd 18 80\n\
         cs 1\n{fill}cs 2\n{fill}cs 1 2\ncmd 22 F7\ncmd 20\nwait\n\
         cs 1\n{patch}cs 1 2\ncmd 22 FF\ncmd 20\nwait\ncmd 10 01\n"
    );
    for controller in ["ssd1680", "ssd1681"] {
        let (imported, panel) = import(&trace, &size(32, 16, controller));
        assert!(!imported.text.contains("wrong-picture"), "{}", imported.text);
        let own = patched(&panel);
        let commands: Vec<&str> = own.lines().filter(|line| line.starts_with("cmd")).collect();
        assert!((commands.join("\n") + "\n").contains(patch), "{own}");
        let across = |x, y| if (8..24).contains(&x) && y == 5 { Ink::Black } else { Ink::White };
        let white = Picture::from_fn(32, 16, |_, _| Ink::White);
        driven(&panel, "partial", &[&white, &Picture::from_fn(32, 16, across)]);
    }
}

//! Each datasheet panel's driver against the bytes that working drivers send.
//!
//! The expected text is in the order of the driver that it is credited to. The order of settings
//! among themselves does not matter to the chip, so it does not matter here. All else does,
//! but that every reset is followed by a wait for BUSY.

use std::collections::BTreeMap;

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use inkspec_sim::{Event, Simulator, Trace};

inkspec::panel!(mod seengreat = "seengreat-2in13-rbw");
inkspec::panel!(mod microtips = "mt-depg0583rwu790f2");
inkspec::panel!(mod gtk = "epa128296a101a");
inkspec::panel!(mod winstar = "waa0213a2aaa6nxxx000");
inkspec::panel!(mod good_display = "gdew0213c38");

/// The opcodes that act at once, and those among them that use the settings.
struct Family {
    actions: &'static [u8],
    users: &'static [u8],
}

const SSD: Family =
    Family { actions: &[0x10, 0x12, 0x1A, 0x20, 0x22, 0x24, 0x26], users: &[0x10, 0x24, 0x26] };
/// The supplies' own settings must precede 04.
const UC: Family =
    Family { actions: &[0x02, 0x04, 0x07, 0x10, 0x12, 0x13], users: &[0x02, 0x04, 0x10] };

/// Resets, waits and actions in their order, each after the settings that have changed for it.
fn outline(trace: &Trace, family: &Family) -> Vec<String> {
    let (mut lines, mut in_force, mut sent) = (Vec::new(), BTreeMap::new(), BTreeMap::new());
    for event in trace.events() {
        match event {
            Event::Command { opcode, .. } if !family.actions.contains(opcode) => {
                sent.insert(*opcode, event);
            }
            Event::Command { opcode, .. } => {
                if family.users.contains(opcode) {
                    let changed = sent.iter().filter(|(key, new)| in_force.get(*key) != Some(*new));
                    lines.extend(changed.map(|(_, setting)| setting.to_string()));
                    in_force.clone_from(&sent);
                }
                lines.push(event.to_string());
            }
            Event::Reset(false) | Event::Wait => lines.push(event.to_string()),
            _ => {}
        }
    }
    lines
}

#[track_caller]
fn assert_sends(sim: &Simulator, family: &Family, expected: &[&str]) {
    let steps = expected.iter().flat_map(|part| part.split(',')).map(|step| match step.trim() {
        "reset" => "rst 0\n".into(),
        "wait" => "wait\n".into(),
        command => format!("cmd {command}\n"),
    });
    let expected = Trace::parse(steps.collect::<String>()).unwrap();
    assert_eq!(outline(&sim.trace(), family), outline(&expected, family));
    assert!(sim.is_asleep() && !sim.supplies_on());
}

/// Runs a mode on a white frame whose first bytes are each of one ink.
macro_rules! run {
    ($panel:ident, $id:literal, $mode:ident, [$($ink:ident),*]) => {{
        let sim = Simulator::new($id).unwrap();
        let mut frame = $panel::Frame::new();
        for (x, ink) in (0..).step_by(8).zip([$($panel::Color::$ink),*]) {
            let Ok(()) = frame.fill_solid(&Rectangle::new(Point::new(x, 0), Size::new(8, 1)), ink);
        }
        let mut display =
            $panel::Display::new(sim.spi(), sim.dc(), sim.reset(), sim.busy(), sim.delay());
        display.update($panel::modes::$mode.frame(&frame)).unwrap();
        sim
    }};
}

/// Waveshare's 2in13_V4. Seengreat's demo sends the same, but with Y counting down.
const INIT_2IN13: &str = "reset, wait, 12, wait, 01 F9 00 00, 11 03, 44 00 0F, 45 00 00 F9 00,
    4E 00, 4F 00 00, 3C 05, 21 00 80, 18 80";
/// Both of them load the waveform for 100 °C in this way.
const LOAD_FAST: &str = "22 B1, 20, wait, 1A 64 00, 22 91, 20, wait";
const BLACK_AND_RED_2IN13: &str = "24 00 FF*3999, 26 00 FF 00*3998";
const BLACK_TWICE_2IN13: &str = "24 00 FF*3999, 26 00 FF*3999";

#[test]
fn seengreat_follows_its_makers_demo() {
    let full = run!(seengreat, "seengreat-2in13-rbw", FULL, [Black, Red]);
    assert_sends(&full, &SSD, &[INIT_2IN13, BLACK_AND_RED_2IN13, "22 F7, 20, wait, 10 01"]);
    let fast = run!(seengreat, "seengreat-2in13-rbw", FAST, [Black, Red]);
    let expected = [INIT_2IN13, LOAD_FAST, BLACK_AND_RED_2IN13, "22 C7, 20, wait, 10 01"];
    assert_sends(&fast, &SSD, &expected);
}

#[test]
fn winstar_follows_waveshares_2in13_v4() {
    let full = run!(winstar, "waa0213a2aaa6nxxx000", FULL, [Black]);
    assert_sends(&full, &SSD, &[INIT_2IN13, BLACK_TWICE_2IN13, "22 F7, 20, wait, 10 01"]);
    let fast = run!(winstar, "waa0213a2aaa6nxxx000", FAST, [Black]);
    let expected = [INIT_2IN13, LOAD_FAST, BLACK_TWICE_2IN13, "22 C7, 20, wait, 10 01"];
    assert_sends(&fast, &SSD, &expected);
}

#[test]
fn gtk_follows_esphome_with_krzychbs_waveform() {
    let init = "reset, wait, 12, wait, 74 54, 7E 3B, 01 27 01 00, 11 03, 44 00 0F, 45 00 00 27 01,
        3C 01, 2C 26, 03 17, 04 41 00 32, 3A 30, 3B 0A";
    let waveform = "32 90 50 A0 50 50 00 00 00 00 10 A0 A0 80 00 90 50 A0 50 50 00 00 \
        00 00 10 A0 A0 80 00 00*7 17 04 00*3 0B 04 00*3 06 05 00*3 04 05 00*3 01 0E 00*3 01 00*9";
    // The datasheet adds 26 when partial updates may follow.
    let full = "4E 00, 4F 00 00, 24 00 FF*4735, 26 00 FF*4735, 22 C7, 20, wait, 10 01";
    assert_sends(&run!(gtk, "epa128296a101a", FULL, [Black]), &SSD, &[init, waveform, full]);
}

#[test]
fn microtips_follows_waveshares_5in83b_v2() {
    let init =
        "reset, wait, 01 07 07 3F 3F, 04, wait, 00 0F, 61 02 88 01 E0, 15 00, 50 11 07, 60 22";
    let full = "10 00 FF*38879, 13 00 FF 00*38878, 12, wait, 02, wait, 07 A5";
    assert_sends(&run!(microtips, "mt-depg0583rwu790f2", FULL, [Black, Red]), &UC, &[init, full]);
}

#[test]
fn good_display_follows_waveshares_2in13bc_with_the_border_of_gxepd2() {
    let init = "reset, wait, 06 17 17 17, 04, wait, 00 8F, 61 68 00 D4, 50 77";
    // With 50 77, a 0 is yellow. The datasheet's border table makes F7 float the border.
    let full = "10 00 FF*2755, 13 FF 00 FF*2754, 12, wait, 50 F7, 02, wait, 07 A5";
    assert_sends(&run!(good_display, "gdew0213c38", FULL, [Black, Yellow]), &UC, &[init, full]);
}

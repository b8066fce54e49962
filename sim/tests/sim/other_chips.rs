//! Chips with packed pixels, one RAM or commands of their own, and panels with two controllers.

use std::time::Duration;

use inkspec_sim::Ink::*;
use inkspec_sim::{Event, MisuseKind, Simulator};

use crate::bench::*;

const FOUR_INKS: &str = r#"["black", "white", "yellow", "red"]"#;
const SIX_INKS: &str = r#"["black", "white", "yellow", "red", "blue", "green"]"#;
const COLOUR_REFRESH: &str = "cmd 04; wait; cmd 12 00; wait; cmd 02 00; wait";

/// Sequences that a controller leaves to its panels. The simulator never looks at them.
const NO_SEQUENCES: &str = "[sequences]\nvendor_settings = []\nwaveforms = []";

fn panel(controller: &str, inks: &str) -> Simulator {
    small(controller, inks, NO_SEQUENCES)
}

#[test]
fn four_colours_take_two_bits_and_a_window_with_an_enable_bit() {
    let simulator = panel("jd79661", FOUR_INKS);
    play(&simulator, &["cmd 83 00 04 00 07 00 00 00 00 00; cmd 10 55*128"]);
    play(&simulator, &["cmd 83 00 04 00 07 00 00 00 00 01; cmd 10 1B", COLOUR_REFRESH]);
    assert_eq!(first_inks(&simulator), [White, White, White, White, Black, White, Yellow, Red]);
    assert_eq!(kinds(&simulator), []);
}

#[test]
fn six_colours_take_four_bits_and_have_a_gap_in_their_codes() {
    let simulator = panel("spectra6", SIX_INKS);
    play(&simulator, &["cmd 10 01 23 56 11*253", COLOUR_REFRESH]);
    assert_eq!(first_inks(&simulator), [Black, White, Yellow, Red, Blue, Green]);
    assert_eq!(kinds(&simulator), []);
    play(&simulator, &["cmd 10 44*256", COLOUR_REFRESH]);
    assert_eq!(kinds(&simulator), [MisuseKind::Unspecified]);
}

#[test]
fn the_uc8159c_inverts_black_and_white_by_ddx() {
    for (interval, expected) in [("77", [Black, White]), ("67", [White, Black])] {
        let simulator = panel("uc8159c", BLACK_WHITE);
        play(&simulator, &[&format!("cmd 01 37 00; cmd 50 {interval}; cmd 10 03*256"), UC_REFRESH]);
        assert_eq!(first_inks(&simulator), expected);
    }
}

#[test]
fn a_two_bit_plane_lies_beside_a_one_bit_colour_plane() {
    let simulator = panel("il0376f", WITH_RED);
    play(&simulator, &["cmd 50 17; cmd 10 3F*128; cmd 13 DF*64", UC_REFRESH]);
    assert_eq!(first_inks(&simulator), [Black, White, Red, White]);
}

#[test]
fn the_il91874_writes_and_refreshes_windows_of_its_own() {
    let simulator = panel("il91874", BLACK_WHITE);
    let window = "00 08 00 02 00 08 00 02";
    play(&simulator, &["cmd 00 1F; cmd 16 00; cmd 04; wait; cmd 13 7F FF*63"]);
    assert_eq!(simulator.totals().refreshes, 0);
    play(&simulator, &[&format!("cmd 15 {window} 7F FE; cmd 16 {window}; wait; cmd 02; wait")]);
    assert_eq!((black(&simulator), kinds(&simulator)), (vec![(8, 2), (15, 3)], vec![]));

    // With DFV_EN, the dot at the origin is not driven, since the old image has it too.
    play(&simulator, &["cmd 04; wait; cmd 10 7F FF*63; cmd 16 80 00 00 00 00 20 00 10; wait"]);
    assert_eq!(black(&simulator), [(8, 2), (15, 3)]);
}

#[test]
fn the_uc8175c_can_ground_the_pixels_that_do_not_change() {
    // The pixels have {new, old} = 00, 01, 10 and 11.
    let cases = [("57", [Black, Black, White, White]), ("F2", [White, Black, White, White])];
    for (interval, expected) in cases {
        let simulator = panel("uc8175c", BLACK_WHITE);
        let tables = "cmd 23 80 14 00 00 00 01 00*36; cmd 24 40 14 00 00 00 01 00*36";
        let setup = format!("cmd 00 6F; cmd 50 {interval}; cmd 10 55*64; cmd 13 33*64");
        play(&simulator, &[&setup, tables, UC_REFRESH]);
        assert_eq!(first_inks(&simulator), expected);
    }
}

#[test]
fn the_ssd1608_keeps_the_old_image_by_itself() {
    let simulator = panel("ssd1608", BLACK_WHITE);
    // One phase: 1 to 0 towards black, and 0 to 1 towards white.
    let update = "cmd 32 18 00*19 0F 00*9; cmd 22 C4; cmd 20; cmd FF; wait";
    play(&simulator, &[SSD_WINDOW, "cmd 24 7F FF*63", update, "cmd 24 BF FF*63", update]);
    assert_eq!(black(&simulator), [(1, 0)]);
    assert!(!kinds(&simulator).contains(&MisuseKind::WhileBusy));
}

#[test]
fn opcode_bit_7_reaches_the_second_ssd() {
    let halves = "[[chips]]\ncolumns = [0, 15]\n[[chips]]\ncolumns = [16, 31]\nmirror_x = true";
    let simulator = small("ssd1683-dual", BLACK_WHITE, halves);
    play(&simulator, &["cmd 47 F7; wait; cmd 24 7F; cmd CF 02 00; cmd A4 7F", SSD_FULL]);
    assert_eq!((black(&simulator), kinds(&simulator)), (vec![(0, 0), (31, 2)], vec![]));
}

#[test]
fn a_command_selects_a_chip_whose_rows_may_interleave() {
    let halves = "[[chips]]\ncolumns = [0, 15]\n[[chips]]\ncolumns = [16, 31]\ninterleave = true";
    let simulator = small("hx8717", FOUR_INKS, &format!("{halves}\n{NO_SEQUENCES}"));
    let second_row = "cmd 10 55*4 15 55*59";
    play(&simulator, &["cmd A2 01", second_row, "cmd A2 02", second_row, "cmd A2 00"]);
    play(&simulator, &[COLOUR_REFRESH]);
    assert_eq!((black(&simulator), kinds(&simulator)), (vec![(0, 1), (16, 15)], vec![]));
}

#[test]
fn random_commands_never_panic() {
    // Those that refresh, move windows or take pixels, in one family or the other.
    const LIKELY: &[u8] = &[
        0x00, 0x01, 0x04, 0x10, 0x11, 0x12, 0x13, 0x15, 0x16, 0x20, 0x22, 0x24, 0x26, 0x27, 0x32,
        0x44, 0x45, 0x46, 0x4E, 0x4F, 0x50, 0x61, 0x83, 0x90, 0x91, 0x92, 0xA2, 0xA4, 0xC4,
    ];
    let halves = "[[chips]]\ncolumns = [0, 15]\n[[chips]]\ncolumns = [16, 31]\ninterleave = true";
    let simulators = [
        panel("ssd1680a", WITH_RED),
        panel("ssd1608", BLACK_WHITE),
        panel("il91874", WITH_RED),
        panel("il0376f", WITH_RED),
        small("ssd1680", BLACK_WHITE, "[glass]\nbits = 4\nalternates = true"),
        small("ssd1683-dual", BLACK_WHITE, halves),
        small("hx8717", FOUR_INKS, &format!("{halves}\n{NO_SEQUENCES}")),
    ];
    let mut state = 1_u32;
    let mut next = move || {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (state >> 24) as u8
    };
    for simulator in simulators {
        let event = |_| match (next() % 16, next(), usize::from(next())) {
            (0, level, _) => Event::Reset(level > 32),
            (1, shift, _) => Event::Delay(Duration::from_micros(u64::MAX >> (shift % 64))),
            (2..5, ..) => Event::Wait,
            (5, opcode, count) => Event::Read { opcode, count, reply: vec![] },
            (kind, any, pick) => {
                let opcode = if kind < 8 { any } else { LIKELY[pick % LIKELY.len()] };
                // Small numbers make windows that lie within RAM.
                let data = (0..next() % 12).map(|_| next() >> (next() % 8)).collect();
                Event::Command { opcode, data }
            }
        };
        simulator.replay(&(0..10_000).map(event).collect());
        assert!(simulator.totals().refreshes > 0, "{simulator:?}");
    }
}

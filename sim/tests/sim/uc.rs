//! Polarity, windows, power and pixel packing, as the UC81xx datasheets give them.

use inkspec_sim::Ink::*;
use inkspec_sim::{MisuseKind, Simulator};

use crate::bench::*;

const PARTIAL_OTP: &str = "[glass]\notp = [{ when = [\"E5 6E\"], differential = true }]";

/// A three-colour UC8151C with a white frame in RAM.
fn white_panel() -> Simulator {
    let simulator = small("uc8151c", WITH_RED, "");
    play(&simulator, &["cmd 00 0F; cmd 10 FF*64; cmd 13 00*64"]);
    simulator
}

#[test]
fn three_colour_polarity_follows_the_uc8179c_table() {
    // The pixels have {red, black/white} = 00, 01, 10 and 11.
    let table = [
        [White, Black, Red, Red],
        [Black, White, Red, Red],
        [Red, Red, White, Black],
        [Red, Red, Black, White],
    ];
    for (ddx, expected) in table.into_iter().enumerate() {
        let simulator = small("uc8179c", WITH_RED, "");
        let setup = format!("cmd 00 0F; cmd 50 1{ddx} 07");
        play(&simulator, &[&setup, "cmd 10 55*64; cmd 13 33*64", UC_REFRESH]);
        assert_eq!(first_inks(&simulator), expected, "DDX {ddx}");
        assert_eq!(kinds(&simulator), []);
    }
}

#[test]
fn black_and_white_mode_shows_the_second_ram() {
    for (ddx, expected) in [[White, Black], [Black, White]].into_iter().cycle().take(4).enumerate()
    {
        let simulator = small("uc8179c", BLACK_WHITE, "");
        play(&simulator, &[&format!("cmd 00 1F; cmd 50 1{ddx} 07; cmd 13 55*64"), UC_REFRESH]);
        assert_eq!(first_inks(&simulator), expected, "DDX {ddx}");
        assert_eq!(kinds(&simulator), []);
    }
}

#[test]
fn the_scan_bits_mirror_the_picture() {
    for (setting, expected) in [("0F", (0, 0)), ("0B", (31, 0)), ("07", (0, 15)), ("03", (31, 15))]
    {
        let simulator = white_panel();
        play(&simulator, &[&format!("cmd 00 {setting}; cmd 10 7F FF*63"), UC_REFRESH]);
        assert_eq!(black(&simulator), [expected]);
    }
}

#[test]
fn the_resolution_sets_the_length_of_a_row() {
    let simulator = white_panel();
    play(&simulator, &["cmd 61 10 00 10; cmd 10 FF FF 7F FF*29", UC_REFRESH]);
    assert_eq!(black(&simulator), [(0, 1)]);
}

#[test]
fn a_partial_window_limits_writes_and_refreshes() {
    let simulator = white_panel();
    let window = "cmd 91; cmd 90 08 0F 00 02 00 03 01";
    play(&simulator, &["cmd 10 7F FF*63", window, "cmd 10 7F FE", UC_REFRESH]);
    assert_eq!(black(&simulator), [(8, 2), (15, 3)]);
    play(&simulator, &["cmd 92", UC_REFRESH]);
    assert_eq!(black(&simulator), [(0, 0), (8, 2), (15, 3)]);
    assert_eq!(kinds(&simulator), []);
}

#[test]
fn data_past_the_frame_is_dropped() {
    let simulator = white_panel();
    play(&simulator, &["cmd 10 7F FF*63 00*8", UC_REFRESH]);
    assert_eq!(black(&simulator), [(0, 0)]);
    assert_eq!(kinds(&simulator), [MisuseKind::OutsideWindow]);
}

#[test]
fn a_data_stop_refreshes_only_after_a_whole_frame() {
    let simulator = small("uc8151c", WITH_RED, "");
    play(&simulator, &["cmd 00 0F; cmd 04; wait; cmd 10 7F FF*63; cmd 11; wait"]);
    assert_eq!(simulator.totals().refreshes, 0);
    play(&simulator, &["cmd 13 00*64; cmd 11; cmd 12; wait; cmd 02; wait"]);
    assert_eq!((simulator.totals().refreshes, black(&simulator)), (1, vec![(0, 0)]));
    assert_eq!(kinds(&simulator), []);
}

#[test]
fn the_auto_sequence_powers_refreshes_and_may_sleep() {
    for (code, sleeps) in [("A5", false), ("A7", true)] {
        let simulator = small("uc8179c", BLACK_WHITE, "");
        play(&simulator, &[&format!("cmd 00 1F; cmd 13 7F FF*63; cmd 17 {code}; wait")]);
        assert_eq!((black(&simulator), simulator.is_asleep()), (vec![(0, 0)], sleeps));
        assert_eq!(kinds(&simulator), []);
    }
}

#[test]
fn n2ocp_keeps_the_old_image_up_to_date() {
    for (interval, expected) in [("21", vec![(0, 0)]), ("29", vec![])] {
        let simulator = small("uc8179c", BLACK_WHITE, PARTIAL_OTP);
        let setup = format!("cmd 00 1F; cmd 50 {interval} 07; cmd E0 02; cmd E5 6E; cmd 10 FF*64");
        play(&simulator, &[&setup, "cmd 13 7F FF*63", UC_REFRESH, "cmd 13 FF*64", UC_REFRESH]);
        assert_eq!(black(&simulator), expected);
    }
}

#[test]
fn deep_sleep_needs_its_check_code_and_loses_ram() {
    let simulator = white_panel();
    play(&simulator, &["cmd 07 00"]);
    assert!(!simulator.is_asleep());
    play(&simulator, &["cmd 07 A5"]);
    assert!(simulator.is_asleep());
    play(&simulator, &["rst 0; rst 1; wait; cmd 00 0F", UC_REFRESH]);
    assert!(!black(&simulator).is_empty());
    assert!(kinds(&simulator).contains(&MisuseKind::UnwrittenRam));
}

#[test]
fn ram_across_a_reset_is_shown_but_reported() {
    let simulator = white_panel();
    play(&simulator, &["cmd 10 7F FF*63; rst 0; rst 1; wait; cmd 00 0F", UC_REFRESH]);
    assert_eq!(black(&simulator), [(0, 0)]);
    assert!(kinds(&simulator).contains(&MisuseKind::UnwrittenRam));
}

#[test]
fn commands_just_after_a_reset_are_ignored() {
    for (delay, is_heard) in [(900, false), (1000, true)] {
        let simulator = small("uc8179c", WITH_RED, "");
        play(&simulator, &[&format!("rst 0; rst 1; delay {delay}; cmd 04; delay 50000")]);
        assert_eq!(simulator.supplies_on(), is_heard);
    }
}

#[test]
fn a_soft_reset_restores_the_registers_and_stops_the_supplies() {
    let simulator = white_panel();
    play(&simulator, &["cmd 50 F7; cmd 04; wait; cmd 00 0E; cmd 00 0F"]);
    assert!(!simulator.supplies_on());
    play(&simulator, &[UC_REFRESH]);
    assert_eq!(first_inks(&simulator), [White]);
}

//! Addressing, updates, reset and sleep, as the SSD1680 and SSD1677 datasheets give them.

use inkspec_sim::{Handover, Ink, MisuseKind, Simulator};

use crate::bench::*;

/// An SSD1680 with white in both RAMs.
fn white_panel(more: &str) -> Simulator {
    let simulator = small("ssd1680", BLACK_WHITE, more);
    play(&simulator, &[SSD_WINDOW, "cmd 24 FF*64; cmd 26 FF*64"]);
    simulator
}

#[test]
fn bytes_land_as_each_entry_mode_says() {
    // Three bytes, each with its first pixel black, go into a window of 2 bytes by 2 rows.
    let cases = [
        (3, [(8, 2), (16, 2), (8, 3)]),
        (2, [(15, 2), (23, 2), (23, 3)]),
        (1, [(8, 2), (8, 3), (16, 3)]),
        (0, [(23, 2), (15, 3), (23, 3)]),
        (7, [(8, 2), (16, 2), (8, 3)]),
        (6, [(15, 2), (23, 2), (23, 3)]),
        (5, [(8, 2), (8, 3), (16, 3)]),
        (4, [(23, 2), (15, 3), (23, 3)]),
    ];
    for (mode, expected) in cases {
        let (x, x_end) = if mode & 1 == 1 { (1, 2) } else { (2, 1) };
        let (y, y_end) = if mode & 2 == 2 { (2, 3) } else { (3, 2) };
        let window = format!(
            "cmd 11 0{mode}; cmd 44 0{x} 0{x_end}; cmd 45 0{y} 00 0{y_end} 00; cmd 4E 0{x}; cmd 4F 0{y} 00"
        );
        let simulator = white_panel("");
        play(&simulator, &[&window, "cmd 24 7F 7F 7F FF", SSD_FULL]);
        assert_eq!(black(&simulator), expected, "mode {mode}");

        // The second byte alone shows which axis moves first.
        play(&simulator, &["cmd 24 FF 00 FF FF", SSD_FULL]);
        let second = if mode & 4 == 0 { (x_end, y) } else { (x, y_end) };
        assert_eq!(black(&simulator)[0], (8 * second.0, second.1), "mode {mode}");
        assert_eq!(kinds(&simulator), []);
    }
}

#[test]
fn the_counter_returns_to_the_start_after_the_window() {
    let simulator = white_panel("");
    play(&simulator, &["cmd 4F 0F 00; cmd 24 FF*4 7F", SSD_FULL]);
    assert_eq!(black(&simulator), [(0, 0)]);
}

#[test]
fn setting_a_window_leaves_the_counter() {
    let simulator = white_panel("");
    play(&simulator, &["cmd 44 01 02; cmd 24 7F", SSD_FULL]);
    assert_eq!(black(&simulator), [(0, 0)]);
    assert_eq!(kinds(&simulator), [MisuseKind::OutsideWindow]);
}

#[test]
fn the_ssd1677_counts_x_in_pixels() {
    let simulator = small("ssd1677", BLACK_WHITE, "");
    let window = "cmd 44 10 00 1F 00; cmd 45 01 00 01 00; cmd 4E 10 00; cmd 4F 01 00";
    play(&simulator, &["cmd 47 F7; wait", window, "cmd 24 7F FE", SSD_FULL]);
    assert_eq!(black(&simulator), [(16, 1), (31, 1)]);
    assert_eq!(kinds(&simulator), []);
}

#[test]
fn a_fill_makes_a_chequered_pattern() {
    let simulator = small("ssd1680", BLACK_WHITE, "");
    play(&simulator, &["cmd 47 81; wait", SSD_FULL]);
    let picture = simulator.picture();
    let corners = [(15, 7), (16, 7), (15, 8), (16, 8)].map(|(x, y)| picture.ink(x, y));
    assert_eq!(corners, [Ink::White, Ink::Black, Ink::Black, Ink::White]);
}

#[test]
fn a_reversed_gate_scan_mirrors_top_to_bottom() {
    let simulator = white_panel("");
    play(&simulator, &["cmd 01 0F 00 01; cmd 24 7F FF*63", SSD_FULL]);
    assert_eq!(black(&simulator), [(0, 15)]);
}

#[test]
fn rows_past_the_gate_count_are_not_driven() {
    let simulator = white_panel("");
    play(&simulator, &["cmd 01 01 00 00; cmd 24 00*64", SSD_FULL]);
    assert_eq!(black(&simulator).len(), 2 * 32);
}

#[test]
fn the_shift_bit_moves_the_picture_only_where_the_panel_says_so() {
    let shown = |more: &str, options: &str| {
        let simulator = small("ssd1680", BLACK_WHITE, more);
        play(&simulator, &["cmd 47 F7; wait; cmd 4E 01; cmd 24 7F", options, SSD_FULL]);
        black(&simulator)
    };
    assert_eq!(shown("", ""), [(8, 0)]);
    assert_eq!(shown("x_offset = 8", "cmd 21 00 80"), [(0, 0)]);
    assert_eq!(shown("x_offset_without_shift = 8", "cmd 21 00 80"), [(8, 0)]);
    assert_eq!(shown("x_offset_without_shift = 8", ""), [(0, 0)]);
}

#[test]
fn colour_wins_and_ram_options_invert_or_bypass() {
    use Ink::*;
    let cases = [
        ("00", [Black, White, Red, Red]),
        ("80", [Red, Red, Black, White]),
        ("40", [Black, White, Black, White]),
        ("08", [White, Black, Red, Red]),
    ];
    for (options, expected) in cases {
        let simulator = small("ssd1680", WITH_RED, "");
        let options = format!("cmd 21 {options} 00");
        play(&simulator, &[SSD_WINDOW, "cmd 24 55*64; cmd 26 33*64", &options, SSD_FULL]);
        assert_eq!(first_inks(&simulator), expected, "{options}");
    }
}

#[test]
fn an_activation_with_the_reset_options_is_a_full_refresh() {
    let simulator = small("ssd1680", WITH_RED, "");
    play(&simulator, &[SSD_WINDOW, "cmd 24 55*64; cmd 26 33*64; cmd 20; wait"]);
    assert_eq!(first_inks(&simulator), [Ink::Black, Ink::White, Ink::Red, Ink::Red]);
}

#[test]
fn a_black_and_white_partial_leaves_the_colour() {
    let simulator = small("ssd1680a", WITH_RED, "");
    play(&simulator, &[SSD_WINDOW, "cmd 24 FF*64; cmd 26 80*64", SSD_FULL]);
    play(&simulator, &["cmd 26 FF*64; cmd 24 BF*64", SSD_PARTIAL]);
    assert_eq!(first_inks(&simulator), [Ink::Red, Ink::Black, Ink::White]);
}

#[test]
fn a_stale_old_image_shows_as_wrong_pixels() {
    // The dot is drawn and then erased, and the old image is never brought up to date.
    let dot_stays = |handover: Option<Handover>, setup: &str| {
        let simulator = white_panel("");
        handover.inspect(|handover| simulator.set_handover(*handover));
        play(&simulator, &[setup, "cmd 24 7F FF*63", SSD_PARTIAL]);
        assert_eq!(black(&simulator), [(0, 0)]);
        play(&simulator, &["cmd 24 FF*64; cmd 20; wait"]);
        !black(&simulator).is_empty()
    };
    let ping_pong = "cmd 37 00*5 40 00*4";
    assert!(dot_stays(None, ""));
    assert!(!dot_stays(None, ping_pong));
    assert!(dot_stays(Some(Handover::Neither), ping_pong));
    assert!(!dot_stays(Some(Handover::Copy), ""));
    assert!(!dot_stays(Some(Handover::Swap), ""));
}

#[test]
fn a_swap_leaves_the_new_ram_one_image_behind() {
    for (handover, expected) in [(Handover::Swap, vec![]), (Handover::Copy, vec![(0, 0)])] {
        let simulator = white_panel("");
        simulator.set_handover(handover);
        play(&simulator, &["cmd 24 7F FF*63", SSD_PARTIAL, SSD_PARTIAL]);
        assert_eq!(black(&simulator), expected);
    }
}

#[test]
fn ram_outlives_resets_and_the_first_sleep_mode_only() {
    let cases = [
        ("cmd 12; wait", true),
        ("rst 0; rst 1", true),
        ("cmd 10 01; rst 0; rst 1", true),
        ("cmd 10 03; rst 0; rst 1", false),
        ("power 0; power 1", false),
    ];
    for (event, is_kept) in cases {
        let simulator = white_panel("");
        play(&simulator, &["cmd 24 7F FF*63", event, SSD_FULL]);
        assert_eq!(black(&simulator) == [(0, 0)], is_kept, "{event}");
        assert_eq!(kinds(&simulator).contains(&MisuseKind::UnwrittenRam), !is_kept, "{event}");
    }
}

#[test]
fn a_reset_restores_the_entry_mode() {
    let simulator = white_panel("");
    play(&simulator, &["cmd 11 00; rst 0; rst 1", SSD_WINDOW, "cmd 24 7F FF*63", SSD_FULL]);
    assert_eq!((black(&simulator), kinds(&simulator)), (vec![(0, 0)], vec![]));
}

#[test]
fn a_window_from_before_a_reset_pulse_works_but_is_reported() {
    let simulator = white_panel("");
    play(&simulator, &["rst 0; rst 1; cmd 24 FF*4 7F FF*59", SSD_FULL]);
    assert_eq!(black(&simulator), [(0, 1)]);
    assert_eq!(kinds(&simulator), [MisuseKind::Unspecified]);
}

#[test]
fn a_source_shift_from_before_a_reset_pulse_works_but_is_reported() {
    let simulator = white_panel("x_offset_without_shift = 8");
    play(&simulator, &["cmd 21 00 80; rst 0; rst 1", SSD_WINDOW, "cmd 24 7F FF*63", SSD_FULL]);
    assert_eq!(black(&simulator), [(0, 0)]);
    assert_eq!(kinds(&simulator), [MisuseKind::Unspecified]);
}

#[test]
fn the_supplies_stay_on_between_activations() {
    let simulator = white_panel("");
    play(&simulator, &["cmd 22 F0; cmd 20; wait; cmd 24 7F FF*63; cmd 22 04; cmd 20; wait"]);
    assert!(simulator.supplies_on());
    play(&simulator, &["cmd 22 03; cmd 20; wait"]);
    assert_eq!((black(&simulator), kinds(&simulator)), (vec![(0, 0)], vec![]));
}

//! Each bit that a controller's file describes does what its datasheet says.

use inkspec_sim::Ink::*;
use inkspec_sim::MisuseKind::*;
use inkspec_sim::Simulator;

use crate::bench::*;

/// A small panel whose glass is wired for the plain scan, but for these keys.
fn wired(controller: &str, keys: &str) -> Simulator {
    let keys =
        if keys.contains("first_gate") { keys.into() } else { format!("first_gate = 0\n{keys}") };
    small(controller, BLACK_WHITE, &format!("[glass]\n{keys}"))
}

/// Where the first pixel of RAM rows 1 and 9 lands.
fn ssd_dots(simulator: &Simulator, setup: &str) -> Vec<(u32, u32)> {
    let pixels = "cmd 24 FF*4 7F FF*31 BF FF*27";
    play(simulator, &[setup, SSD_WINDOW, pixels, SSD_FULL]);
    black(simulator)
}

#[test]
fn the_gates_are_scanned_in_the_order_that_is_set() {
    // The SSD1680 datasheet: G1, G0, G3 with GD; G0, G2, G4 and then the odd gates with SM.
    for (options, dots) in [
        ("00", [(0, 1), (1, 9)]),
        ("04", [(0, 0), (1, 8)]),
        ("02", [(0, 2), (1, 3)]),
        ("06", [(1, 2), (0, 3)]),
    ] {
        assert_eq!(ssd_dots(&wired("ssd1680", ""), &format!("cmd 01 0F 00 {options}")), dots);
    }
    let glass = wired("ssd1680", "interlaced_gates = true\nswapped_gates = true");
    assert_eq!(ssd_dots(&glass, "cmd 01 0F 00 06"), [(0, 1), (1, 9)]);
}

#[test]
fn glass_of_format_1_is_taken_to_suit_the_scan() {
    let glass = small("ssd1680", BLACK_WHITE, "");
    assert_eq!(ssd_dots(&glass, "cmd 01 0F 00 02; cmd 0F 03 00"), [(0, 1), (1, 9)]);
}

#[test]
fn a_later_first_gate_or_source_moves_the_picture() {
    assert_eq!(ssd_dots(&wired("ssd1680", ""), "cmd 0F 03 00"), [(0, 4), (1, 12)]);
    // The last three rows then show RAM that was never written.
    assert_eq!(ssd_dots(&wired("ssd1680", "first_gate = 3"), "")[0], (1, 6));

    let simulator = wired("uc8179c", "");
    play(&simulator, &["cmd 00 1F; cmd 65 00 08 00 02; cmd 13 7F FF*63", UC_REFRESH]);
    assert_eq!(black(&simulator), [(8, 2)]);
}

#[test]
fn an_older_chip_inverts_or_bypasses_its_ram_by_flags() {
    let window = "cmd 44 00 03; cmd 45 00 0F; cmd 4E 00; cmd 4F 00; cmd 24 55*64";
    for (options, inks) in
        [("01", [Black, White]), ("05", [White, Black]), ("41", [Black; 2]), ("51", [White; 2])]
    {
        let simulator = Simulator::from_toml(
            "format = 1\nextends = \"waveshare-2in13\"\n[panel]\nid = \"a\"\nwidth = 32\nheight = 16",
        );
        let simulator = simulator.unwrap();
        play(&simulator, &[window, &format!("cmd 21 {options}; cmd 22 D4; cmd 20; wait")]);
        assert_eq!(first_inks(&simulator), inks, "21 {options}");
    }
}

#[test]
fn nothing_is_driven_without_the_chips_own_supplies() {
    for setup in ["cmd 00 1D", "cmd 00 1F; cmd 01 07 07 3F 3F; cmd 01 06", "cmd 00 1F; cmd 01 05"] {
        let simulator = small("uc8179c", BLACK_WHITE, "");
        play(&simulator, &[setup, "cmd 13 00*64", UC_REFRESH]);
        assert_eq!(black(&simulator), [], "{setup}");
        assert!(kinds(&simulator).contains(&RefreshWithoutPower), "{setup}");
    }
}

#[test]
fn dual_spi_garbles_the_pixels() {
    let simulator = small("uc8179c", BLACK_WHITE, "");
    play(&simulator, &["cmd 00 1F; cmd 15 10; cmd 13 FF*64", UC_REFRESH]);
    assert_ne!(black(&simulator), []);
    assert!(kinds(&simulator).contains(&Unspecified));
}

#[test]
fn a_preset_is_the_resolution_unless_otp_has_one() {
    // The UC8151C's first preset has 96 sources, so the fifth byte is still in the first row.
    for (glass, dots) in [("", vec![]), ("[glass]\notp_supplies = [\"resolution\"]", vec![(0, 1)])]
    {
        let text = description("uc8151c", (32, 16), BLACK_WHITE, glass);
        let simulator = Simulator::from_toml(&text).unwrap();
        play(&simulator, &["cmd 00 1F; cmd 13 FF*4 7F FF*187", UC_REFRESH]);
        assert_eq!(black(&simulator), dots);
    }
}

#[test]
fn the_vendors_clear_of_an_old_4_2_inch_b_is_white() {
    let simulator = Simulator::new("gdeq042z21").unwrap();
    play(&simulator, &["cmd 00 0F; cmd 10 FF*15000; cmd 13 FF*15000", UC_REFRESH]);
    assert_eq!(pixels_of(&simulator.picture(), White).len(), 400 * 300);
}

#[test]
fn a_window_that_leaves_the_panel_is_reported_though_no_pixel_does() {
    for (controller, setup, words) in [
        ("uc8151c", "cmd 91; cmd 90 00 07 00 00 00 10 01; cmd 13 00", "row 16,"),
        ("uc8151c", "cmd 91; cmd 90 00 27 00 00 00 0F 01; cmd 13 00", "column 39,"),
        ("ssd1680", "cmd 44 00 03; cmd 45 00 00 10 00; cmd 24 00", "row 16,"),
        ("ssd1680", "cmd 44 00 04; cmd 45 00 00 0F 00; cmd 24 00", "column 39,"),
    ] {
        let simulator = small(controller, BLACK_WHITE, "");
        play(&simulator, &[setup]);
        let misuse = simulator.finish();
        assert_eq!(kinds(&simulator), [OutsideWindow], "{setup}");
        assert!(misuse[0].message.contains(words), "{misuse:?}");
    }
}

#[test]
fn only_a_chip_whose_datasheet_says_so_is_deaf_after_a_reset() {
    for (controller, is_on) in [("uc8151c", true), ("uc8179c", false)] {
        let simulator = small(controller, BLACK_WHITE, "");
        play(&simulator, &["rst 0; rst 1; delay 289; cmd 04; delay 50000"]);
        assert_eq!(simulator.supplies_on(), is_on, "{controller}");
    }
}

#[test]
fn a_recorded_busy_outranks_that_datasheet() {
    let simulator = small("uc8179c", BLACK_WHITE, "");
    play(&simulator, &["rst 0; rst 1; delay 289; cmd 00 1F; cmd 13 55*64", UC_REFRESH]);
    assert_eq!((first_inks(&simulator), kinds(&simulator)), ([Black, White], vec![]));
}

//! What a description can say of its glass.

use inkspec_sim::Ink::*;
use inkspec_sim::Simulator;

use crate::bench::*;

const GREYS: &str = "codes = { white = 0, light = 1, dark = 2, black = 3 }";

#[test]
fn a_forced_temperature_selects_greys_from_otp() {
    let glass = format!("[glass]\notp = [{{ when = [\"1A 5A\"], {GREYS} }}]");
    let cases = [
        ("cmd 1A 5A; cmd 22 D7", [White, Light, Dark, Black]),
        ("cmd 1A 6A; cmd 22 D7", [Black, White, Black, White]),
        // The sensor's reading replaces the forced one.
        ("cmd 1A 5A; cmd 22 F7", [Black, White, Black, White]),
    ];
    for (update, expected) in cases {
        let simulator = small("ssd1680", BLACK_WHITE, &glass);
        play(&simulator, &[SSD_WINDOW, "cmd 24 55*64; cmd 26 33*64", update, "cmd 20; wait"]);
        assert_eq!(first_inks(&simulator), expected, "{update}");
    }
}

#[test]
fn mistakes_in_the_glass_section_are_named() {
    let cases = [
        ("otp = [{ codes = { black = 0, dark = 1, white = 3 } }]".into(), "the four codes"),
        (format!("otp = [{{ differential = true, {GREYS} }}]"), "has no `codes`"),
        ("defaults = [\"50\"]".into(), "not a command with data"),
    ];
    for (key, expected) in cases {
        let text = description("ssd1680", (32, 16), BLACK_WHITE, &format!("[glass]\n{key}"));
        let message = Simulator::from_toml(&text).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn glass_may_start_at_a_later_row_and_want_a_reversed_scan() {
    let shown = |key: &str, scan: &str| {
        let simulator = small("ssd1680", BLACK_WHITE, key);
        play(&simulator, &["cmd 47 F7; wait; cmd 4F 05 00; cmd 24 7F", scan, SSD_FULL]);
        black(&simulator)
    };
    let later = r#"y_offset = 4
        [sequences]
        init = [{ run = "wake" }, { driver_output = { mux = "height + 4 - 1" } }]"#;
    assert_eq!(shown(later, ""), [(0, 1)]);
    assert_eq!(shown("[glass]\nreverse_gates = true", "cmd 01 0F 00 01"), [(0, 5)]);
    assert_eq!(shown("[glass]\nreverse_gates = true", ""), [(0, 10)]);
}

#[test]
fn defaults_from_otp_hold_until_the_host_writes() {
    let simulator = small("uc8151c", WITH_RED, "[glass]\ndefaults = [\"50 77\"]");
    play(&simulator, &["rst 0; rst 1; wait; cmd 00 0F; cmd 10 FF*64; cmd 13 55*64", UC_REFRESH]);
    assert_eq!(first_inks(&simulator), [Red, White]);
    play(&simulator, &["cmd 50 D7", UC_REFRESH]);
    assert_eq!(first_inks(&simulator), [White, Red]);
}

#[test]
fn alternating_glass_crosses_the_tables_for_changes_at_every_second_refresh() {
    let simulator = small("uc8151c", BLACK_WHITE, "[glass]\nalternates = true");
    let tables = |black_to_white: &str, white_to_black: &str| {
        format!(
            "cmd 20 00*44; cmd 21 00*42; cmd 24 00*42; cmd 22 {black_to_white} 14 00 00 00 01 00*36; \
             cmd 23 {white_to_black} 14 00 00 00 01 00*36"
        )
    };
    play(&simulator, &["cmd 00 3F; cmd 10 FF*64; cmd 13 7F*64", &tables("80", "40"), UC_REFRESH]);
    assert_eq!(first_inks(&simulator), [Black, White]);
    play(&simulator, &["cmd 13 BF*64", &tables("40", "80"), UC_REFRESH]);
    assert_eq!(first_inks(&simulator), [White, Black]);
}

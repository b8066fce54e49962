//! Host waveforms, applied pixel by pixel.

use inkspec_sim::Ink::{self, *};
use inkspec_sim::MisuseKind;

use crate::bench::*;

/// An SSD1675A waveform with one group. In each row's level byte, 01 is towards black.
fn ssd1675a_lut(rows: [u8; 4], frames: &str) -> String {
    let levels = rows.map(|levels| format!("{levels:02X} 00*6")).join(" ");
    format!("cmd 32 {levels} 00*7 {frames} 00*31")
}

/// What a waveform makes of the codes 0 to 3, on glass that starts as `before`.
fn shown(before: Ink, lut: &str, update: &str) -> [Ink; 4] {
    let simulator = small("ssd1680", BLACK_WHITE, "");
    let fill = if before == Black { "cmd 24 00*64" } else { "cmd 24 FF*64" };
    play(&simulator, &[SSD_WINDOW, fill, SSD_FULL, "cmd 24 55*64; cmd 26 33*64", lut, update]);
    assert_eq!(kinds(&simulator), []);
    first_inks(&simulator)
}

/// An SSD1680 waveform with one group.
fn ssd1680_lut(rows: [u8; 4], frames: [u8; 4]) -> String {
    let levels = rows.map(|levels| format!("{levels:02X} 00*11")).join(" ");
    let [a, b, c, d] = frames.map(|frames| format!("{frames:02X}"));
    format!("cmd 32 {levels} 00*12 {a} {b} 00 {c} {d} 00 00 00*77 22*6 00*3")
}

const DRIVE: &str = "cmd 22 C7; cmd 20; wait";

#[test]
fn the_last_pulse_decides_whatever_was_there() {
    let lut = ssd1680_lut([0x90, 0x60, 0x60, 0x90], [15, 15, 0, 0]);
    for before in [Black, White] {
        assert_eq!(shown(before, &lut, DRIVE), [Black, White, White, Black]);
    }
}

#[test]
fn a_short_touch_leaves_a_pixel_as_it_was() {
    // Waveshare's partial waveforms top up the unchanged pixels with one frame.
    let lut = ssd1680_lut([0x10, 0xA0, 0x50, 0x20], [20, 1, 0, 0]);
    assert_eq!(shown(White, &lut, DRIVE), [White, White, Black, White]);
    assert_eq!(shown(Black, &lut, DRIVE), [Black, White, Black, Black]);
}

#[test]
fn short_pulses_after_a_shake_make_greys() {
    let lut = ssd1680_lut([0x60, 0x61, 0x64, 0x90], [30, 30, 8, 3]);
    assert_eq!(shown(White, &lut, DRIVE), [White, Light, Dark, Black]);
}

#[test]
fn a_short_trim_of_a_black_and_white_waveform_makes_no_grey() {
    let lut = ssd1680_lut([0x90, 0x64, 0x90, 0x64], [30, 30, 1, 0]);
    assert_eq!(shown(Black, &lut, DRIVE), [Black, White, Black, White]);
}

#[test]
fn an_empty_waveform_drives_nothing() {
    assert_eq!(shown(Black, "cmd 32 00*153", DRIVE), [Black; 4]);
}

#[test]
fn a_load_from_otp_discards_the_host_waveform() {
    assert_eq!(shown(Black, "cmd 32 00*153", SSD_FULL), [Black, White, Black, White]);
}

#[test]
fn the_layout_is_the_controllers() {
    let simulator = small("ssd1680", BLACK_WHITE, "");
    let lut = ssd1675a_lut([0x80, 0x40, 0x80, 0x40], "0A 00 00 00");
    play(&simulator, &[SSD_WINDOW, "cmd 24 55*64; cmd 26 33*64", &lut, DRIVE]);
    assert_ne!(first_inks(&simulator), [White, Black, White, Black]);

    let simulator = inkspec_sim::Simulator::new("epa128296a101a").unwrap();
    play(&simulator, &["cmd 24 55*5920; cmd 26 33*5920", &lut, DRIVE]);
    assert_eq!(first_inks(&simulator), [White, Black, White, Black]);
}

/// The five tables of a UC8151C, where 21 to 24 each have one pulse of 20 frames.
fn uc_luts(levels: [u8; 4]) -> String {
    let table = |row: usize| format!("cmd 2{} {:02X} 14 00 00 00 01 00*36", row + 1, levels[row]);
    format!("cmd 20 00*44; {}", [0, 1, 2, 3].map(table).join("; "))
}

#[test]
fn a_uc_picks_its_table_by_old_and_new() {
    // The pixels have {new, old} = 00, 01, 10 and 11, and only one table drives towards black.
    let tables_of_pixels = [("87", [0, 1, 2, 3]), ("97", [3, 2, 1, 0]), ("B7", [2, 2, 1, 1])];
    for (interval, tables) in tables_of_pixels {
        for table in 0..4 {
            let simulator = small("uc8151c", BLACK_WHITE, "");
            let luts = uc_luts(std::array::from_fn(|row| if row == table { 0x40 } else { 0 }));
            let setup = format!("cmd 00 3F; cmd 50 {interval}; cmd 10 55*64; cmd 13 33*64");
            play(&simulator, &[&setup, &luts, UC_REFRESH]);
            let expected = tables.map(|own| if own == table { Black } else { White });
            assert_eq!(first_inks(&simulator), expected, "CDI {interval}, table {table}");
        }
    }
}

#[test]
fn the_low_voltage_brings_up_the_colour() {
    let simulator = small("uc8151c", WITH_RED, "");
    let luts = uc_luts([0x00, 0xC0, 0x80, 0x40]);
    play(&simulator, &["cmd 00 2F; cmd 10 55*64; cmd 13 33*64", &luts, UC_REFRESH]);
    assert_eq!(first_inks(&simulator), [Black, White, Red, Red]);
}

#[test]
fn a_uc_uses_its_tables_only_when_told_to() {
    let simulator = small("uc8151c", BLACK_WHITE, "");
    play(&simulator, &["cmd 00 1F; cmd 13 55*64", &uc_luts([0; 4]), UC_REFRESH]);
    assert_eq!(first_inks(&simulator), [Black, White]);

    play(&simulator, &["rst 0; rst 1; wait; cmd 00 3F; cmd 13 55*64", UC_REFRESH]);
    assert_eq!(kinds(&simulator), [MisuseKind::NoWaveform]);
}

//! A trace against a panel's own driver.

use std::path::Path;

use inkspec_codegen::load::Loader;
use inkspec_sim::Trace;

use crate::support::{diff, epa_program, panel};

#[test]
fn diff_allows_a_flip_and_any_order_or_pause_among_settings() {
    let (panel, program) = (panel("epa128296a101a"), epa_program("FF*4736"));
    assert_eq!(diff(&panel, &program), [""; 0]);
    let shuffled =
        program.replace("cmd 2C 26\ncmd 03 17", "cmd 03 17\ndelay 200000\ncmd 2C 50\ncmd 2C 26");
    assert_eq!(diff(&panel, &shuffled.replace("01 27 01 00", "01 27 01 01")), [""; 0]);
}

#[test]
fn diff_names_whatever_one_changed_byte_sets() {
    let (panel, program) = (panel("epa128296a101a"), epa_program("FF*4736"));
    for (from, to, expected) in [
        ("2C 26", "2C 50", "vcom.level: -2 V (0x50) in the trace, and -0.95 V (0x26) in"),
        ("04 41 00 32", "04 41 00 30", "source_voltage.vsl: -14.5 V"),
        ("17 04 00*3", "18 04 00*3", "write_lut, timing in group 0: frames [24, 4, 0, 0]"),
        ("32 90", "32 A0", "write_lut, levels of lut0 in group 0: vsl vsl vss vss"),
        ("3C 01", "3C 03", "border.lut: lut3"),
        ("cmd 22", "cmd 21 08\ncmd 22", "ram_options.ram1: "),
        ("cmd 22", "cmd 99 01\ncmd 22", "0x99: 01 in the trace, and not set"),
        ("cmd 44 00 0F", "cmd 44", "x_window, data bytes: 0 in the trace, and 2"),
        ("cmd 10 01", "", "sleep: awake in the trace"),
        ("22 C7", "22 C4", "supplies: still on at deep sleep"),
    ] {
        let found = diff(&panel, &program.replacen(from, to, 1));
        assert!(found.len() == 1 && found[0].starts_with(expected), "{to}: {found:?}");
    }
    assert!(diff(&panel, "cmd 12\n").iter().any(|found| found.starts_with("refresh: none")));
}

/// GxEPD2's GDEW042Z15, without its repeats: a full refresh, and then a patch.
const Z15: &str = "rst 1, delay 10000, rst 0, delay 2000, rst 1, delay 10000, wait, cmd 06 17 17 17, \
    cmd 00 0F, cmd 61 01 90 01 2C, cmd 50 F7, cmd 04, wait, cmd 10 FF*15000, cmd 13 FF*15000, cmd 12, \
    wait, cmd 91, cmd 90 00 10 00 2F 00 30 00 3F 00, cmd 10 00*64, cmd 13 FF*64, cmd 92, cmd 12, wait, \
    cmd 02, wait, cmd 07 A5";

/// The differences and notes of a panel, with some lines added to it, from a trace on one line.
fn compare(id: &str, lines: &str, trace: &str) -> Vec<String> {
    compare_in(1, id, lines, trace)
}

fn compare_in(format: u8, id: &str, lines: &str, trace: &str) -> Vec<String> {
    let text = format!("format = {format}\nextends = '{id}'\n[panel]\nid = 'changed'\n{lines}");
    let panel = Loader::new().panel_from_text("changed.toml", &text, Path::new("")).value.unwrap();
    let trace = Trace::parse(trace.replace(", ", "\n")).unwrap();
    let found = inkspec_traces::compare(&panel, &trace).unwrap();
    found.iter().map(|difference| difference.words(&panel.controller)).collect()
}

#[track_caller]
fn assert_finds(found: &[String], expected: &str) {
    assert!(found.len() == 1 && found[0].starts_with(expected), "no `{expected}`: {found:#?}");
}

#[test]
fn diff_sees_a_change_to_the_window_the_order_or_the_waiting() {
    assert_eq!(compare("gdew042z15", "", Z15), [""; 0]);
    let power_on = "cmd 04, wait";
    for (from, to, expected) in [
        ("cmd 92, cmd 12, wait", "cmd 12, wait, cmd 92", "window: a windowed refresh in the trace"),
        ("00 3F 00", "00 3F 01", "partial_window.scan_all: 1 in the trace, and 0"),
        (power_on, "cmd 06 07 07 07, cmd 04, wait, cmd 06 17 17 17", "order of booster: after"),
        (
            "cmd 50 F7, cmd 04, wait",
            "cmd 04, wait, cmd 50 F7",
            "note: order of data_interval: after",
        ),
        (
            "cmd 02, wait",
            "cmd 02, delay 50000",
            "wait after power_off: no wait for BUSY in the trace",
        ),
        (power_on, "cmd 04", "wait after power_on: no wait"),
        (power_on, "cmd 04, delay 200000", "note: wait after power_on: no wait"),
        (power_on, "cmd 04, delay 100000, wait", "pause after power_on: 100 ms in the trace"),
        (power_on, "cmd 04, wait, delay 20000", "pause after power_on, once BUSY ends: 20 ms"),
        ("cmd 02", "cmd 82 00, delay 1500000, cmd 02", "pause before power_off: 1.5 s"),
        (
            "cmd 00 0F",
            "cmd 00 0F, wait",
            "note: wait after a setting: a wait for BUSY in the trace",
        ),
        (
            "rst 1, delay 10000, wait",
            "rst 1, delay 200000, wait",
            "note: pause after reset: 200 ms",
        ),
        ("delay 2000", "delay 10000", "note: reset pulse: low for 10 ms in the trace"),
        ("delay 2000", "delay 200000", "reset pulse: low for 200 ms in the trace"),
    ] {
        let found = compare("gdew042z15", "", &Z15.replacen(from, to, 1));
        assert_finds(&found, expected);
    }
}

#[test]
fn a_short_write_leaves_the_rest_of_a_register_in_force() {
    // The second write repeats the first byte, so all three were in force at power-on.
    let trace = Z15.replacen("cmd 06 17 17 17", "cmd 06 17 17 1F", 1);
    let trace = trace.replacen("cmd 04, wait", "cmd 04, wait, cmd 06 17", 1);
    let booster = "[sequences]\ninit = [{ run = 'wake' }, { run = 'settings' }, { raw = '06 17 17 1F' }, { run = 'power_on' }]";
    assert_eq!(compare("gdew042z15", booster, &trace), [""; 0]);
}

#[test]
fn diff_sees_what_a_description_leaves_out_or_adds() {
    let wake = |pulse: &str, then: &str| {
        format!("[sequences]\nwake = [{{ reset = {{ high = '10 ms', {pulse} }} }}, {then}]")
    };
    let wait = "{ wait = '1 s' }";
    for (lines, expected) in [
        (wake("low = '2 ms', settle = '2 ms'", wait), "pause after reset: 10 ms in the trace"),
        (wake("low = '2 ms', settle = '10 ms'", ""), "wait after reset: a wait for BUSY in the trace"),
        (wake("low = '100 us', settle = '10 ms'", wait), "reset pulse: low for 2 ms in the trace"),
        // On Waveshare's boards, this cuts the power.
        (wake("low = '10 ms', settle = '10 ms'", wait), "reset pulse: low for 2 ms in the trace"),
        // Its registers are those of the full mode, which has no window.
        (
            "[modes.partial]\nrefresh = [{ run = 'enter_window' }, { run = 'super' }, { raw = '92' }]".into(),
            "window: a refresh with no window in the trace, and a windowed refresh",
        ),
    ] {
        assert_finds(&compare("gdew042z15", &lines, Z15), expected);
    }
}

#[test]
fn diff_sees_the_loss_of_a_window_that_is_the_chips_only_size() {
    let full = Z15.split(", cmd 91").next().unwrap().replace("cmd 61 01 90 01 2C, ", "");
    let full = format!("{full}, cmd 02, wait, cmd 07 A5");
    let windowed = full.replace("cmd 10", "cmd 91, cmd 90 00 00 01 8F 00 00 01 2B 00, cmd 10");
    let no_size =
        "[sequences]\nsize = []\n[glass]\ndefaults = ['50 F7']\n[modes.partial]\nenabled = false";
    assert_eq!(compare("gdew042z15", no_size, &full), [""; 0]);
    assert_finds(&compare("gdew042z15", no_size, &windowed), "window: a refresh in a window of");
    let for_pixels = windowed.replace("cmd 12", "cmd 92, cmd 12");
    assert_finds(
        &compare("gdew042z15", no_size, &for_pixels),
        "window, as the chip's only size: 400 x 300",
    );
}

#[test]
fn diff_sees_which_side_of_a_read_a_setting_falls_on() {
    // GxEPD2's GDEH0576T81.
    let trace = |middle: &str| {
        format!(
            "delay 100000, rst 0, delay 10000, rst 1, delay 10000, wait, cmd 00 2F 0E, cmd 06 0F 8B 9C C1, \
            cmd E7 C1, cmd 30 08, cmd 50 77, cmd 61 03 98 02 A8, cmd 62 98 98 98 75 CA B2 98 7E, \
            cmd 65 00*4, cmd E9 01, {middle}, cmd E6 F1, cmd A5, wait, cmd 04, wait, cmd 10 FF*156400, \
            cmd 12 00, wait, cmd 02 00, wait, cmd 07 A5"
        )
    };
    let only_full = "[modes.partial]\nenabled = false";
    let found = compare_in(2, "gdeh0576t81", only_full, &trace("cmd E0 02, read 40 1 = 19"));
    assert_finds(&found, "order of cascade: before the read of 0x40 in the trace, and after");
}

#[test]
fn a_trace_that_shows_no_waits_or_no_times_is_not_faulted_for_them() {
    let untimed: Vec<&str> = Z15.split(", ").filter(|event| !event.starts_with("delay")).collect();
    assert_eq!(compare("gdew042z15", "", &untimed.join(", ")), [""; 0]);
    let without_busy = Z15.replace("10000, wait", "10000").replace("wait", "delay 20000000");
    assert_eq!(compare("gdew042z15", "", &without_busy), [""; 0]);
}

#[test]
fn diff_holds_each_of_two_chips_to_its_own_settings_and_their_order() {
    let halves = "format = 1\n[panel]\nid = 'halves'\ncontroller = 'uc8179c'\nwidth = 48\nheight = 16\n\
        inks = ['black', 'white']\nchip_selects = 2\n\
        [[chips]]\ncolumns = [0, 23]\n[[chips]]\ncolumns = [24, 47]\n\
        [sequences]\nsize = [{ raw = '61 00 18 00 10' }, { raw = '82 12' }]\n\
        write_planes = [{ write = 'left', select = 'first' }, { write = 'right', select = 'second' }]\n\
        white_border = [{ raw = '50 23 07' }]\n[planes]\n\
        left = { command = 'write_ram2', columns = [0, 23], codes = { black = 0, white = 1 } }\n\
        right = { command = 'write_ram2', columns = [24, 47], codes = { black = 0, white = 1 } }";
    let mut loader = Loader::new();
    let loaded = loader.panel_from_text("halves.toml", halves, Path::new(""));
    let panel = loaded.value.unwrap_or_else(|| panic!("{}", loader.render(&loaded.diagnostics)));
    let found = |middle: &str| {
        let trace = format!(
            "rst 0, rst 1, wait, cmd 00 1F, cmd 61 00 18 00 10, cmd 50 23 07, {middle}, cs 1, cmd 13 FF*48, \
            cs 2, cmd 13 FF*48, cs 1 2, cmd 12, wait, cmd 02, wait, cmd 07 A5"
        );
        diff(&panel, &trace.replace(", ", "\n"))
    };
    assert_eq!(found("cmd 82 12, cmd 04, wait"), [""; 0]);
    let other_level = found("cs 1, cmd 82 12, cs 2, cmd 82 13, cs 1 2, cmd 04, wait");
    assert_finds(&other_level, "vcom.level of the second chip: -1.05 V");
    let later = found("cs 1, cmd 82 12, cs 1 2, cmd 04, wait, cs 2, cmd 82 12");
    assert_finds(&later, "order of vcom of the second chip: after power-on");
}

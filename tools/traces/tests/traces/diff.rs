//! A trace against a panel's own driver.

use crate::support::{diff, epa_program, panel};

#[test]
fn diff_ignores_order_delays_and_a_flip() {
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
        ("cmd 10 01", "", "sleep: awake in the trace"),
        ("22 C7", "22 C4", "supplies: still on at deep sleep"),
    ] {
        let found = diff(&panel, &program.replacen(from, to, 1));
        assert!(found.len() == 1 && found[0].starts_with(expected), "{to}: {found:?}");
    }
    assert!(diff(&panel, "cmd 12\n").iter().any(|found| found.starts_with("refresh: none")));
}

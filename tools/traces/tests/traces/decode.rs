//! A trace in words.

use inkspec_sim::Trace;

use crate::support::{epa_program, panel};

#[test]
fn decode_gives_names_and_volts() {
    let trace = Trace::parse(epa_program("FF*4736") + "cmd 71\ncmd 30\nread 2F 1 = 21\n").unwrap();
    let text = inkspec_traces::decode(&panel("epa128296a101a").controller, &trace);
    for expected in [
        "source_voltage: vsh1 = 15 V, vsh2 = off, vsl = -15 V",
        "vcom: level = -0.95 V",
        "lasting 78 frames",
        "4736 bytes of pixels",
        "not a command of the SSD1675A",
        "(programs OTP)",
        "chip_id = 1",
    ] {
        assert!(text.contains(expected), "no `{expected}` in\n{text}");
    }
}

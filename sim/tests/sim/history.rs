//! The record of each refresh that the trace tools read.

use std::path::Path;

use inkspec_codegen::load::Loader;
use inkspec_sim::Trace;
use inkspec_sim::history::{History, MOST_REFRESHES, Origin};

use crate::bench::{BLACK_WHITE, description};

#[test]
fn each_refresh_has_its_registers_and_where_they_came_from() {
    let panel = Loader::new().panel("waa0213a2aaa6nxxx000", Path::new("")).value.unwrap();
    let text = "cmd 2C 36; cmd 3C 05; cmd 1A 64; cmd 24 7F; cmd 22 D7; cmd 20; wait; \
                cmd 2C 50; cmd 22 C7; cmd 20; wait; cmd 10 01";
    let history = History::of(&panel, &Trace::parse(text.replace(';', "\n")).unwrap());
    let [first, second] = &history.refreshes[..] else { panic!("there are two refreshes") };
    assert_eq!((first.position, second.line), (5, Some(10)));

    let chip = &first.chips[0];
    let origins = [0x2C, 0x3C, 0x11].map(|opcode| chip.registers[&opcode].origin);
    assert_eq!(origins, [Origin::Loaded, Origin::Host, Origin::Reset]);
    assert_eq!(chip.otp_load.as_ref().unwrap().forced_temperature.as_ref().unwrap()[0], 0x64);
    assert_eq!([0, 1, 8].map(|x| chip.rams[0].code(x, 0)), [Some(0), Some(1), None]);
    assert_eq!(chip.uses_ram, [true, false]);

    assert_eq!(second.chips[0].registers[&0x2C].data, [0x50]);
    assert!(history.asleep && !history.supplies_on);
    assert_eq!(history.last_registers[0][&0x10].data, [0x01]);
}

#[test]
fn a_long_capture_is_cut_and_says_so() {
    let text = description("ssd1680", (32, 16), BLACK_WHITE, "");
    let panel = Loader::new().panel_from_text("small.toml", &text, Path::new("")).value.unwrap();
    let trace = Trace::parse("cmd 20\nwait\n".repeat(MOST_REFRESHES + 3)).unwrap();
    let history = History::of(&panel, &trace);
    assert_eq!((history.refreshes.len(), history.omitted), (MOST_REFRESHES, 3));
}

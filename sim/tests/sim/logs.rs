//! A serial monitor's log, with a line for each byte.

use inkspec_sim::{Ink, Simulator, Trace};

use crate::bench::{BLACK_WHITE, description};

const EVENTS: [&str; 9] =
    ["rst 0", "delay 2000", "rst 1", "cmd 12", "wait", "cmd 04", "data 41", "data 00", "data f2"];
const TRACE: &str = "rst 0\ndelay 2000\nrst 1\ncmd 12\nwait\ncmd 04 41 00 F2\n";

/// In the forms that the ROMs of the ESP32 and ESP8266, ESP-IDF and vendors' demos print.
const OTHER_PRINTS: [&str; 12] = [
    "rst:0x1 (POWERON_RESET),boot:0x13 (SPI_FAST_FLASH_BOOT)",
    " ets Jan  8 2013,rst cause:2, boot mode:(3,6)",
    "load:0x3fff0030,len:1184",
    "\x1B[0;32mI (60) boot:  1 phy_init   RF data     01 01 0000f000 00001000\x1B[0m",
    "chksum 0x2d",
    "e-Paper busy release",
    "data partition mounted",
    "cmd failed",
    "wait for the panel",
    "read 12 bytes",
    "T: 25",
    "Sending image data",
];

#[test]
fn a_log_gives_its_events_behind_any_monitors_prefix() {
    for (before, after) in [
        ("", ""),
        ("14:02:11.482 -> ", "\r"),
        ("14:02:11.482 > ", ""),
        ("[14:02:11.482]", ""),
        ("\x1B[0;32mI (1234) epd: ", "\x1B[0m"),
        ("␛[0;32mI (1234) epd: ", "␛[0m"),
        ("[00:00:01.234,000] \x1B[0m<inf> epd: ", "\x1B[0m"),
        ("DEBUG:waveshare_epd.epd2in13:", ""),
        ("2025-03-01 14:02:11,482 - DEBUG - ", ""),
        ("0.001234 INFO  ", ""),
        ("Mar  1 14:02:11 pi python[412]: ", ""),
        ("epd ", ""),
    ] {
        let mut log = OTHER_PRINTS.join("\n") + "\n\n";
        for (event, other) in EVENTS.iter().zip(OTHER_PRINTS) {
            log += &format!("{before}{event}{after}\n{before}{other}{after}\n");
        }
        let trace = Trace::parse(&log).unwrap();
        assert_eq!(trace.to_string(), TRACE, "{before}");
        assert!(trace.notes()[0].starts_with("Passed over 21 lines"), "{:?}", trace.notes());
    }
}

#[test]
fn a_damaged_event_is_never_passed_over() {
    let damaged = "data f|data|data fg|data 255|data ffdata 00|data ffbusy|data ff busy|dta ff|ata ff|a ff|ff|\
        dat|dataff|d\u{FFFD}ta ff|data\u{FFFD}ff|data f\u{FFFD}|cm 24|md 24|cmd24|cmd|cmd 2|cmd: 24|cmd 24 data 00|\
        busycmd 12|e-Paper busy cmd 12|fdata 00|rst|rst 2|delay 20ms";
    for (prefix, line) in damaged.split('|').flat_map(|line| [("", line), ("9:41:07.2 -> ", line)])
    {
        let log = ["cmd 04", "data 00", line, "data 32"].map(|line| format!("{prefix}{line}\n"));
        let error = Trace::parse(log.concat()).expect_err(line).to_string();
        assert!(error.starts_with("line 3: ") && error.contains("damaged event"), "{error}");
    }
}

#[test]
fn arduinos_hex_has_no_leading_zero() {
    let trace = Trace::parse("cmd 4\r\ndata 41\r\ndata 0\r\ndata F\r\n").unwrap();
    assert_eq!(trace.to_string(), "cmd 04 41 00 0F\n");
}

#[test]
fn a_log_that_starts_late_says_what_it_lost() {
    let trace = Trace::parse("data ff\ndata ff\ncmd 2c\ndata 26\n").unwrap();
    assert_eq!(trace.to_string(), "cmd 2C 26\n");
    assert!(trace.notes()[0].ends_with("left out: 2."), "{:?}", trace.notes());
}

#[test]
fn a_plain_trace_stays_strict_whatever_its_comments_say() {
    for line in ["format 1 # no data 00", "mark\tdata 24", "wait# data 10"] {
        let trace = Trace::parse(format!("{line}\ncmd 12\n")).unwrap();
        assert!(trace.notes().is_empty(), "{line} is no log");
    }
    let error = Trace::parse("cmd 12 # then data ff\nmark data 01\nwiat\n").unwrap_err();
    assert!(error.to_string().starts_with("line 3: `wiat` is not an event"), "{error}");
}

#[test]
fn two_print_statements_are_enough_to_replay_several_updates() {
    let update = |byte: &str| {
        let plane = format!("data {byte}\n").repeat(64);
        format!(
            "cmd 04\ncmd 00\ndata 1f\ncmd 61\ndata 20\ndata 00\ndata 10\ncmd 10\n{plane}cmd 13\n{plane}cmd 12\ncmd 02\ncmd 07\ndata a5\n"
        )
    };
    let simulator =
        Simulator::from_toml(&description("uc8151c", (32, 16), BLACK_WHITE, "")).unwrap();
    simulator.replay(&Trace::parse(update("ff") + &update("00")).unwrap());
    assert_eq!(simulator.finish(), vec![]);
    assert_eq!((simulator.totals().refreshes, simulator.picture().ink(31, 15)), (2, Ink::Black));
}

//! `replay`.

use crate::sandbox::*;

/// All black, on the 122 x 250 Winstar panel.
const GOOD: &str = "cmd 44 00 0F\ncmd 45 00 00 F9 00\ncmd 24 00*4000\ncmd 22 F7\ncmd 20\nwait\n";
const REPLAY: &str = "replay waa0213a2aaa6nxxx000 bus.trace";

fn with_trace(trace: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("bus.trace", trace);
    sandbox
}

#[test]
fn a_good_trace_gives_its_picture_in_silence() {
    let sandbox = with_trace(GOOD);
    assert_eq!(sandbox.ok(&format!("{REPLAY} --out glass.png --strict")).err, "");
    let glass = sandbox.image("glass.png");
    assert_eq!((glass.dimensions(), glass[(121, 249)].0), ((122, 250), BLACK));
    sandbox.ok(&format!("{REPLAY} --out paper.png --paper"));
    assert!(sandbox.image("paper.png") != glass);
}

#[test]
fn misuse_is_listed_with_its_line_and_fails_only_when_strict() {
    for (flag, status) in [("", 0), ("--strict", 1)] {
        let sandbox = with_trace(&GOOD.replace("22 F7", "22 F4"));
        let line = format!("{REPLAY} --out glass.png {flag}");
        sandbox.fails(&line, status, "bus.trace:6: misuse[supplies-left-on]");
        assert!(sandbox.path("glass.png").exists());
    }
}

#[test]
fn a_trace_for_other_glass_or_with_no_refresh_gets_a_warning() {
    let sandbox = with_trace("# panel: width=128 height=250\ncmd 12\nwait\n");
    let messages = sandbox.ok(&format!("{REPLAY} --out glass.png")).err;
    assert!(messages.contains("width=128") && !messages.contains("height"));
    assert!(messages.contains("nothing in the trace drives the glass"));
}

#[test]
fn a_broken_trace_writes_nothing() {
    let sandbox = with_trace("cmd 12\ncmd 3C 5\n");
    sandbox.fails(&format!("{REPLAY} --out glass.png"), 1, "error: bus.trace:2: ");
    assert_eq!(sandbox.names(), ["bus.trace"]);
}

#[test]
fn the_trace_is_never_overwritten() {
    let sandbox = with_trace(GOOD);
    sandbox.fails(&format!("{REPLAY} --out bus.trace --force"), 1, "inputs");
    assert_eq!(sandbox.text("bus.trace"), GOOD);
}

#[test]
fn a_channel_named_cs2_is_another_devices_where_the_panel_has_one_chip_select() {
    let mut levels = Vec::new();
    for (byte, selects) in [(0x12, "0,1"), (0x3C, "1,0"), (0x20, "0,1")] {
        for bit in (0..8).rev() {
            levels.extend([0, 1].map(|clock| format!("{clock},{},0,{selects}", byte >> bit & 1)));
        }
    }
    let rows = levels.iter().zip(0..).map(|(levels, time)| format!("{time}e-6,{levels}\n"));
    let sandbox = with_trace(&format!("Time [s],CLK,MOSI,DC,CS,CS2\n{}", String::from_iter(rows)));
    let decoded = sandbox.ok("decode waa0213a2aaa6nxxx000 bus.trace").out;
    assert!(decoded.contains("sw_reset") && decoded.contains("activate"), "{decoded}");
    assert!(!decoded.contains("border"), "{decoded}");
}

//! Recorded traces of vendors' drivers for the twins of the five datasheet panels.

use std::env;
use std::path::{Path, PathBuf};

use inkspec_sim::{Ink, MisuseKind, Simulator, Trace};

use crate::bench::kinds;
use crate::pictures::{picture_a, picture_b};

fn trace(name: &str) -> Trace {
    let beside = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared");
    let shared = env::var_os("INKSPEC_SHARED").map_or_else(beside, PathBuf::from);
    let vendor = if name.starts_with("GxEPD2") { "gxepd2" } else { "waveshare" };
    Trace::read(shared.join(format!("traces/{vendor}/{name}.trace"))).unwrap()
}

/// Replays a trace, asserts its picture, and gives the kinds of misuse.
#[track_caller]
fn replays(simulator: Simulator, name: &str, inks: &[Ink]) -> Vec<MisuseKind> {
    simulator.replay(&trace(name));
    let shown = simulator.picture();
    let picture = if name.ends_with(".partial") { picture_b } else { picture_a };
    assert_eq!(shown, picture(shown.width(), shown.height(), inks), "{name}");
    kinds(&simulator)
}

#[track_caller]
fn replay_cleanly(panel: &str, inks: &[Ink], names: &[&str]) {
    for name in names {
        assert_eq!(replays(Simulator::new(panel).unwrap(), name, inks), [], "{name}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn shared_twins_of_the_winstar() {
    let (panel, inks) = ("waa0213a2aaa6nxxx000", [Ink::Black, Ink::White]);
    let names = [
        "epd2in13_V4.full",
        "epd2in13_V4.partial",
        "epd2in13_V3.full",
        "epd2in13_V3.partial",
        "GxEPD2_213_GDEY0213B74.full",
        "GxEPD2_213_GDEY0213B74.fast",
        "GxEPD2_213_GDEY0213B74.partial",
    ];
    replay_cleanly(panel, &inks, &names);
    // This one sends the 80 of `18 80` as a command.
    let found = replays(Simulator::new(panel).unwrap(), "epd2in13_V4.fast", &inks);
    assert_eq!(found, [MisuseKind::WrongLength, MisuseKind::UnknownCommand]);
}

#[test]
#[ignore = "needs ../shared"]
fn shared_twins_of_the_seengreat() {
    let names = ["epd2in13b_V4.full", "GxEPD2_213_Z98c.full", "GxEPD2_213_Z98c.partial"];
    replay_cleanly("seengreat-2in13-rbw", &[Ink::Black, Ink::White, Ink::Red], &names);
}

#[test]
#[ignore = "needs ../shared"]
fn shared_twins_of_the_microtips() {
    let names = [
        "epd5in83b_V2.full",
        "GxEPD2_583c_GDEQ0583Z31.full",
        "GxEPD2_583c_GDEQ0583Z31.partial",
        "GxEPD2_583c_Z83.full",
        "GxEPD2_583c_Z83.partial",
    ];
    replay_cleanly("mt-depg0583rwu790f2", &[Ink::Black, Ink::White, Ink::Red], &names);
}

#[test]
#[ignore = "needs ../shared"]
fn shared_twins_of_the_gdew0213c38() {
    let names = ["epd2in13bc.full", "GxEPD2_213c.full", "GxEPD2_213c.partial"];
    replay_cleanly("gdew0213c38", &[Ink::Black, Ink::White, Ink::Yellow], &names);
}

/// No trace is of the EPA128296A101A's own glass. This one has its controller and its ping-pong flow.
#[test]
#[ignore = "needs ../shared"]
fn shared_twin_of_the_epa128296a101a() {
    let twin = "format = 1\nextends = \"epa128296a101a\"\n[panel]\nid = \"twin\"\n\
                width = 122\nheight = 250\nx_offset = 1\nmirror_x = true\nmirror_y = true";
    for name in ["epd2in13_V2.full", "epd2in13_V2.partial"] {
        replays(Simulator::from_toml(twin).unwrap(), name, &[Ink::Black, Ink::White]);
    }
}

#[test]
#[ignore = "needs ../shared"]
fn shared_four_greys_from_host_waveforms() {
    let cases = [
        ("epd2in7_V2", "ssd1680", (176, 264), ""),
        ("epd2in9_V2", "ssd1680", (128, 296), "x_offset = 8"),
        ("epd4in2_V2", "ssd1683", (400, 300), ""),
        ("epd13in3k", "ssd1677", (960, 680), ""),
        ("epd4in2", "uc8176c", (400, 300), ""),
    ];
    for (driver, controller, size, more) in cases {
        let text = crate::bench::description(controller, size, crate::bench::BLACK_WHITE, more);
        let inks = [Ink::Black, Ink::White, Ink::Dark, Ink::Light];
        replays(Simulator::from_toml(&text).unwrap(), &format!("{driver}.gray4"), &inks);
    }
}

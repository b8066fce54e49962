//! `list` and `boards`, with what people type.

use serde_json::Value;

use crate::sandbox::*;

fn ids(line: &str) -> Vec<String> {
    let found: Vec<Value> = serde_json::from_str(&Sandbox::new().ok(line).out).unwrap();
    found.iter().map(|one| one["id"].as_str().unwrap().into()).collect()
}

#[test]
fn list_names_a_product_and_what_tells_its_panels_apart() {
    let out = Sandbox::new().ok("list Heltec Wireless Paper").out;
    assert!(out.contains("depg0213bn") && out.contains("revision v1.0"), "{out}");
    assert!(out.contains("Cable: FPC-7528B"), "{out}");
}

#[test]
fn a_marking_also_names_the_parts_that_the_catalogue_lacks() {
    let printed = Sandbox::new().ok("list WFT0290CZ10");
    assert!(printed.out.contains("gdew029z10"));
    assert!(printed.err.contains("GDEW029I6FD (128x296, UC8151D, black/white)"), "{}", printed.err);
}

#[test]
fn a_similar_panel_is_named_with_its_size_and_controller_and_never_listed() {
    let printed = Sandbox::new().ok("list photopainter --json");
    assert_eq!(printed.out.trim(), "[]");
    assert!(printed.err.contains("waveshare-7in3e (800x480, spectra6"), "{}", printed.err);
}

#[test]
fn a_guess_has_its_size_and_controller_beside_it() {
    let sandbox = Sandbox::new();
    assert!(sandbox.ok("list gdew0213c83").err.contains("`gdew0213c38` (104x212, uc8151c"));
    sandbox.fails("generate gdew0213c83", 1, "`gdew0213c38` (104x212, uc8151c)");
    sandbox.fails("generate magtag", 1, "that is a board");
}

#[test]
fn list_marks_a_partial_mode_that_flashes() {
    let out = Sandbox::new().ok("list FPC-7519").out;
    let row = |id: &str| out.lines().find(|line| line.starts_with(id)).unwrap();
    assert!(row("gdem029c90").contains("partial*") && !row("gdem029t94").contains('*'), "{out}");
    assert!(out.contains("takes as long as a full refresh"));
}

#[test]
fn boards_lists_forty_or_more_and_shows_one_with_its_wiring() {
    assert!(ids("boards --json").len() >= 40);
    assert_eq!(ids("boards techo --json"), ["lilygo-t-echo"]);
    // From Meshtastic's variant.h.
    let out = Sandbox::new().ok("boards T-Echo").out;
    for row in ["CLK    P0.31", "BUSY   P0.03", "Other  P0.12  Hold it high.", "gdeh0154d67"] {
        assert!(out.contains(row), "no `{row}` in:\n{out}");
    }
}

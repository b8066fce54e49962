//! What people type, and what they must and must not find. The browser's test has the same cases.

use std::path::Path;

use inkspec_codegen::load::Loader;
use inkspec_codegen::search::Index;

const FPC_7519: &[&str] = &["depg0290bs", "gdem029c90", "gdem029t94", "waveshare-2in9-v2"];
const FPC_A002: &[&str] = &["gdey0213b74", "gdey0213f51", "gdey0213z98"];

/// The markings are from GxEPD2's list of displays, and the products' panels from their firmware.
pub const CASES: &[(&str, &[&str], &[&str])] = &[
    ("Badger 2040", &["badger-2040"], &["badger-2350", "waveshare-2in9d"]),
    (
        "mag tag",
        &["thinkink-290-grayscale4-t5", "thinkink-290-grayscale4-fpc7519"],
        &["gdem029t94"],
    ),
    ("Inky wHAT", &["inky-what-red", "waveshare-4in2g"], &["inky-phat-red"]),
    ("Inky Impression 7.3\"", &["inky-impression-7in3", "inky-spectra-7in3"], &["gdey073d46"]),
    ("Watchy", &["gdeh0154d67"], &["gdey0154d67"]),
    ("LILYGO® t echo", &["gdeh0154d67"], &["depg0213bn"]),
    ("TRMNL", &["gdey075t7"], &["waveshare-7in5-v2"]),
    ("CrowPanel 4.2\" E-Paper display", &["gy-e042a87"], &["gdey029t94"]),
    ("weact 2.9 red", &["gdem029c90"], &["depg0290bs"]),
    ("Waveshare 2.13inch e-Paper HAT V4", &["gdey0213b74"], &["waveshare-2in13-v3"]),
    ("FPC-7519 rev.b", FPC_7519, &["gdey029t94"]),
    ("fpc7519revb", FPC_7519, &["gdey029t94"]),
    ("FPC 7519", FPC_7519, &["gdey029t94"]),
    ("FPC-7519 red", &["gdem029c90"], &["gdem029t94"]),
    ("FPC-A002 22.11.30 TRX", FPC_A002, &["gdem0213b74"]),
    ("FPC-A002 jd79661", &["gdey0213f51"], &["gdey0213b74"]),
    ("HINK-E042A07-FPC-A1", &["gy-e042a87"], &["gdey042t81"]),
    ("GDEY075T7-D2", &["gdey075t7"], &["gdey075z08"]),
    ("Good Display GDEY029T94-FT01", &["gdey029t94"], &["gdem029t94"]),
    ("DEPG0213BNS800F41", &["depg0213bn"], &["gdem0213b74"]),
    ("GDEW029T5", &["thinkink-290-grayscale4-t5"], &["gdew029z10", "gdey029t94", "gdem029t94"]),
    ("waveshare-2in13-v9", &[], &["waveshare-2in13"]),
    ("2.9 inch", &["gdem029t94"], &["gdey0213b74"]),
    ("2,90″", &["gdem029t94"], &["gdey0213b74"]),
    ("4.2-inch", &["gdey042t81"], &["gdeq0426t82"]),
    ("2.1", &["gdey0213b74"], &["gdem029t94"]),
    ("296 x 128", &["gdem029t94"], &["gdey0266t90"]),
    ("128×296 pixels", &["gdem029t94"], &["gdey0266t90"]),
    ("2.13 250 x122 black/white/red", &["gdey0213z98"], &["gdey0213b74"]),
    ("grey", &["waveshare-4in2"], &["gdem029c90"]),
    ("4 gray", &["waveshare-4in2"], &["gdem029c90"]),
    ("Greyscale", &["waveshare-4in2"], &["gdem029c90"]),
    ("7 colour", &["gdey073d46"], &["gdep073e01"]),
];

#[track_caller]
pub fn judge(case: &(&str, &[&str], &[&str]), found: &[&str]) {
    let (text, wanted, unwanted) = case;
    assert!(wanted.iter().all(|id| found.contains(id)), "`{text}` found {found:?}");
    assert!(!unwanted.iter().any(|id| found.contains(id)), "`{text}` found {found:?}");
}

#[test]
fn the_catalogue_is_found_by_what_people_type() {
    let (mut loader, here) = (Loader::for_listing(), Path::new(""));
    let (panels, boards) = (loader.panel_ids(), loader.board_ids());
    let panels: Vec<_> = panels.iter().map(|id| loader.panel(id, here).value.unwrap()).collect();
    let boards: Vec<_> = boards.iter().map(|id| loader.board(id, here).value.unwrap()).collect();
    let index = Index::new(&panels, &boards);
    let find = |text: &str| -> Vec<&str> {
        index.find_panels(text).panels.iter().map(|found| found.0.panel.id.as_str()).collect()
    };
    for case in CASES {
        judge(case, &find(case.0));
    }

    for board in &boards {
        assert!(!board.sources.is_empty(), "{} names no source", board.id);
        assert!(
            index.find_boards(&board.title()).iter().any(|it| it.id == board.id),
            "{}",
            board.id
        );
        assert_eq!(loader.board(&board.title(), here).value.unwrap().id, board.id);
        let found = find(&board.title());
        for panel in board.revisions.iter().filter_map(|revision| revision.panel()) {
            assert!(found.contains(&panel.id.as_str()), "{} misses {}", board.id, panel.id);
        }
    }
}

//! How working drivers refresh a window, for a clone that lacks their traces.

use std::path::Path;

use inkspec_codegen::model::{Action, Step};

use crate::loader;

/// The commands of a panel's partial refresh, up to the one that starts it.
fn before_refresh(id: &str) -> Vec<(u8, Vec<u8>)> {
    let panel = loader().panel(id, Path::new("")).value.unwrap();
    let steps = Step::flatten(&panel.mode("partial").unwrap().refresh);
    let sent = steps.into_iter().filter_map(|step| match &step.action {
        Action::Send(sent) => Some((sent.opcode, sent.data.clone())),
        _ => None,
    });
    sent.take_while(|(opcode, _)| *opcode != 0x12).collect()
}

/// Each row is from GxEPD2's driver for the panel, or else Waveshare's.
#[test]
fn a_partial_refresh_has_the_vendors_partial_in_and_scan_flag() {
    for (ids, enters_window, scans_all_gates) in [
        ("gdew042z15 gdeh029z13 gdew0583z21 gdew075z09", false, 0),
        ("gdeh0213z19 gdeq0583z31 gdeq0583t31 gdey075t7", false, 1),
        ("gdew0583z83 gdew075z08 gdey075z08 epd1in02 epd2in13d epd2in9d epd4in2", true, 0),
        ("gdew0213z16 gdew029z10 gdeq042z21 gdey037t03 epd7in5_V2", true, 1),
    ] {
        for id in ids.split(' ') {
            let sent = before_refresh(id);
            let data_of = |opcode| sent.iter().find(|one| one.0 == opcode).map(|one| &one.1);
            assert_eq!(data_of(0x91).is_some(), enters_window, "{id}");
            assert_eq!(data_of(0x90).unwrap().last(), Some(&scans_all_gates), "{id}");
        }
    }
}

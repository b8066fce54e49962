//! The catalogue against the traces in `traces/`, whose README says how they were recorded.

use std::fs;
use std::path::PathBuf;

use inkspec_codegen::model::{Keyword, Panel, Source};
use inkspec_sim::{Ink, Picture, Simulator, Trace};
use inkspec_traces::{is_in_patch_b, picture_a};

use crate::recorded_differences::{self, Compared};
use crate::{all_panels, assert_faultless, panels, workspace};

/// A file `SOURCE/DRIVER.MODE.trace`.
struct Recording {
    driver: String,
    mode: String,
    path: PathBuf,
}

fn recordings() -> Vec<Recording> {
    let entries =
        |folder: PathBuf| fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let folders = entries(workspace().join("tests/catalogue/traces")).filter(|path| path.is_dir());
    let traces =
        folders.flat_map(entries).filter(|path| path.extension() == Some("trace".as_ref()));
    let named = |path: PathBuf| {
        let (driver, mode) = path.file_stem().unwrap().to_str().unwrap().split_once('.').unwrap();
        Recording { driver: driver.into(), mode: mode.into(), path: path.clone() }
    };
    traces.map(named).collect()
}

/// The sources of the panel itself, and not of one that it extends.
fn own_sources(panel: &Panel) -> impl Iterator<Item = &Source> {
    panel.sources.iter().filter(|source| panel.aliases.contains(&source.driver))
}

/// Drivers disagree on which edge is the top, so a half turn will do. A mirror image will not.
fn shows_its_picture(panel: &Panel, recording: &Recording, trace: &Trace) -> bool {
    let sim = Simulator::from_panel(panel);
    sim.replay(trace);
    let (width, height) = (u32::from(panel.width), u32::from(panel.height));
    let inks: Vec<Ink> =
        trace.header("inks").unwrap().split(',').map(|ink| Ink::from_name(ink).unwrap()).collect();
    let (a, has_patch) = (picture_a(width, height, &inks), recording.mode.starts_with("partial"));
    let drawn = |x, y| match y {
        _ if has_patch && is_in_patch_b(x, y) => Ink::Black,
        _ if y < 2 || y == 24 || y >= height - 2 => a(x, y),
        _ => Ink::White,
    };
    let shown = sim.picture();
    shown == Picture::from_fn(width, height, drawn)
        || shown == Picture::from_fn(width, height, |x, y| drawn(width - 1 - x, height - 1 - y))
}

fn compared<'a>(panel: &Panel, recording: &'a Recording) -> Compared<'a> {
    let trace = Trace::read(&recording.path).unwrap();
    let mut further = Vec::new();
    if !shows_its_picture(panel, recording, &trace) {
        further.push(("picture", "it replays to another picture".into()));
    }
    if panel.mode(&recording.mode).is_none() {
        further.push(("mode", "the panel has no mode of that name".into()));
    }
    let differences = inkspec_traces::compare(panel, &trace).unwrap();
    Compared { driver: &recording.driver, scenario: &recording.mode, differences, further }
}

#[test]
fn each_trace_has_one_panel_and_a_licence() {
    let (panels, recordings) = (all_panels(), recordings());
    assert!(!recordings.is_empty());
    for Recording { driver, path, .. } in recordings {
        let sources = panels.iter().flat_map(own_sources);
        assert_eq!(sources.filter(|source| source.driver == driver).count(), 1, "{driver}");
        assert!(path.with_file_name("LICENSE").is_file(), "{}", path.display());
    }
}

#[test]
fn each_trace_replays_and_differs_only_as_recorded() {
    let recordings = recordings();
    assert_faultless(&panels(), |panel| {
        let is_own =
            |one: &&Recording| own_sources(panel).any(|source| source.driver == one.driver);
        let traces: Vec<_> =
            recordings.iter().filter(is_own).map(|one| compared(panel, one)).collect();
        recorded_differences::faults(panel, &traces)
    });
}

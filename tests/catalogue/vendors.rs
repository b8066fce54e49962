//! The catalogue against recorded traces of vendors' drivers.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{env, fs};

use inkspec_codegen::model::{Keyword, Panel};
use inkspec_sim::{Ink, Simulator, Trace};
use inkspec_traces::{Place, Request, is_in_patch_b, picture_a};

use crate::recorded_differences::{self, Compared};
use crate::{all_panels, assert_faultless, drives, is_chosen, loader, panels, workspace};

struct Recording {
    driver: String,
    scenario: String,
    path: PathBuf,
}

fn recordings() -> Vec<Recording> {
    let folder = env::var_os("INKSPEC_SHARED")
        .map_or_else(|| workspace().join("../shared"), PathBuf::from)
        .join("traces");
    let index = fs::read_to_string(folder.join("INDEX.tsv")).unwrap();
    let mut recordings = Vec::new();
    for row in index.lines().skip(1).map(|row| row.split('\t').collect::<Vec<_>>()) {
        recordings.extend(row[8].split(',').map(|scenario| Recording {
            driver: row[1].into(),
            scenario: scenario.into(),
            path: folder.join(format!("{}/{}.{scenario}.trace", row[0], row[1])),
        }));
    }
    recordings
}

enum Likeness {
    Exact,
    /// Moved by a pixel or two, or a negative: the slips that vendors' drivers are known to make.
    Near,
    None,
}

/// Vendors disagree on which edge is the top, so any flip will do.
fn likeness(panel: &Panel, recording: &Recording, trace: &Trace) -> Likeness {
    let sim = Simulator::from_panel(panel);
    sim.replay(trace);
    let (shown, width, height) = (sim.picture(), panel.width.into(), panel.height.into());
    let inks: Vec<Ink> =
        trace.header("inks").unwrap().split(',').map(|ink| Ink::from_name(ink).unwrap()).collect();
    let a = picture_a(width, height, &inks);
    let wanted = |x, y| {
        if recording.scenario.starts_with("partial") && is_in_patch_b(x, y) {
            Ink::Black
        } else {
            a(x, y)
        }
    };
    let flip = |is_flipped: bool, at: u32, size: u32| if is_flipped { size - 1 - at } else { at };
    let matches = |margin: u32, (right, down): (i32, i32), is_negative: bool| {
        let is_right = |flips: u8, x: u32, y: u32| {
            let from_x = flip(flips & 1 != 0, x.wrapping_add_signed(right), width);
            let from_y = flip(flips & 2 != 0, y.wrapping_add_signed(down), height);
            (shown.ink(x, y) == wanted(from_x, from_y)) != is_negative
        };
        (0..4).any(|flips| {
            (margin..height - margin)
                .all(|y| (margin..width - margin).all(|x| is_right(flips, x, y)))
        })
    };
    let mut shifts = (-2..=2).flat_map(|by| [(by, 0), (0, by)]);
    if matches(0, (0, 0), false) {
        Likeness::Exact
    } else if matches(0, (0, 0), true) || shifts.any(|shift| matches(2, shift, false)) {
        Likeness::Near
    } else {
        Likeness::None
    }
}

#[test]
#[ignore = "needs ../shared"]
fn shared_every_driver_has_a_panel() {
    let panels = all_panels();
    let drivers: BTreeSet<String> =
        recordings().into_iter().map(|recording| recording.driver).collect();
    let is_named = |panel: &Panel, driver: &str| {
        panel.aliases.iter().any(|alias| alias == driver)
            && panel.sources.iter().any(|source| source.driver == driver)
    };
    let missing: Vec<&String> = drivers
        .iter()
        .filter(|driver| !panels.iter().any(|panel| is_named(panel, driver)))
        .collect();
    assert!(missing.is_empty() && !drivers.is_empty(), "{missing:?}");
}

#[test]
#[ignore = "needs ../shared"]
fn shared_each_trace_replays_and_differs_only_as_recorded() {
    let recordings = recordings();
    let (alike, exact) = (AtomicUsize::new(0), AtomicUsize::new(0));
    assert_faultless(&panels(), |panel| {
        let (mut faults, mut compared) = (Vec::new(), Vec::new());
        for recording in recordings.iter().filter(|one| panel.aliases.contains(&one.driver)) {
            let Recording { driver, scenario, path } = recording;
            let trace = Trace::read(path).unwrap();
            let differences = match inkspec_traces::compare(panel, &trace) {
                Ok(differences) => differences,
                Err(error) => return vec![error.to_string()],
            };
            if differences.iter().all(|difference| difference.is_note) {
                alike.fetch_add(1, Ordering::Relaxed);
            }
            let mut further = Vec::new();
            match likeness(panel, recording, &trace) {
                Likeness::Exact => _ = exact.fetch_add(1, Ordering::Relaxed),
                Likeness::Near => further.push(("picture", "it is moved, or a negative".into())),
                Likeness::None => faults.push(format!("{}: another picture", path.display())),
            }
            if panel.mode(scenario).is_none() {
                further.push(("mode", "the panel has no mode of that name".into()));
            }
            compared.push(Compared { driver, scenario, differences, further });
        }
        [faults, recorded_differences::faults(panel, &compared)].concat()
    });
    // The figures of docs/catalogue.md.
    println!(
        "{} traces: {alike:?} pass `diff`, {exact:?} give the exact picture",
        recordings.len()
    );
}

#[test]
#[ignore = "needs ../shared"]
fn shared_each_trace_imports_to_a_panel_that_matches_it_and_shows_a_picture() {
    let mut recordings = recordings();
    recordings.retain(|recording| is_chosen(&[&recording.driver]));
    assert_faultless(&recordings, |recording| {
        let (mut loader, trace) = (loader(), Trace::read(&recording.path).unwrap());
        let outcome =
            inkspec_traces::import(&mut loader, &trace, &Request::default(), "imported.toml")
                .and_then(|imported| {
                    let panel = loader
                        .panel_from_text("imported.toml", &imported.text, &workspace())
                        .value
                        .unwrap();
                    // A trace that never turns the panel off is the one thing that an import does not copy.
                    let adds_sleep = imported
                        .notes
                        .iter()
                        .any(|note| note.contains("never turns the panel off"));
                    let mut faults: Vec<String> = inkspec_traces::diff(&panel, &trace)?
                        .iter()
                        .filter(|one| !adds_sleep || one.place != Place::End)
                        .map(|one| one.words(&panel.controller))
                        .collect();
                    for mode in ["full", "partial"].iter().filter_map(|name| panel.mode(name)) {
                        let pictures = drives::pictures(&panel, mode);
                        faults.extend(drives::shown(&panel, mode, &pictures, None).err());
                    }
                    Ok(faults)
                });
        let faults = outcome.unwrap_or_else(|error| vec![error.to_string()]);
        faults
            .iter()
            .map(|fault| format!("{}.{}: {fault}", recording.driver, recording.scenario))
            .collect()
    });
}

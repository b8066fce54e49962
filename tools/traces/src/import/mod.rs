//! A panel description from a trace of its vendor's driver.

mod candidate;
mod document;
mod fit;
mod layout;
mod modes;
mod request;
mod runs;
mod script;
mod steps;
mod waveforms;

use std::path::Path;

use inkspec_codegen::load::Loader;
use inkspec_codegen::model::{Controller, Panel};

use self::candidate::Candidate;
use self::document::Document;
pub use self::document::Imported;
use self::layout::Layout;
use self::modes::Guess;
use self::request::Glass;
pub use self::request::Request;
use crate::own_driver::run_own_driver;
use crate::pictures::picture_a;
use inkspec_sim::history::History;
use inkspec_sim::{Error, Event, Trace};

/// How many of the best-fitting controllers are tried in full.
const MOST_TRIES: usize = 10;

/// What the simulator says of a description, weightiest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Proof {
    /// The trace leaves picture A in this controller's RAM.
    finds_picture: bool,
    /// The description's own driver shows a picture.
    shows_picture: bool,
}

/// Imports a trace. Diagnostics call the result `file_name`.
pub fn import(
    loader: &mut Loader,
    trace: &Trace,
    request: &Request,
    file_name: &str,
) -> Result<Imported, Error> {
    let mut notes = Vec::new();
    let glass = request::glass(trace, request, &mut notes)?;
    let candidates = fit::candidates(loader, trace, request, &glass)?;
    let mut best: Option<Result<(Imported, Proof), Error>> = None;
    let proof =
        |outcome: &Result<(Imported, Proof), Error>| outcome.as_ref().ok().map(|(_, proof)| *proof);
    for candidate in candidates.iter().take(MOST_TRIES) {
        let notes = notes.iter().chain(&candidate.note).cloned().collect();
        let outcome = attempt(loader, trace, request, &glass, candidate, notes, file_name);
        let is_certain =
            proof(&outcome) == Some(Proof { finds_picture: true, shows_picture: true });
        if best.as_ref().is_none_or(|best| proof(&outcome) > proof(best)) {
            best = Some(outcome);
        }
        if is_certain {
            break;
        }
    }
    let no_controller = || {
        Err(Error::Panel("no controller in the catalogue has room for a panel of this size".into()))
    };
    best.unwrap_or_else(no_controller).map(|(imported, _)| imported)
}

/// The description on one controller.
fn attempt(
    loader: &mut Loader,
    trace: &Trace,
    request: &Request,
    glass: &Glass,
    candidate: &Candidate,
    notes: Vec<String>,
    file_name: &str,
) -> Result<(Imported, Proof), Error> {
    let mut document = Document::new(request, glass, candidate, notes);
    let (mut probe, mut history, mut layout) = study(loader, trace, &document.probe(0), file_name)?;
    let spare_gates = layout::spare_gates(&probe, trace);
    if layout.showing.is_none() && spare_gates > 0 {
        let shifted = study(loader, trace, &document.probe(spare_gates), file_name)?;
        if shifted.2.showing.is_some() {
            (probe, history, layout) = shifted;
        }
    }
    document.place(&layout);
    document.notes.extend(layout.note.map(String::from));
    note_otp_programming(&probe.controller, trace, &mut document.notes);
    let (runs, ending) = runs::find(&probe, trace, &history, layout.showing);

    // The wire shows neither a partial mode's polarity nor what the glass does by itself, so try them.
    let guesses =
        if runs[1..].iter().any(|run| run.is_partial) { &Guess::ALL[..] } else { &[Guess::Alike] };
    let finds_picture = layout.showing.is_some() || !probe.chips.is_empty();
    let mut first = None;
    for keys in layout.glass_guesses(&probe) {
        for guess in guesses {
            let mut document = Document { glass: keys.clone(), ..document.clone() };
            modes::describe(&mut document, &probe, &runs, &ending, &layout, *guess);
            let (imported, panel) = document.finish(loader, file_name)?;
            if shows_pictures(&panel, trace) {
                return Ok((imported, Proof { finds_picture, shows_picture: true }));
            }
            first.get_or_insert(document);
        }
    }
    let mut document = first.unwrap_or(document);
    document.notes.push("The simulator does not show the right picture with this description: check the inks and the planes.".into());
    Ok((document.finish(loader, file_name)?.0, Proof { finds_picture, shows_picture: false }))
}

/// Replays the trace on a bare panel, and looks for the picture in its RAM.
fn study(
    loader: &mut Loader,
    trace: &Trace,
    bare: &str,
    file_name: &str,
) -> Result<(Panel, History, Layout), Error> {
    let Some(probe) = loader.draft_from_text(bare, Path::new("")) else {
        let loaded = loader.panel_from_text(file_name, bare, Path::new(""));
        return Err(Error::Panel(loader.render(&loaded.diagnostics)));
    };
    let history = History::of(&probe, trace);
    if history.refreshes.is_empty() {
        let name = &probe.controller.name;
        return Err(Error::Panel(format!(
            "the trace never refreshes the glass of the {name}: is it whole, and of that controller?"
        )));
    }
    let layout = Layout::find(&probe, trace, &history);
    Ok((probe, history, layout))
}

fn note_otp_programming(controller: &Controller, trace: &Trace, notes: &mut Vec<String>) {
    let programs = |event: &&Event| matches!(event, Event::Command { opcode, .. } if controller.programs_otp(*opcode));
    if let Some(Event::Command { opcode, .. }) = trace.events().iter().find(programs) {
        notes.push(format!(
            "The trace programs OTP (0x{opcode:02X}). That cannot be undone, so it is left out."
        ));
    }
}

fn shows_pictures(panel: &Panel, trace: &Trace) -> bool {
    ["full", "partial"].into_iter().filter_map(|name| panel.mode(name)).all(|mode| {
        let wanted = picture_a(panel.width.into(), panel.height.into(), &mode.inks);
        let wanted = inkspec_sim::Picture::from_fn(panel.width.into(), panel.height.into(), wanted);
        run_own_driver(panel, mode, trace).is_ok_and(|sim| sim.picture() == wanted)
    })
}

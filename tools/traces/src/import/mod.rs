//! A panel description from a trace of its vendor's driver.

mod candidate;
mod codes;
mod document;
mod facts;
mod fields;
mod fit;
mod glass_keys;
mod items;
mod kinds;
mod layout;
mod losses;
mod misfit;
mod modes;
mod placement;
mod planes;
mod ram_window;
mod replay;
mod request;
mod script;
mod stages;
mod step;
mod toml;
mod traced_modes;
mod waivers;
mod waveforms;
mod windows;
mod writer;

use inkspec_codegen::load::Loader;
use inkspec_codegen::model::Panel;
use inkspec_sim::{Error, Picture, Trace};

use self::document::Document;
use self::replay::Replay;
pub use self::request::Request;
pub use self::waivers::Imported;
use crate::own_driver::run_own_driver;
use crate::pictures::picture_a;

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

/// The description on one controller.
struct Attempt {
    document: Document,
    panel: Panel,
    proof: Proof,
}

/// Imports a trace. Diagnostics call the result `file_name`.
pub fn import(
    loader: &mut Loader,
    trace: &Trace,
    request: &Request,
    file_name: &str,
) -> Result<Imported, Error> {
    let mut notes = Vec::new();
    let given = request::given(trace, request, &mut notes)?;
    let candidates = fit::candidates(loader, trace, request, &given)?;
    let no_room = "no controller in the catalogue has room for a panel of this size";
    let (mut best, mut best_misfit) = (Err(Error::Refused(no_room.into())), 0);
    let proof = |outcome: &Result<Attempt, Error>| outcome.as_ref().ok().map(|found| found.proof);
    for (rank, candidate) in candidates.iter().enumerate().take(MOST_TRIES) {
        let notes = notes.iter().chain(&candidate.note).cloned().collect();
        let mut document = Document::new(request, &given, candidate, notes);
        let replay = facts::settle(loader, trace, &given, &mut document, file_name);
        // Only picture A speaks for a controller that fits worse. Any may show a picture of its own.
        let is_no_better = |so_far: Proof| {
            so_far.shows_picture || misfit::is_clearly_worse(candidate.misfit, best_misfit)
        };
        if !replay.as_ref().is_ok_and(Replay::finds_picture)
            && proof(&best).is_some_and(is_no_better)
        {
            continue;
        }
        let outcome = replay.and_then(|replay| attempt(loader, &replay, document, file_name));
        if rank == 0 || proof(&outcome) > proof(&best) {
            (best, best_misfit) = (outcome, candidate.misfit);
        }
        if proof(&best) == Some(Proof { finds_picture: true, shows_picture: true }) {
            break;
        }
    }
    let Attempt { mut document, panel, .. } = best?;
    document.notes.extend(losses::of(&panel, trace));
    Ok(waivers::finish(&mut document, loader, file_name)?.0)
}

fn attempt(
    loader: &mut Loader,
    replay: &Replay,
    mut document: Document,
    file_name: &str,
) -> Result<Attempt, Error> {
    let traced = traced_modes::find(replay, document.has_parent, &mut document.notes);
    modes::describe(&mut document, replay, &traced);
    let misuse = || replay::misuse(&replay.panel, &replay.history).unwrap_or_default();
    let (_, panel) = waivers::finish(&mut document, loader, file_name)
        .map_err(|error| Error::Refused(format!("{error}{}", misuse())))?;
    let doubts = wrong_pictures(&panel, replay.trace);
    let proof = Proof { finds_picture: replay.finds_picture(), shows_picture: doubts.is_empty() };
    document.notes.extend(doubts);
    Ok(Attempt { document, panel, proof })
}

/// A note for each standard mode whose driver does not show its picture in the simulator.
fn wrong_pictures(panel: &Panel, trace: &Trace) -> Vec<String> {
    let (width, height) = (panel.width.into(), panel.height.into());
    let modes = ["full", "partial", "gray4"].into_iter().filter_map(|name| panel.mode(name));
    let notes = modes.filter_map(|mode| {
        let wanted = Picture::from_fn(width, height, picture_a(width, height, &mode.inks));
        let name = &mode.name;
        let doubts = match run_own_driver(panel, mode, trace) {
            Ok(sim) if sim.picture() == wanted => return None,
            Ok(sim) => sim.doubts(),
            Err(_) => Vec::new(),
        };
        Some(match doubts.first() {
            Some(doubt) => format!("The picture of mode `{name}` is not proven, since {doubt}."),
            None => format!(
                "The simulator does not show the right picture in mode `{name}`: check the size, the inks and the planes."
            ),
        })
    });
    notes.collect()
}

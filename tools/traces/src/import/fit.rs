//! Which controllers a trace could be for, best first.

use std::path::Path;

use inkspec_codegen::load::Loader;
use inkspec_codegen::model::{Family, Keyword};
use inkspec_sim::{Error, Event, Ink, Trace};

use super::candidate::{Candidate, Parent};
use super::document::Document;
use super::misfit;
use super::request::{GivenPanel, Request};

pub fn candidates(
    loader: &mut Loader,
    trace: &Trace,
    request: &Request,
    given: &GivenPanel,
) -> Result<Vec<Candidate>, Error> {
    let name =
        request.controller.as_deref().or(trace.header("controller")).or(trace.header("family"));
    let family = name.and_then(Family::from_name);
    let mut lead = "The trace names no controller".to_owned();
    if let Some(name) = name.filter(|_| family.is_none()) {
        let loaded = loader.controller(name, Path::new(""));
        match loaded.value {
            Some(controller) if given.width > controller.max_width => {
                let pairs = with_parents(loader, controller.family, given);
                let alone = Candidate::plain(controller.id.clone());
                return Ok(if pairs.is_empty() { vec![alone] } else { pairs });
            }
            Some(controller) => {
                // A file of the user's own is not in the catalogue under its id.
                let path = loaded.files.first().filter(|_| name.to_lowercase().ends_with(".toml"));
                let controller =
                    path.map_or(controller.id.clone(), |path| path.display().to_string());
                return Ok(vec![Candidate::plain(controller)]);
            }
            None if request.controller.is_some() => {
                return Err(Error::Panel(loader.render(&loaded.diagnostics)));
            }
            None => lead = format!("The catalogue has no `{name}`"),
        }
    }
    let family = family.unwrap_or_else(|| family_of(trace));

    let mut ranked = Vec::new();
    for id in loader.controller_ids() {
        let Some(chip) = loader.controller(&id, Path::new("")).value else { continue };
        // With no datasheet, a chip's size is only that of the largest panel that is known.
        if chip.family != family || !given.fits(&chip) && chip.inferred.is_none() {
            continue;
        }
        let mut candidate = Candidate::plain(chip.id.clone());
        let bare = Document::new(request, given, &candidate, Vec::new()).bare();
        let own = loader.draft_from_text(&bare.to_string(), Path::new("")).map(|bare| bare.glass);
        candidate.misfit = misfit::of(&chip, &own.unwrap_or_default(), trace, given);
        candidate.note = Some(format!(
            "{lead}. Of the {family} family, `{id}` fits its commands best; that is a guess."
        ));
        ranked.push((candidate, u32::from(chip.max_width) * u32::from(chip.max_height)));
    }
    // Of two chips that fit alike, the smaller comes first.
    ranked.sort_by_key(|(candidate, area)| (candidate.misfit, *area));
    let single = ranked.into_iter().map(|(candidate, _)| candidate);
    Ok(with_parents(loader, family, given).into_iter().chain(single).collect())
}

/// An SSD16xx starts its refresh with a bare 20, which on a UC81xx would carry a waveform.
fn family_of(trace: &Trace) -> Family {
    let activates =
        |event: &Event| matches!(event, Event::Command { opcode: 0x20, data } if data.is_empty());
    if trace.events().iter().any(activates) { Family::Ssd16xx } else { Family::Uc81xx }
}

/// One trace cannot show how two controllers share the glass, so that comes from a known panel.
fn with_parents(loader: &mut Loader, family: Family, given: &GivenPanel) -> Vec<Candidate> {
    let mut found = Vec::new();
    for id in loader.panel_ids() {
        let is_dual = loader.lists_chips(&id, Path::new(""));
        let Some(panel) = is_dual.then(|| loader.panel(&id, Path::new("")).value).flatten() else {
            continue;
        };
        let has_inks = |inks: &[Ink]| {
            inks.len() == given.inks.len() && given.inks.iter().all(|ink| inks.contains(ink))
        };
        if panel.has_two_selects == given.has_two_selects
            && let Some(mode) = panel.modes.iter().find(|mode| has_inks(&mode.inks))
            && (panel.controller.family, panel.width, panel.height)
                == (family, given.width, given.height)
        {
            let note = format!(
                "This size needs two controllers. Their wiring and the planes are taken from `{id}`."
            );
            found.push(Candidate {
                parent: Some(Parent { id, mode: mode.name.clone() }),
                note: Some(note),
                ..Candidate::plain(panel.controller.id.clone())
            });
        }
    }
    found
}

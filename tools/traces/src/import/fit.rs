//! Which controllers a trace could be for, best first.

use std::path::Path;
use std::sync::Arc;

use inkspec_codegen::load::Loader;
use inkspec_codegen::model::{Command, Controller, Family, Keyword, Meaning};

use super::candidate::{Candidate, Twin};
use super::document::Document;
use super::request::{Glass, Request};
use crate::settings::writes_pixels;
use inkspec_sim::{Error, Event, Ink, Trace};

pub fn candidates(
    loader: &mut Loader,
    trace: &Trace,
    request: &Request,
    glass: &Glass,
) -> Result<Vec<Candidate>, Error> {
    let name =
        request.controller.as_deref().or(trace.header("controller")).or(trace.header("family"));
    let mut family = name.and_then(Family::from_name);
    let mut lead = "The trace names no controller".to_owned();
    if let Some(name) = name.filter(|_| family.is_none()) {
        let loaded = loader.controller(name, Path::new(""));
        match loaded.value {
            Some(controller) if glass.width > controller.max_width => {
                let twins = twins(loader, controller.family, glass);
                if !twins.is_empty() {
                    return Ok(twins);
                }
                return Ok(vec![Candidate::plain(controller.id.clone())]);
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
    let family = *family.get_or_insert_with(|| family_of(trace));

    let mut candidates = twins(loader, family, glass);
    let ids = loader.controller_ids();
    let load = |id: &String| loader.controller(id, Path::new("")).value;
    let mut controllers: Vec<Arc<Controller>> = ids.iter().filter_map(load).collect();
    let has_room =
        |chip: &Controller| glass.chip_width() <= chip.max_width && glass.height <= chip.max_height;
    // With no datasheet, a chip's size is only that of the largest panel that is known.
    controllers.retain(|chip| chip.family == family && (has_room(chip) || chip.inferred.is_some()));
    let mut rank = |chip: &Controller| {
        let plain = Document::new(request, glass, &Candidate::plain(chip.id.clone()), Vec::new());
        let probe = loader.draft_from_text(&plain.probe(0), Path::new(""));
        let own = probe.map(|probe| probe.glass).unwrap_or_default();
        let (bits, inks) = (own.bits.unwrap_or(1), glass.panel_inks());
        // Two RAMs can hold a third ink, but more need a code each.
        let lacks_an_ink = inks.len() > 3 && inks.iter().any(|ink| !own.codes.contains_key(ink));
        let doubt = usize::from(chip.inferred.is_some()) * 6
            + usize::from(!has_room(chip) || lacks_an_ink) * 24;
        let area = u32::from(chip.max_width) * u32::from(chip.max_height);
        (misfit(chip, bits, trace, glass) + doubt, area, chip.id.clone())
    };
    let mut ranks: Vec<_> = controllers.iter().map(|chip| rank(chip)).collect();
    ranks.sort();
    candidates.extend(ranks.into_iter().map(|(misfit, _, id)| Candidate {
        note: Some(format!(
            "{lead}. Of the {family} family, `{id}` fits its commands best; that is a guess."
        )),
        misfit,
        ..Candidate::plain(id)
    }));
    Ok(candidates)
}

/// An SSD16xx starts its refresh with a bare 20, which on a UC81xx would carry a waveform.
fn family_of(trace: &Trace) -> Family {
    let activates =
        |event: &Event| matches!(event, Event::Command { opcode: 0x20, data } if data.is_empty());
    if trace.events().iter().any(activates) { Family::Ssd16xx } else { Family::Uc81xx }
}

/// One trace cannot show how two controllers share the glass, so that comes from a known panel.
fn twins(loader: &mut Loader, family: Family, glass: &Glass) -> Vec<Candidate> {
    let mut twins = Vec::new();
    for id in loader.panel_ids() {
        let is_dual = loader
            .source(&id, Path::new(""))
            .value
            .is_some_and(|text| text.contains("[[chips]]") || text.contains("\nextends"));
        let Some(panel) = is_dual.then(|| loader.panel(&id, Path::new("")).value).flatten() else {
            continue;
        };
        let has_inks = |inks: &[Ink]| {
            inks.len() == glass.inks.len() && glass.inks.iter().all(|ink| inks.contains(ink))
        };
        if !panel.chips.is_empty()
            && panel.has_two_selects == glass.has_two_selects
            && let Some(mode) = panel.modes.iter().find(|mode| has_inks(&mode.inks))
            && (panel.controller.family, panel.width, panel.height)
                == (family, glass.width, glass.height)
        {
            let note = format!(
                "This size needs two controllers. Their wiring and the planes are taken from `{id}`."
            );
            twins.push(Candidate {
                controller: panel.controller.id.clone(),
                twin: Some(Twin { id, mode: mode.name.clone() }),
                note: Some(note),
                misfit: 0,
            });
        }
    }
    twins
}

/// How badly a trace's commands fit a command table. Each opcode counts once, at its worst.
fn misfit(controller: &Controller, bits: u8, trace: &Trace, glass: &Glass) -> usize {
    let mut worst = [0; 256];
    let mut longest_plane = 0;
    for event in trace.events() {
        let Event::Command { opcode, data } = event else { continue };
        let cost = match controller.command(*opcode) {
            Some(command) if writes_pixels(command.role) => {
                longest_plane = longest_plane.max(data.len());
                0
            }
            Some(command) => command_misfit(command, data),
            None => 8,
        };
        worst[usize::from(*opcode)] = cost.max(worst[usize::from(*opcode)]);
    }
    let sent_bits =
        longest_plane * 8 / (usize::from(glass.chip_width()) * usize::from(glass.height)).max(1);
    // A vendor may overrun a plane of one bit, but not to twice its size.
    let has_other_packing = sent_bits.max(1).ilog2() != bits.ilog2();
    worst.iter().sum::<usize>() + usize::from(has_other_packing) * 100
}

fn command_misfit(command: &Command, data: &[u8]) -> usize {
    let layout = &command.layout;
    let has_length =
        (command.min_length..=command.max_length.unwrap_or(usize::MAX)).contains(&data.len());
    let wrong_bits =
        layout.rows.iter().zip(data).any(|(row, byte)| byte & row.fixed_mask != row.fixed_bits);
    let off_table = layout
        .fields
        .iter()
        .any(|field| matches!(command.meaning(&field.name, data), Some(Meaning::OffTable(_))));
    // A command that takes anything is no evidence for its chip.
    let says_nothing = layout.rows.is_empty() && command.waveform.is_none() && !data.is_empty();
    usize::from(!has_length) * 6
        + usize::from(wrong_bits) * 3
        + usize::from(off_table) * 3
        + usize::from(says_nothing)
}

//! Where a trace and a panel's own driver treat the glass differently.
//!
//! `lead_up` reads the way to each refresh from a trace. `registers`, `window`, `order` and `timing`
//! each compare one side of it.

mod lead_up;
mod order;
mod registers;
mod steps;
mod timing;
mod window;

use std::collections::BTreeSet;

use inkspec_codegen::model::{Controller, FieldRole, ModeKind, Panel};
use inkspec_sim::history::History;
use inkspec_sim::{Error, Event, Trace};

use self::lead_up::LeadUp;
use self::timing::Timing;
use crate::difference::{Difference, Place, Subject, Value};
use crate::own_driver::run_own_driver;
use crate::settings::{self, Settings};

/// One refresh, of either side.
struct Update<'a> {
    line: Option<usize>,
    settings: Settings,
    /// The first chip's, and then the second's if that has a chip select of its own.
    lead_ups: Vec<LeadUp<'a>>,
}

/// How either side leaves the panel.
#[derive(Clone)]
struct Ending {
    settings: Settings,
    timing: Timing,
}

/// A refresh of the panel's own driver.
struct OwnUpdate<'a> {
    mode: &'a str,
    is_partial: bool,
    update: Update<'a>,
    ending: Ending,
}

/// How unlike a traced refresh is to one of the panel's own, weightiest first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Distance {
    /// How many of the subjects that decide which waveform runs differ.
    waveform_choices: usize,
    /// A refresh of a patch belongs with a partial mode, though its registers may be a full one's.
    is_patch_against_full: bool,
    subjects: usize,
    parts: usize,
}

/// The differences that can change the outcome.
pub fn diff(panel: &Panel, trace: &Trace) -> Result<Vec<Difference>, Error> {
    let mut differences = compare(panel, trace)?;
    differences.retain(|difference| !difference.is_note);
    Ok(differences)
}

/// Holds each refresh of a trace against the nearest one of any of the panel's modes, notes included.
pub fn compare(panel: &Panel, trace: &Trace) -> Result<Vec<Difference>, Error> {
    let mut candidates = Vec::new();
    for mode in &panel.modes {
        let (updates, ending) = read(panel, &run_own_driver(panel, mode, trace)?.trace());
        candidates.extend(updates.into_iter().enumerate().map(|(index, update)| OwnUpdate {
            mode: &mode.name,
            // A partial mode begins with a full refresh.
            is_partial: mode.kind == ModeKind::Partial && index > 0,
            update,
            ending: ending.clone(),
        }));
    }

    let (updates, ending) = read(panel, trace);
    let has_waits = trace.events().iter().any(|it| matches!(it, Event::Wait | Event::WaitBusy));
    let at_end = |own: &OwnUpdate| {
        registers::compare(&panel.controller, &ending.settings, &own.ending.settings)
    };
    let (mut differences, mut last_match) = (Vec::new(), candidates.first());
    let mut seen = BTreeSet::new();
    for (number, traced) in (1..).zip(&updates) {
        let compared =
            candidates.iter().map(|own| (own, at_refresh(panel, has_waits, traced, own)));
        let nearest = compared.min_by_key(|(own, found)| {
            (distance(&panel.controller, traced, own, found), at_end(own).len(), found.len())
        });
        let Some((own, mut found)) = nearest else { continue };
        last_match = Some(own);
        found.retain(|difference| seen.insert(difference.clone()));
        let place = Place::Refresh { number, line: traced.line, mode: own.mode.into() };
        differences.extend(placed(found, &place));
    }
    if updates.is_empty() {
        let [traced, own] = [false, true].map(Value::Refreshes);
        differences.push(Difference::new(Subject::Refresh, traced, own));
    }
    if let Some(own) = last_match {
        let timing = timing::compare(panel, has_waits, &ending.timing, &own.ending.timing);
        differences.extend(placed([at_end(own), timing].concat(), &Place::End));
    }
    Ok(differences)
}

fn read<'a>(panel: &'a Panel, trace: &Trace) -> (Vec<Update<'a>>, Ending) {
    let (controller, history) = (&panel.controller, History::of(panel, trace));
    let (lead_ups, to_end) = lead_up::follow(panel, trace, &history, 0);
    let second = panel.has_two_selects.then(|| lead_up::follow(panel, trace, &history, 1).0);
    let mut second = second.into_iter().flatten();
    let updates = history.refreshes.iter().zip(lead_ups).map(|(refresh, lead_up)| Update {
        line: refresh.line,
        settings: settings::at_refresh(controller, refresh),
        lead_ups: [lead_up].into_iter().chain(second.next()).collect(),
    });
    let ending = Ending { settings: settings::at_end(controller, &history), timing: to_end };
    (updates.collect(), ending)
}

fn at_refresh(panel: &Panel, has_waits: bool, traced: &Update, own: &OwnUpdate) -> Vec<Difference> {
    let controller = &panel.controller;
    let in_force = registers::compare(controller, &traced.settings, &own.update.settings);
    let agrees = |subject: Subject| {
        registers::has_subject(&traced.settings, subject)
            && !in_force.iter().any(|difference| difference.subject == subject)
    };
    let mut of_chips = Vec::new();
    for (chip, (theirs, ours)) in traced.lead_ups.iter().zip(&own.update.lead_ups).enumerate() {
        let windows = window::compare(panel, theirs, ours, own.is_partial);
        let found = windows.into_iter().chain(order::compare(controller, theirs, ours, agrees));
        of_chips.extend(found.map(|one| Difference { of_second_chip: chip > 0, ..one }));
    }
    let [theirs, ours] = [traced, &own.update].map(|update| &update.lead_ups[0].timing);
    [in_force, of_chips, timing::compare(panel, has_waits, theirs, ours)].concat()
}

fn distance(
    controller: &Controller,
    traced: &Update,
    own: &OwnUpdate,
    found: &[Difference],
) -> Distance {
    let weighty = || found.iter().filter(|difference| !difference.is_note);
    let subjects: BTreeSet<Subject> = weighty().map(|difference| difference.subject).collect();
    let switches = [FieldRole::SecondMode, FieldRole::IgnoresSensor].into_iter();
    let switches = switches.filter_map(|role| controller.field_of_chip(role, 0));
    let choices = switches.map(|(it, _)| Subject::Command(it.opcode)).chain([Subject::Waveform]);
    Distance {
        waveform_choices: choices.filter(|choice| subjects.contains(choice)).count(),
        is_patch_against_full: traced.lead_ups[0].follows_patch && !own.is_partial,
        subjects: subjects.len(),
        parts: weighty().count(),
    }
}

/// Gives each difference its place, and puts the notes last.
fn placed(mut found: Vec<Difference>, place: &Place) -> Vec<Difference> {
    found.iter_mut().for_each(|difference| difference.place = place.clone());
    found.sort_by_key(|difference| difference.is_note);
    found
}

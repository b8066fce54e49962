//! Where a trace and a panel's own driver treat the glass differently.
//!
//! `course` reads the way to each refresh from a trace. `registers`, `window`, `order` and `timing`
//! each compare one side of it.

mod course;
mod difference;
mod order;
mod registers;
mod steps;
mod timing;
mod window;

use std::collections::BTreeSet;

use inkspec_codegen::model::{ModeKind, Panel};
use inkspec_sim::history::History;
use inkspec_sim::{Error, Trace};

use self::course::{Course, Courses};
pub use self::difference::{Difference, report};
use self::steps::Shown;
use self::timing::Timing;
use crate::own_driver::run_own_driver;
use crate::settings::{self, Settings};

/// The subjects that decide which waveform a refresh has.
const PICK_WAVEFORM: [&str; 3] = ["waveform", "update_options", "cascade"];

/// One refresh, of either side.
struct Update {
    line: Option<usize>,
    settings: Settings,
    course: Course,
    /// The second chip's, where it has a chip select of its own.
    second_course: Option<Course>,
}

/// How either side leaves the panel.
#[derive(Clone)]
struct Ending {
    settings: Settings,
    timing: Timing,
}

/// A refresh of the panel's own driver.
struct Own<'a> {
    mode: &'a str,
    is_partial: bool,
    update: Update,
    ending: Ending,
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
        candidates.extend(updates.into_iter().enumerate().map(|(index, update)| Own {
            mode: &mode.name,
            // A partial mode begins with a full refresh.
            is_partial: mode.kind == ModeKind::Partial && index > 0,
            update,
            ending: ending.clone(),
        }));
    }

    let ((updates, ending), shown) = (read(panel, trace), Shown::by(trace));
    let (mut differences, mut last_match) = (Vec::new(), candidates.first());
    let mut seen = BTreeSet::new();
    for (number, traced) in (1..).zip(&updates) {
        let compared = candidates.iter().map(|own| (own, at_refresh(panel, shown, traced, own)));
        let nearest = compared.min_by_key(|(own, found)| {
            let left = registers::compare(&ending.settings, &own.ending.settings);
            (distance(traced, own, found), left.len(), found.len())
        });
        let Some((own, mut found)) = nearest else { continue };
        last_match = Some(own);
        found.retain(|difference| seen.insert(difference.to_string()));
        let line = traced.line.map(|line| format!(" (line {line})")).unwrap_or_default();
        let place = format!("refresh {number}{line}, against mode `{}`", own.mode);
        differences.extend(placed(found, &place));
    }
    if updates.is_empty() {
        differences.extend(placed(vec![Difference::new("refresh", "none", "one")], "throughout"));
    }
    if let Some(own) = last_match {
        let mut found = registers::compare(&ending.settings, &own.ending.settings);
        found.extend(timing::compare(panel, shown, &ending.timing, &own.ending.timing));
        differences.extend(placed(found, "at the end"));
    }
    Ok(differences)
}

fn read(panel: &Panel, trace: &Trace) -> (Vec<Update>, Ending) {
    let (controller, history) = (&panel.controller, History::of(panel, trace));
    let Courses { to_refreshes, to_end } = Courses::of(panel, trace, &history, 0);
    let second = panel.has_two_selects.then(|| Courses::of(panel, trace, &history, 1));
    let mut second = second.into_iter().flat_map(|courses| courses.to_refreshes);
    let updates = history.refreshes.iter().zip(to_refreshes).map(|(refresh, course)| Update {
        line: refresh.line,
        settings: settings::at_refresh(controller, refresh),
        course,
        second_course: second.next(),
    });
    let ending = Ending { settings: settings::at_end(controller, &history), timing: to_end };
    (updates.collect(), ending)
}

fn at_refresh(panel: &Panel, shown: Shown, traced: &Update, own: &Own) -> Vec<Difference> {
    let mut found = registers::compare(&traced.settings, &own.update.settings);
    let agrees = |subject: &str| {
        traced.settings.keys().any(|key| key.0 == subject)
            && !found.iter().any(|difference| difference.subject == subject)
    };
    let of_chip = |theirs: &Course, ours: &Course| {
        let windows = window::compare(panel, theirs, ours, own.is_partial);
        [windows, order::compare(&panel.controller, theirs, ours, agrees)].concat()
    };
    let mut of_chips = of_chip(&traced.course, &own.update.course);
    if let (Some(theirs), Some(ours)) = (&traced.second_course, &own.update.second_course) {
        of_chips.extend(of_chip(theirs, ours).into_iter().map(Difference::of_second_chip));
    }
    found.extend(of_chips);
    found.extend(timing::compare(panel, shown, &traced.course.timing, &own.update.course.timing));
    found
}

/// The kind of waveform counts most. Next, a refresh of a patch belongs with a partial mode, though
/// its registers may be those of a full one. Then come how many subjects differ, and in how many parts.
fn distance(traced: &Update, own: &Own, found: &[Difference]) -> (usize, bool, usize, usize) {
    let weighty = || found.iter().filter(|difference| !difference.is_note);
    let subjects: BTreeSet<&str> = weighty().map(|difference| &*difference.subject).collect();
    let of_kind = PICK_WAVEFORM.iter().filter(|subject| subjects.contains(*subject)).count();
    (of_kind, traced.course.follows_patch && !own.is_partial, subjects.len(), weighty().count())
}

/// Gives each difference its place, and puts the notes last.
fn placed(mut found: Vec<Difference>, place: &str) -> Vec<Difference> {
    found.iter_mut().for_each(|difference| difference.place = place.into());
    found.sort_by_key(|difference| difference.is_note);
    found
}

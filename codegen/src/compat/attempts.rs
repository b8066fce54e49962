//! Choosing the changes to undo for a user's file.
//!
//! Files of format 2 are written both before and after a change, so only an attempt can tell.

use std::collections::{BTreeMap, BTreeSet};

use super::change::Change;
use crate::diagnostic::{Diagnostic, Report, Rule, Severity, Span};
use crate::syntax::File;

/// Some of the changes, by index.
pub type Undone = BTreeSet<usize>;

/// A file, built with some changes undone.
pub struct Attempt<T> {
    pub value: T,
    pub report: Report,
    pub read: FilesRead,
}

/// The files that went into an attempt.
#[derive(Default)]
pub struct FilesRead {
    catalogue_ids: BTreeSet<String>,
    /// Such as `modes.partial`, in the files that are not the catalogue's.
    own_entries: BTreeMap<String, Span>,
}

impl FilesRead {
    pub fn add(&mut self, file: &File) {
        if file.is_in_catalogue {
            return self.catalogue_ids.extend(file.id().map(str::to_owned));
        }
        for (section, name) in file.entries() {
            self.own_entries.insert(format!("{section}.{name}"), name.span);
        }
    }

    fn are_touched_by(&self, change: &Change) -> bool {
        change.ids().any(|id| self.catalogue_ids.contains(id.as_str()))
    }

    /// The user's entry that a change yields to.
    fn rival_of(&self, change: &Change) -> Option<(&String, &Span)> {
        let rival = change.yields_to.iter().find_map(|key| self.own_entries.get_key_value(key));
        rival.filter(|_| self.are_touched_by(change))
    }
}

/// Builds a file of this format on today's catalogue, or else with only the changes undone that it needs.
pub fn best_attempt<T>(
    changes: &[Change],
    format: u8,
    mut build: impl FnMut(&Undone) -> Attempt<T>,
) -> Attempt<T> {
    let may_undo = |at: &usize| changes[*at].up_to_format.is_none_or(|most| format <= most.0);
    let newest_first = || (0..changes.len()).rev().filter(may_undo);
    let mut undone = Undone::new();
    let today = build(&undone);
    let mut best: Option<Attempt<T>> = None;

    // Going back in time comes to the catalogue that the file was written for.
    while best.as_ref().unwrap_or(&today).report.has_errors() {
        let read = &best.as_ref().unwrap_or(&today).read;
        let is_next = |at: &usize| !undone.contains(at) && read.are_touched_by(&changes[*at]);
        let Some(next) = newest_first().find(is_next) else { return today };
        undone.insert(next);
        best = Some(build(&undone));
    }

    // Then the file gets back each correction that it can bear, and loses what yields to it.
    let yields = |at: usize| today.read.rival_of(&changes[at]).is_some();
    while let Some((other, attempt)) = newest_first().find_map(|at| {
        let other = (undone.contains(&at) != yields(at)).then(|| &undone ^ &Undone::from([at]))?;
        let attempt = build(&other);
        (!attempt.report.has_errors()).then_some((other, attempt))
    }) {
        (undone, best) = (other, Some(attempt));
    }

    let Some(mut best) = best else { return today };
    let undone: Vec<&Change> = undone.iter().map(|at| &changes[*at]).collect();
    warn(today, &undone, &mut best.report);
    best
}

/// Says what keeps a file from today's catalogue, and which changes it goes without.
fn warn<T>(today: Attempt<T>, undone: &[&Change], report: &mut Report) {
    let errors = today.report.into_sorted().into_iter().filter(Diagnostic::is_error);
    let rivals = undone.iter().filter_map(|change| today.read.rival_of(change));
    let taken_names = rivals.map(|(key, span)| {
        let message = format!("the catalogue has since taken the name `{key}`");
        Rule::ReservedName.at(*span, message).help("rename it")
    });
    for found in errors.chain(taken_names) {
        let warning = Diagnostic { severity: Severity::Warning, is_strict: false, ..found };
        report.add(undone.iter().fold(warning, |warning, change| {
            warning.related(change.what.span, "the file is built without this change")
        }));
    }
}

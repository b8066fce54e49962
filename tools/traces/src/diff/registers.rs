//! Compares the values that are in force.

use std::collections::BTreeSet;

use inkspec_codegen::model::Controller;

use crate::difference::{Difference, Part, Subject, Value};
use crate::settings::Settings;

pub fn has_subject(settings: &Settings, subject: Subject) -> bool {
    settings.keys().any(|key| key.0 == subject)
}

/// The differences, in alphabetical order.
pub fn compare(controller: &Controller, traced: &Settings, own: &Settings) -> Vec<Difference> {
    let difference = |key @ &(subject, ref part, of_second_chip): &(Subject, Part, bool)| {
        let [theirs, ours] = [traced, own].map(|side| side.get(key));
        // A waveform that only one side sends is one difference, and not one for each group.
        let both_have_it = has_subject(traced, subject) && has_subject(own, subject);
        if !both_have_it && !matches!(part, Part::Whole | Part::Field(_)) {
            let [theirs, ours] = [theirs, ours].map(|it| it.map_or(Value::NotSet, |_| Value::Set));
            return Difference::new(subject, theirs, ours);
        }
        let [theirs, ours] = [theirs, ours].map(|it| it.cloned().unwrap_or(Value::NotSet));
        Difference { of_second_chip, ..Difference::new(subject, theirs, ours) }
            .in_part(part.clone())
    };
    let keys = traced.keys().chain(own.keys()).filter(|key| traced.get(*key) != own.get(*key));
    let mut found = Vec::from_iter(keys.map(difference).collect::<BTreeSet<_>>());
    found.sort_by_cached_key(|difference| difference.heading(controller));
    found
}

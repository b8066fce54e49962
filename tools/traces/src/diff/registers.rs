//! Compares the values that are in force.

use std::collections::BTreeSet;

use super::difference::Difference;
use crate::settings::Settings;

pub fn compare(traced: &Settings, own: &Settings) -> Vec<Difference> {
    let has_subject =
        |settings: &Settings, subject: &str| settings.keys().any(|key| key.0 == subject);
    let keys: BTreeSet<_> =
        traced.keys().chain(own.keys()).filter(|key| traced.get(*key) != own.get(*key)).collect();
    let mut differences: Vec<Difference> = Vec::new();
    for key @ (subject, part) in keys {
        // A waveform that only one side sends is one difference, and not one for each group.
        let is_one_sided =
            part.starts_with(',') && !(has_subject(traced, subject) && has_subject(own, subject));
        if is_one_sided && differences.last().is_some_and(|last| last.subject == *subject) {
            continue;
        }
        let value = |settings: &Settings| match settings.get(key) {
            Some(_) if is_one_sided => "set".to_owned(),
            Some(value) => value.clone(),
            None => "not set".to_owned(),
        };
        let part = if is_one_sided { "" } else { part };
        differences.push(Difference::new(subject, value(traced), value(own)).in_part(part));
    }
    differences
}

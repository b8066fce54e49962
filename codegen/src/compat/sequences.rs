//! Sequences that released panels came to run. A stored file may have the name already, or lack it.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::syntax::{At, File, Int, Steps, Value};

/// The newest format that was written without each of these sequences.
#[derive(Default, Deserialize)]
#[serde(transparent)]
pub struct NewerSequences(BTreeMap<String, Int<u8>>);

impl NewerSequences {
    pub fn has(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    /// Those that a panel's files may run, and that their base file may be too old to have.
    pub fn to_lend(&self, base: &File, panel_files: &[&File]) -> Vec<&str> {
        let has_newer_panel = panel_files.iter().any(|file| file.format() > 1);
        let may_lack = |format: u8| base.format() == 1 || format > 1 && !base.is_in_catalogue;
        let lacking = self.0.iter().filter(|(_, format)| has_newer_panel && may_lack(format.0));
        lacking.map(|(name, _)| name.as_str()).collect()
    }

    /// These sequences of the catalogue's base file, as a file to lie under the older one.
    pub fn lend(names: &[&str], base: &File) -> File {
        let mut sequences = base.sequences.clone();
        sequences.retain(|name, _| names.contains(&name.as_str()));
        File { format: Some(Int(2)), sequences, is_in_catalogue: true, ..File::default() }
    }

    /// Whether a list is there for a purpose of its own file's, so that another file's `run` of that
    /// name passes over it. `owner` and `runner` are the indices of those two among `files`.
    pub fn is_private(
        &self,
        (name, list): (&str, &Steps),
        files: &[&File],
        owner: usize,
        runner: usize,
    ) -> bool {
        let Some(Int(format)) = self.0.get(name) else { return false };
        // Under the runner lie copies of the catalogue's files, whose lists later files run too.
        let (is_later, users) =
            if owner > runner { (true, files) } else { (false, &files[owner..=owner]) };
        let (owner, runner) = (files[owner], files[runner]);
        // An override looks the same as an older list of that name, so only its use can tell.
        let has_own_use = || {
            let own_files = users.iter().filter(|file| !file.is_in_catalogue);
            let is_run = own_files.flat_map(|file| file.lists()).any(|steps| runs(steps, name));
            runner.is_in_catalogue && !owner.is_in_catalogue && is_run && !runs(list, "super")
        };
        let is_old_heir = is_later && owner.format() == 1;
        runner.format() > 1 && (is_old_heir || owner.format() <= *format && has_own_use())
    }
}

/// Whether one of these steps, or a step within one, runs a sequence.
fn runs(steps: &[At<Value>], name: &str) -> bool {
    steps.iter().any(|step| match &step.value {
        Value::List(inner) => runs(inner, name),
        Value::Table(entries) => entries.iter().any(|(key, value)| match key.as_str() {
            "run" => value.name().is_ok_and(|target| *target == name),
            _ => runs(std::slice::from_ref(value), name),
        }),
        _ => false,
    })
}

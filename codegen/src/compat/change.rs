//! A change to the catalogue, with what it takes to put a file back as it was.

use serde::Deserialize;
use serde::de::IgnoredAny;
use toml::de::{DeTable, DeValue};

use crate::diagnostic::{Report, Rule};
use crate::syntax::{At, Int, Named};

/// One of the `[[changes]]` of `compat.toml`.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Change {
    /// What changed, and why. Warnings point at it.
    pub what: At<String>,
    /// The newest format that it is undone for. Default: any.
    pub up_to_format: Option<Int<u8>>,
    /// A file with one of these entries, such as `modes.partial`, goes without it if it can.
    #[serde(default)]
    pub yields_to: Vec<String>,
    /// The dotted keys that it added, by the id of their file.
    #[serde(default)]
    added: Named<Vec<At<String>>>,
    /// The keys that it changed or removed, as they were, by the id of their file.
    #[serde(default)]
    before: Named<Named<IgnoredAny>>,
}

impl Change {
    /// The ids of the files that it changed.
    pub fn ids(&self) -> impl Iterator<Item = &At<String>> {
        self.added.keys().chain(self.before.keys())
    }

    /// Undoes it in the tree of one file. `written` is the change's own tree.
    pub fn undo<'t>(
        &self,
        written: &DeValue<'t>,
        id: &str,
        file: &mut DeTable<'t>,
        report: &mut Report,
    ) {
        for key in self.added.get(id).into_iter().flatten() {
            if !remove(file, key) {
                let message = format!("`{id}` has no `{key}`");
                report.add(Rule::UnknownKey.at(key.span, message));
            }
        }
        let before = written.get("before").and_then(|before| before.get_ref().get(id));
        if let Some(before) = before.and_then(|before| before.get_ref().as_table()) {
            merge(file, before);
        }
    }
}

fn remove(table: &mut DeTable, dotted_key: &str) -> bool {
    let Some((first, rest)) = dotted_key.split_once('.') else {
        return table.remove(dotted_key).is_some();
    };
    match table.get_mut(first).map(|value| value.get_mut()) {
        Some(DeValue::Table(inner)) => remove(inner, rest),
        _ => false,
    }
}

/// Tables merge key by key. Any other value replaces the one that is there.
fn merge<'t>(table: &mut DeTable<'t>, other: &DeTable<'t>) {
    for (key, value) in other {
        match (table.get_mut(key).map(|value| value.get_mut()), value.get_ref()) {
            (Some(DeValue::Table(inner)), DeValue::Table(other)) => merge(inner, other),
            _ => _ = table.insert(key.clone(), value.clone()),
        }
    }
}

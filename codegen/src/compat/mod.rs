//! What a stored description may count on, though the catalogue has changed since it was written.
//!
//! The facts are in the catalogue's `compat.toml`: `sequences` applies its `[newer_sequences]`,
//! `format_1` its `[format_1]`, and `change` and `attempts` its `[[changes]]`. `roles` serves
//! files that declare no roles.

mod attempts;
mod change;
pub mod format_1;
pub mod roles;
mod sequences;

use serde::Deserialize;

pub use self::attempts::{Attempt, FilesRead, Undone, best_attempt};
use self::change::Change;
use self::format_1::Format1;
pub use self::sequences::NewerSequences;
use crate::diagnostic::Report;
use crate::syntax::{Document, File};

/// The contents of `compat.toml`.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Compat {
    pub newer_sequences: NewerSequences,
    pub format_1: Format1,
    /// The oldest first.
    pub changes: Vec<Change>,
    /// The file's text, and the offset of that in the source map.
    #[serde(skip)]
    source: (String, usize),
}

impl Compat {
    pub fn parse(text: &str, start: usize, report: &mut Report) -> Option<Self> {
        let compat = Document::parse(text, start, report)?.read(report)?;
        Some(Self { source: (text.into(), start), ..compat })
    }

    /// A file of the catalogue, as it was before some changes.
    pub fn file_before<'t>(
        &'t self,
        undone: &Undone,
        id: &str,
        mut file: Document<'t>,
        report: &mut Report,
    ) -> Option<File> {
        let compat = Document::parse(&self.source.0, self.source.1, report)?;
        let written = compat.root.get("changes")?.get_ref();
        for index in undone.iter().rev() {
            self.changes[*index].undo(written.get(*index)?.get_ref(), id, &mut file.root, report);
        }
        file.read(report)
    }
}

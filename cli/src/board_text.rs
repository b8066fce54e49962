//! A board's wiring and revisions, as `boards` and `init` print them.

use inkspec_codegen::model::{Board, Mounting, Revision};

use crate::table::{columns, paragraph};

pub fn wiring(board: &Board) -> String {
    let rows = board.wiring().into_iter().map(|row| [row.line.into(), row.pin, row.note]);
    columns("  ", &rows.collect::<Vec<_>>())
}

/// Each revision with its panel, and how to tell it from the others.
pub fn revisions(board: &Board) -> String {
    let entry = |revision: &Revision| {
        let facts = [
            ("Part", revision.glass.clone()),
            ("Cable", revision.markings.join(", ")),
            ("Rotation", Mounting::words(revision.mounting)),
        ];
        let facts = facts.iter().filter(|fact| !fact.1.is_empty());
        let facts: String = facts.map(|(name, value)| format!(" {name}: {value}.")).collect();
        let notes = paragraph("    ", &format!("{}{facts}", revision.doc));
        format!("  {}: {}\n{notes}", revision.id, panel(revision))
    };
    board.revisions.iter().map(entry).collect()
}

/// A revision's panel. A similar one is never given without its size and controller.
pub fn panel(revision: &Revision) -> String {
    match (revision.panel(), &revision.fitted) {
        (Some(panel), _) => format!("{} ({})", panel.id, panel.summary()),
        (None, Some(near)) => {
            format!("no description; {} ({}) is only similar", near.panel.id, near.panel.summary())
        }
        (None, None) => "no description".into(),
    }
}

//! What the first release gave a panel, and one of format 1 still gets.
//!
//! A format's number tells only that release from the others, so no later change belongs here.

use std::collections::BTreeMap;
use std::time::Duration;

use serde::Deserialize;

use crate::diagnostic::Diagnostic;
use crate::model::{Family, Mode, Panel, Plane, Quantity, Rating, Role};
use crate::syntax::{File, NewerSection, Time, Word};

/// `[format_1]` of `compat.toml`, which explains each key.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Format1 {
    resetting_sequences: Vec<String>,
    window_fields: BTreeMap<String, String>,
    reset_settle: BTreeMap<Word<Family>, Time>,
    reset_low: BTreeMap<String, Time>,
}

/// The `[since_format_2]` of one of these files, unless a later one was written without it.
pub fn newer_section<'a>(files: &[&'a File], index: usize) -> Option<&'a NewerSection> {
    let is_wanted = files[index + 1..].iter().all(|file| file.format() > 1);
    files[index].since_format_2.as_ref().filter(|_| is_wanted)
}

/// Whether a file's newer section replaces its sequence, which is then there for heirs of format 1.
pub fn is_kept_for_heirs(file: &File, sequence: &str) -> bool {
    file.since_format_2.as_ref().is_some_and(|newer| newer.sequences.contains_key(sequence))
}

/// Whether glass that states no scan suits any. From format 2 on, it is wired for the usual one.
pub fn suits_any_scan<'a>(mut panel_files: impl Iterator<Item = &'a File>) -> bool {
    panel_files.all(|file| file.format() == 1)
}

/// Whether an error is only a warning in a file of this format.
pub fn only_warns(diagnostic: &Diagnostic, format: u8) -> bool {
    diagnostic.is_strict && format == 1
}

/// Whether a rating is newer than a file, which may have replaced the command that it limits.
pub fn is_newer_rating(rating: &Rating, format: u8) -> bool {
    rating.since_format > format
}

/// Whether a rating narrows what firmware may send. A newer one must not refuse what is sent already.
pub fn binds_firmware(rating: &Rating) -> bool {
    rating.since_format == 1
}

/// Whether a file is newer than the panel that inherits it, which may have removed a command that it names.
pub fn is_newer(file: &File, panel_format: u8) -> bool {
    panel_format == 1 && file.format() > 1
}

impl Format1 {
    /// The low time and the pause of a newer file's reset. Each is the first release's, where only that
    /// meets the panel's rating.
    pub fn reset_times(&self, panel: &Panel, file: &File, given: [Duration; 2]) -> [Duration; 2] {
        let to_rating = |given: Duration, released: Option<&Time>, rating: &str| {
            let least = panel.rating(rating).and_then(Rating::least);
            let is_needed = |released: &Duration| {
                least.is_some_and(|least| {
                    Quantity::from(given) < least && least <= Quantity::from(*released)
                })
            };
            released.map(|time| time.0).filter(is_needed).unwrap_or(given)
        };
        let low = file.id().and_then(|id| self.reset_low.get(id));
        let settle = self.reset_settle.get(&Word(panel.controller.family));
        [to_rating(given[0], low, "reset_low"), to_rating(given[1], settle, "reset_settle")]
    }

    /// Whether a sequence sets a field that the panel's chip lacks. A newer file's list that runs it
    /// then gives way to the one that it replaces, which is the released one.
    pub fn is_too_new(&self, panel: &Panel, sequence: &str) -> bool {
        let Some(field) = self.window_fields.get(sequence) else { return false };
        let window = panel.controller.command_for(Role::PartialWindow);
        window.is_none_or(|command| command.layout.field(field).is_none())
    }

    /// Whether the `set` steps of a controller's sequence put the other fields back to their reset
    /// values. `full` is the panel's full mode, unless `mode` is.
    ///
    /// In the first release they all did. A mode of that time with planes of its own was written for
    /// those bytes, and so was any mode for the sequences that give a register its first value.
    pub fn resets_other_fields(
        &self,
        panel: &Panel,
        sequence: &str,
        mode: &Mode,
        full: Option<&Mode>,
    ) -> bool {
        let is_listed = self.resetting_sequences.iter().any(|it| it == sequence);
        panel.format == 1
            && (is_listed || full.is_some_and(|full| has_other_planes(mode, full, panel)))
    }
}

fn has_other_planes(mode: &Mode, full: &Mode, panel: &Panel) -> bool {
    let ram = |plane: &Plane| panel.controller.ram_opcode(plane.opcode);
    let is_shared = |plane: &&Plane| {
        full.planes().iter().any(|of| (ram(of), &of.codes) == (ram(plane), &plane.codes))
    };
    !mode.planes().iter().all(is_shared)
}

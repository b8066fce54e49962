//! One finding of `diff`, and all of them as text.

use std::fmt;

use inkspec_codegen::model::Panel;

/// One thing that a trace and a panel's driver do differently.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference {
    /// Which refresh, and the mode that it was held against; or the end.
    pub place: String,
    /// What a description records it under: a command's name, or words such as `waveform`, `window`,
    /// `order of booster`, `wait after power_off` or `pause after reset`.
    pub subject: String,
    /// It should not change the outcome.
    pub is_note: bool,
    part: String,
    traced: String,
    own: String,
}

impl Difference {
    pub(super) fn new(subject: &str, traced: impl ToString, own: impl ToString) -> Self {
        Self {
            place: String::new(),
            subject: subject.into(),
            is_note: false,
            part: String::new(),
            traced: traced.to_string(),
            own: own.to_string(),
        }
    }

    /// Narrows it to a part of its subject, such as a field.
    pub(super) fn in_part(self, part: &str) -> Self {
        Self { part: part.into(), ..self }
    }

    pub(super) fn of_second_chip(self) -> Self {
        Self { part: self.part + " of the second chip", ..self }
    }

    pub(super) fn note_if(self, is_note: bool) -> Self {
        Self { is_note, ..self }
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { subject, part, traced, own, .. } = self;
        let prefix = if self.is_note { "note: " } else { "" };
        write!(f, "{prefix}{subject}{part}: {traced} in the trace, and {own} in the panel's driver")
    }
}

/// The differences as text, each subject with any reason that the description records for it.
pub fn report(panel: &Panel, differences: &[Difference]) -> String {
    let mut lines = Vec::new();
    for at_place in differences.chunk_by(|one, next| one.place == next.place) {
        lines.push(format!("{}:", at_place[0].place));
        for of_subject in at_place.chunk_by(|one, next| one.subject == next.subject) {
            lines.extend(of_subject.iter().map(|difference| format!("  {difference}")));
            for source in &panel.sources {
                let recorded = source
                    .differences
                    .iter()
                    .filter(|recorded| recorded.subject == of_subject[0].subject);
                lines.extend(recorded.map(|recorded| {
                    format!("    recorded for {}: {}", source.driver, recorded.reason)
                }));
            }
        }
    }
    lines.dedup();
    if differences.is_empty() {
        lines.push("no differences".into());
    } else if differences.iter().all(|difference| difference.is_note) {
        lines.push("no differences that should change the outcome".into());
    }
    lines.join("\n") + "\n"
}

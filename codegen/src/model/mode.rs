//! A way to refresh the glass.

use super::{Action, Ink, Plane, Step, keywords};
use crate::diagnostic::Span;

keywords! {
    /// How a refresh treats the picture before it.
    ModeKind {
        /// Clears any ghosting.
        Full = "full",
        /// Redraws everything, but counts towards the next full refresh.
        Fast = "fast",
        /// Updates a window, relying on the old picture.
        Partial = "partial",
    }
}

/// A refresh mode, with every `run` expanded. The stages run in the order of the fields.
#[derive(Clone, Debug)]
pub struct Mode {
    pub name: String,
    pub doc: String,
    pub kind: ModeKind,
    pub inks: Vec<Ink>,
    /// Whether `write`, `refresh` and `sync` may run on less than the whole panel.
    pub windowed: bool,
    pub init: Vec<Step>,
    pub setup: Vec<Step>,
    /// Sends the old picture, whole.
    pub restore: Vec<Step>,
    pub write: Vec<Step>,
    /// The description's `after_load` steps are already in their place here.
    pub refresh: Vec<Step>,
    pub sync: Vec<Step>,
    pub sleep: Vec<Step>,
    pub span: Span,
}

impl Mode {
    /// Each stage's name and steps, in the order that they run.
    pub fn stages(&self) -> [(&'static str, &[Step]); 7] {
        [
            ("init", &self.init),
            ("setup", &self.setup),
            ("restore", &self.restore),
            ("write", &self.write),
            ("refresh", &self.refresh),
            ("sync", &self.sync),
            ("sleep", &self.sleep),
        ]
    }

    /// The planes that its `write` steps send.
    pub fn planes(&self) -> Vec<&Plane> {
        Step::planes(&self.write)
    }

    pub fn has_colour(&self) -> bool {
        self.inks.iter().any(|ink| ink.is_colour())
    }

    /// Whether its steps differ from one refresh to the next.
    pub fn alternates(&self) -> bool {
        self.all_steps().iter().any(|step| matches!(step.action, Action::Alternate(_)))
    }

    /// Every step of every stage, nested ones included.
    pub fn all_steps(&self) -> Vec<&Step> {
        self.stages().into_iter().flat_map(|(_, steps)| Step::flatten(steps)).collect()
    }
}

//! A controller that a trace could be for.

use super::misfit::Misfits;

pub struct Candidate {
    /// As the description names it.
    pub controller: String,
    /// A panel of the catalogue whose two controllers are wired alike, to build on.
    pub parent: Option<Parent>,
    pub note: Option<String>,
    pub misfits: Misfits,
}

impl Candidate {
    pub fn plain(controller: String) -> Self {
        Self { controller, parent: None, note: None, misfits: Misfits::default() }
    }
}

pub struct Parent {
    pub id: String,
    /// Its mode that has the trace's inks.
    pub mode: String,
}

//! A controller that a trace could be for.

pub struct Candidate {
    /// As the description names it.
    pub controller: String,
    /// A panel of the catalogue whose two controllers are wired alike, to build on.
    pub parent: Option<Parent>,
    pub note: Option<String>,
    /// How much speaks against it. Nothing does against one that the user names.
    pub misfit: usize,
}

impl Candidate {
    pub fn plain(controller: String) -> Self {
        Self { controller, parent: None, note: None, misfit: 0 }
    }
}

pub struct Parent {
    pub id: String,
    /// Its mode that has the trace's inks.
    pub mode: String,
}

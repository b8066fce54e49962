//! A controller that a trace could be for.

pub struct Candidate {
    /// As the description names it.
    pub controller: String,
    /// A panel of the catalogue whose two controllers are wired alike, to build on.
    pub twin: Option<Twin>,
    pub note: Option<String>,
    /// How badly the trace's commands fit its table.
    pub misfit: usize,
}

impl Candidate {
    pub fn plain(controller: String) -> Self {
        Self { controller, twin: None, note: None, misfit: 0 }
    }
}

pub struct Twin {
    pub id: String,
    /// Its mode that has the trace's inks.
    pub mode: String,
}

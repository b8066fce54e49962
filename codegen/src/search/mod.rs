//! Finding panels and boards by what people type: the name on a box, or what is on a cable.

mod cables;
mod entries;
mod query;
mod terms;
mod words;

use self::cables::Cables;
pub use self::cables::Part;
pub use self::entries::{BoardEntry, Build, PanelEntry};
pub use self::query::Fit;
use self::query::Query;
pub use self::terms::Terms;
use crate::model::{Board, Panel};

/// Panels and boards in the order given, with the terms by which each is found.
pub struct Index<'a> {
    pub panels: Vec<PanelEntry<'a>>,
    pub boards: Vec<BoardEntry<'a>>,
    /// The parts with a known cable that are none of the panels.
    pub lacking: Vec<Part>,
}

/// What a search for panels found. All of it fits equally well.
pub struct Found<'a> {
    pub fit: Option<Fit>,
    /// Each with the products through which it was found.
    pub panels: Vec<(&'a PanelEntry<'a>, Vec<Build<'a>>)>,
    /// Parts that the catalogue lacks.
    pub lacking: Vec<&'a Part>,
    /// Builds whose panel the catalogue lacks, or no source names.
    pub undescribed: Vec<Build<'a>>,
    /// Boards that take any panel.
    pub carriers: Vec<&'a Board>,
}

impl<'a> Index<'a> {
    pub fn new(
        panels: impl IntoIterator<Item = &'a Panel>,
        boards: impl IntoIterator<Item = &'a Board>,
    ) -> Self {
        let (cables, boards) = (Cables::built_in(), Vec::from_iter(boards));
        let panels: Vec<_> =
            panels.into_iter().map(|panel| PanelEntry::new(panel, &cables, &boards)).collect();
        let boards = boards.iter().map(|board| BoardEntry::new(board, &cables)).collect();
        let lacking = cables.without(panels.iter().map(|entry| entry.panel));
        Self { panels, boards, lacking }
    }

    pub fn find_panels(&self, text: &str) -> Found<'_> {
        // Waveshare calls most of its panels HATs.
        let query = Query::new(text, &["hat"]);
        // Every part has some size and ink, so only a name brings up what cannot be driven.
        let named = |terms: &Terms| query.fit(terms).filter(|_| query.has_names());

        let panels = Vec::from_iter(self.panels.iter().map(|entry| entry.fit(&query)));
        let lacking = self.lacking.iter().map(|part| (named(&part.terms()), part));
        let (lacking, mut undescribed, mut carriers) = (Vec::from_iter(lacking), vec![], vec![]);
        for BoardEntry { board, terms } in &self.boards {
            carriers.extend(board.revisions.is_empty().then(|| (named(&terms[0]), *board)));
            let revisions = board.revisions.iter().zip(&terms[1..]);
            let revisions = revisions.filter(|(revision, _)| revision.panel().is_none());
            undescribed.extend(revisions.map(|(it, terms)| (named(terms), (*board, it))));
        }

        let fit = best(&panels).max(best(&lacking)).max(best(&undescribed)).max(best(&carriers));
        Found {
            fit,
            panels: with_fit(panels, fit),
            lacking: with_fit(lacking, fit),
            undescribed: with_fit(undescribed, fit),
            carriers: with_fit(carriers, fit),
        }
    }

    pub fn find_boards(&self, text: &str) -> Vec<&'a Board> {
        let query = Query::new(text, &[]);
        let fit = |entry: &BoardEntry| entry.terms.iter().filter_map(|it| query.fit(it)).max();
        let fits: Vec<_> = self.boards.iter().map(|entry| (fit(entry), entry.board)).collect();
        let fit = best(&fits);
        with_fit(fits, fit)
    }
}

fn best<T>(items: &[(Option<Fit>, T)]) -> Option<Fit> {
    items.iter().filter_map(|item| item.0).max()
}

fn with_fit<T>(items: Vec<(Option<Fit>, T)>, fit: Option<Fit>) -> Vec<T> {
    items.into_iter().filter(|item| fit.is_some() && item.0 == fit).map(|item| item.1).collect()
}

//! A panel or a board, with its terms worked out once.

use super::cables::Cables;
use super::query::{Fit, Query};
use super::terms::Terms;
use crate::model::{Board, Panel, Revision};

/// A product, and one of its builds.
pub type Build<'a> = (&'a Board, &'a Revision);

pub struct PanelEntry<'a> {
    pub panel: &'a Panel,
    pub markings: Vec<String>,
    pub own: Terms,
    pub products: Vec<BuildEntry<'a>>,
}

/// A build that has the panel.
pub struct BuildEntry<'a> {
    pub build: Build<'a>,
    /// With the panel's own.
    pub terms: Terms,
}

pub struct BoardEntry<'a> {
    pub board: &'a Board,
    /// Its own, and then those of each revision.
    pub terms: Vec<Terms>,
}

impl<'a> PanelEntry<'a> {
    pub fn new(panel: &'a Panel, cables: &Cables, boards: &[&'a Board]) -> Self {
        let builds =
            boards.iter().flat_map(|board| std::iter::repeat(*board).zip(&board.revisions));
        let builds: Vec<Build> =
            builds.filter(|build| build.1.panel().is_some_and(|it| it.id == panel.id)).collect();
        let parts = cables.of(panel);

        let on_boards = builds.iter().map(|build| &build.1.markings);
        let seen = parts.iter().map(|part| &part.markings).chain(on_boards).flatten();
        let seen: Vec<&String> = seen.collect();
        let lacks_its_lot = |own: &String| seen.iter().any(|it| it.starts_with(&format!("{own} ")));
        let mut markings: Vec<String> =
            seen.iter().copied().filter(|own| !lacks_its_lot(own)).cloned().collect();
        markings.sort();
        markings.dedup();

        let mut own = Terms::of_panel(panel);
        parts.iter().for_each(|part| own.part(&part.part));
        markings.iter().for_each(|marking| own.marking(marking));
        let product = |build: Build<'a>| BuildEntry {
            build,
            terms: own.clone().on_board(build.0, Some(build.1)),
        };
        let products = builds.into_iter().map(product).collect();
        Self { panel, markings, own, products }
    }

    /// How well it fits, and the products that the query names.
    pub fn fit(&self, query: &Query) -> (Option<Fit>, (&'a Panel, Vec<Build<'a>>)) {
        let own = query.fit(&self.own);
        let fits: Vec<_> =
            self.products.iter().map(|it| (query.fit(&it.terms), it.build)).collect();
        let best = fits.iter().map(|fit| fit.0).fold(own, Option::max);
        let is_named = |(board, revision): Build| {
            let alone = || query.fit(&Terms::default().on_board(board, Some(revision)));
            best > own || (query.has_names() && alone() == best)
        };
        let named = fits.into_iter().filter(|it| it.0.is_some() && it.0 == best && is_named(it.1));
        (best, (self.panel, named.map(|fit| fit.1).collect()))
    }
}

impl<'a> BoardEntry<'a> {
    pub fn new(board: &'a Board, cables: &Cables) -> Self {
        let terms = |revision: Option<&Revision>| {
            let panel = revision.and_then(Revision::panel);
            let panel = panel.map(|panel| PanelEntry::new(panel, cables, &[]).own);
            let mut terms = panel.unwrap_or_default().on_board(board, revision);
            terms.name(&board.mcu);
            terms
        };
        let revisions = std::iter::once(None).chain(board.revisions.iter().map(Some));
        Self { board, terms: revisions.map(terms).collect() }
    }
}

//! A panel or a board, with its terms worked out once.

use super::cables::Cables;
use super::query::{Fit, Query};
use super::terms::Terms;
use crate::model::{Board, Panel, Revision};

/// A product, and one of its builds.
pub type Build<'a> = (&'a Board, &'a Revision);

pub struct PanelEntry<'a> {
    pub panel: &'a Panel,
    /// What has been seen on its cable.
    pub markings: Vec<String>,
    /// The builds that a source says have it.
    pub builds: Vec<Build<'a>>,
    /// Its own, and then those that it has in each build. A query must fit one of them.
    pub terms: Vec<Terms>,
}

pub struct BoardEntry<'a> {
    pub board: &'a Board,
    /// Its own, and then those of each revision.
    pub terms: Vec<Terms>,
}

impl<'a> PanelEntry<'a> {
    pub(super) fn new(panel: &'a Panel, cables: &Cables, boards: &[&'a Board]) -> Self {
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
        let in_build = |(board, revision): &Build| own.clone().on_board(board, Some(revision));
        let terms = [own.clone()].into_iter().chain(builds.iter().map(in_build)).collect();
        Self { panel, markings, builds, terms }
    }

    /// How well it fits, and the builds that the query names.
    pub(super) fn fit(&self, query: &Query) -> (Option<Fit>, (&Self, Vec<Build<'a>>)) {
        let fits: Vec<Option<Fit>> = self.terms.iter().map(|terms| query.fit(terms)).collect();
        let (own, best) = (fits[0], fits.iter().copied().max().flatten());
        let is_named = |(board, revision): &Build| {
            let alone = || query.fit(&Terms::default().on_board(board, Some(revision)));
            best > own || (query.has_names() && alone() == best)
        };
        let fitting =
            self.builds.iter().zip(&fits[1..]).filter(|(_, fit)| best.is_some() && **fit == best);
        (best, (self, fitting.map(|(build, _)| *build).filter(is_named).collect()))
    }
}

impl<'a> BoardEntry<'a> {
    pub(super) fn new(board: &'a Board, cables: &Cables) -> Self {
        let terms = |revision: Option<&Revision>| {
            let panel = revision.and_then(Revision::panel);
            let panel = panel.map(|panel| PanelEntry::new(panel, cables, &[]).terms.remove(0));
            let mut terms = panel.unwrap_or_default().on_board(board, revision);
            terms.name(&board.mcu);
            terms
        };
        let revisions = std::iter::once(None).chain(board.revisions.iter().map(Some));
        Self { board, terms: revisions.map(terms).collect() }
    }
}

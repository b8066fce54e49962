//! Finding panels and boards by what people type: the name on a box, or what is on a cable.

mod cables;
mod query;
mod terms;
mod words;

pub use self::cables::Part;
pub use self::query::{Fit, Query};
pub use self::terms::Terms;
use crate::model::{Board, Panel, Revision};

/// A product, and one of its builds.
pub type Build<'a> = (&'a Board, &'a Revision);

/// Panels and boards, with what ties them to each other and to cables.
pub struct Index<'a> {
    panels: Vec<&'a Panel>,
    boards: Vec<&'a Board>,
    parts: Vec<Part>,
}

/// What a search for panels found. All of it fits equally well.
pub struct Found<'a> {
    pub fit: Option<Fit>,
    /// Each with the products through which it was found.
    pub panels: Vec<(&'a Panel, Vec<Build<'a>>)>,
    /// Parts that the catalogue lacks.
    pub lacking: Vec<Part>,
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
        let (panels, boards) = (panels.into_iter().collect(), boards.into_iter().collect());
        Self { panels, boards, parts: cables::parts() }
    }

    pub fn panels(&self, text: &str) -> Found<'a> {
        // Waveshare calls most of its panels HATs.
        let query = Query::new(text, &["hat"]);
        // Every part has some size and ink, so only a name brings up what cannot be driven.
        let named = |terms: Terms| query.fit(&terms).filter(|_| query.has_names());

        let mut panels = Vec::new();
        for panel in &self.panels {
            let own = self.own_terms(panel);
            let own_fit = query.fit(&own);
            panels.push((own_fit, (*panel, None)));
            for (board, revision) in self.builds_with(panel) {
                let alone = named(Terms::default().on_board(board, Some(revision)));
                let fit = query.fit(&own.clone().on_board(board, Some(revision)));
                if fit > own_fit || (alone.is_some() && alone == own_fit) {
                    panels.push((fit, (*panel, Some((board, revision)))));
                }
            }
        }
        let lacking = self.lacking().into_iter().map(|part| (named(part.terms()), part));
        let undescribed = self.builds().filter(|build| build.1.panel().is_none());
        let undescribed = undescribed
            .map(|build| (named(Terms::default().on_board(build.0, Some(build.1))), build));
        let carriers = self.boards.iter().filter(|board| board.revisions.is_empty());
        let carriers =
            carriers.map(|board| (named(Terms::default().on_board(board, None)), *board));
        let (lacking, undescribed, carriers) =
            (Vec::from_iter(lacking), Vec::from_iter(undescribed), Vec::from_iter(carriers));

        let fit = best(&panels).max(best(&lacking)).max(best(&undescribed)).max(best(&carriers));
        let mut grouped: Vec<(&Panel, Vec<Build>)> = Vec::new();
        for (panel, build) in with_fit(panels, fit) {
            match grouped.last_mut().filter(|last| last.0.id == panel.id) {
                Some(last) => last.1.extend(build),
                None => grouped.push((panel, Vec::from_iter(build))),
            }
        }
        Found {
            fit,
            panels: grouped,
            lacking: with_fit(lacking, fit),
            undescribed: with_fit(undescribed, fit),
            carriers: with_fit(carriers, fit),
        }
    }

    pub fn boards(&self, text: &str) -> Vec<&'a Board> {
        let query = Query::new(text, &[]);
        let fit = |board: &Board| self.board_terms(board).iter().map(|it| query.fit(it)).max()?;
        let fits: Vec<_> = self.boards.iter().map(|board| (fit(board), *board)).collect();
        let fit = best(&fits);
        with_fit(fits, fit)
    }

    /// The ways to find a panel: by itself, and on each product. A query must fit one of them.
    pub fn panel_terms(&self, panel: &Panel) -> Vec<Terms> {
        let own = self.own_terms(panel);
        let builds = self.builds_with(panel).into_iter();
        let mut all: Vec<Terms> =
            builds.map(|(board, revision)| own.clone().on_board(board, Some(revision))).collect();
        all.insert(0, own);
        all
    }

    /// The same for a board: by itself, and as each revision.
    pub fn board_terms(&self, board: &Board) -> Vec<Terms> {
        let revisions = std::iter::once(None).chain(board.revisions.iter().map(Some));
        let terms = |revision: Option<&Revision>| {
            let panel = revision.and_then(Revision::panel).map(|panel| self.own_terms(panel));
            let mut terms = panel.unwrap_or_default().on_board(board, revision);
            terms.name(&board.mcu);
            terms
        };
        revisions.map(terms).collect()
    }

    /// What has been seen on a panel's cable.
    pub fn markings(&self, panel: &Panel) -> Vec<String> {
        let on_parts = self.parts.iter().filter(|part| part.is(panel)).map(|part| &part.markings);
        let builds = self.builds_with(panel);
        let on_boards = builds.iter().map(|build| &build.1.markings);
        let all: Vec<&String> = on_parts.chain(on_boards).flatten().collect();
        let is_short = |own: &String| all.iter().any(|it| it.starts_with(&format!("{own} ")));
        let mut markings: Vec<String> =
            all.iter().filter(|own| !is_short(own)).map(|own| (*own).clone()).collect();
        markings.sort();
        markings.dedup();
        markings
    }

    /// The products that a source says have this panel.
    pub fn builds_with(&self, panel: &Panel) -> Vec<Build<'a>> {
        self.builds().filter(|build| build.1.panel().is_some_and(|it| it.id == panel.id)).collect()
    }

    /// The parts with a known cable that are none of the panels.
    pub fn lacking(&self) -> Vec<Part> {
        let is_lacking =
            |part: &&Part| !part.size.is_empty() && !self.panels.iter().any(|it| part.is(it));
        self.parts.iter().filter(is_lacking).cloned().collect()
    }

    fn builds(&self) -> impl Iterator<Item = Build<'a>> {
        let builds = |board: &&'a Board| std::iter::repeat(*board).zip(&board.revisions);
        self.boards.iter().flat_map(builds)
    }

    fn own_terms(&self, panel: &Panel) -> Terms {
        let mut terms = Terms::of_panel(panel);
        self.parts.iter().filter(|part| part.is(panel)).for_each(|part| terms.part(&part.part));
        self.markings(panel).iter().for_each(|marking| terms.marking(marking));
        terms
    }
}

fn best<T>(items: &[(Option<Fit>, T)]) -> Option<Fit> {
    items.iter().filter_map(|item| item.0).max()
}

fn with_fit<T>(items: Vec<(Option<Fit>, T)>, fit: Option<Fit>) -> Vec<T> {
    items.into_iter().filter(|item| fit.is_some() && item.0 == fit).map(|item| item.1).collect()
}

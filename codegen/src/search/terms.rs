//! The words by which something can be found.

use std::collections::BTreeSet;

use super::words::{plain, tag, words};
use crate::model::{Board, Ink, Keyword, Panel, Revision};
use crate::text::{joined, squash};

/// Shorter names turn up inside unrelated words.
const SHORTEST_PART: usize = 6;

#[derive(Clone, Debug, Default)]
pub struct Terms {
    /// A typed word may be any piece of one of these.
    pub(super) names: Vec<String>,
    /// A typed word must be the whole of one of these.
    pub(super) tags: Vec<String>,
    /// Cable markings, without their dates and lots.
    pub(super) cables: Vec<String>,
    /// Part numbers, which people type with suffixes.
    pub(super) parts: Vec<String>,
}

impl Terms {
    pub fn of_panel(panel: &Panel) -> Self {
        let mut terms = Self::default();
        [&panel.id, &panel.name].into_iter().chain(&panel.aliases).for_each(|it| terms.part(it));
        let controller = &panel.controller;
        let names = [&controller.id, &panel.maker].into_iter().chain(&controller.aliases);
        names.for_each(|name| terms.name(name));
        terms.size(panel.width, panel.height);
        terms.tags.extend(tag(&format!("{}in", panel.diagonal)));
        terms.inks(&panel.inks);
        for mode in &panel.modes {
            terms.tags.push(plain(&mode.name));
            terms.tags.extend(mode.inks.contains(&Ink::Dark).then(|| "gray".into()));
        }
        terms
    }

    /// Adds a product's names, and what is known of one of its revisions.
    pub fn on_board(mut self, board: &Board, revision: Option<&Revision>) -> Self {
        [&board.id, &board.title()].into_iter().chain(&board.aliases).for_each(|it| self.name(it));
        if let Some(revision) = revision {
            self.name(&revision.id);
            self.part(&revision.glass);
            revision.markings.iter().for_each(|marking| self.marking(marking));
        }
        self
    }

    pub(super) fn name(&mut self, name: &str) {
        self.names.push(plain(name));
        self.tags.extend(words(name).iter().filter_map(|word| tag(word)));
    }

    pub(super) fn part(&mut self, name: &str) {
        self.name(name);
        self.parts.extend(is_part(name).then(|| plain(name)));
    }

    pub(super) fn marking(&mut self, marking: &str) {
        self.names.push(plain(marking));
        let stem = marking.split_whitespace().next().filter(|stem| is_part(stem));
        self.cables.extend(stem.map(plain));
    }

    pub(super) fn size(&mut self, width: u16, height: u16) {
        self.tags.extend([format!("{width}x{height}"), format!("{height}x{width}")]);
    }

    pub(super) fn inks(&mut self, inks: &[Ink]) {
        self.tags.extend(inks.iter().map(|ink| ink.name().to_owned()));
        self.tags.extend([format!("{}color", inks.len()), format!("{}colors", inks.len())]);
        let usual: &[&str] = match inks.len() {
            2 => &["bw", "mono", "monochrome"],
            3 if inks.contains(&Ink::Red) => &["color", "tricolor", "bwr"],
            3 => &["color", "tricolor", "bwy"],
            4 => &["color", "bwry"],
            6 => &["color", "spectra6", "spectra"],
            _ => &["color", "acep"],
        };
        self.tags.extend(usual.iter().map(|word| (*word).to_owned()));
    }

    /// As the pages' script reads them: `;` between the ways, and `|` between their lists.
    pub fn encode(ways: &[Self]) -> String {
        let list = |words| joined(BTreeSet::from_iter(words), " ").trim().to_owned();
        let ways = ways.iter().map(|way| [&way.names, &way.tags, &way.cables, &way.parts]);
        joined(ways.map(|lists| lists.map(list).join("|")), ";")
    }
}

fn is_part(name: &str) -> bool {
    !name.contains(' ') && squash(name).len() >= SHORTEST_PART && name.contains(char::is_numeric)
}

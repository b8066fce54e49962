//! What a template sees of a board.

use serde::Serialize;

use super::evidence::Evidence;
use super::words::{text_of, texts};
use crate::model::{self, Board, Mounting, WiringRow};
use crate::search::{Part, Terms};

/// A board's page, and its line in the index.
#[derive(Serialize)]
pub struct Page {
    id: String,
    link: String,
    name: String,
    maker: String,
    title: String,
    aliases: Vec<String>,
    mcu: String,
    doc: String,
    terms: String,
    /// The command that starts a project.
    command: String,
    has_crate: bool,
    /// Whether firmware can ask the chip which panel is fitted.
    has_probe: bool,
    wiring: Vec<WiringRow>,
    revisions: Vec<Revision>,
    conflicts: Vec<String>,
    #[serde(flatten)]
    evidence: Evidence,
}

#[derive(Serialize)]
struct Revision {
    id: String,
    doc: String,
    standing: &'static str,
    panel: String,
    panel_link: String,
    /// Its size, controller and inks.
    summary: String,
    is_similar: bool,
    glass: String,
    markings: Vec<String>,
    rotation: String,
    eeprom: String,
}

/// A part whose cable is known, and which the catalogue lacks.
#[derive(Serialize)]
pub struct Lacking {
    part: String,
    size: String,
    controller: String,
    inks: Vec<String>,
    markings: Vec<String>,
    terms: String,
}

impl Page {
    /// `link_to` gives a panel's link by its id, which is empty when it has no page.
    pub fn new(
        board: &Board,
        link: &str,
        terms: &[Terms],
        link_to: impl Fn(&str) -> String,
    ) -> Self {
        let choice = match board.revisions.as_slice() {
            [only] if only.panel().is_some() => "",
            [] | [_] => " --panel PANEL",
            _ => " --revision REVISION",
        };
        let revision = |revision| Revision::new(revision, &link_to);
        Self {
            id: board.id.clone(),
            link: link.into(),
            name: board.name.clone(),
            maker: board.maker.clone(),
            title: board.title(),
            aliases: board.aliases.clone(),
            mcu: board.mcu.clone(),
            doc: board.doc.clone(),
            terms: encode(terms),
            command: format!("inkspec init {} my-project{choice}", board.id),
            has_crate: board.platform.is_some(),
            has_probe: board.probe.is_some(),
            wiring: board.wiring(),
            revisions: board.revisions.iter().map(revision).collect(),
            conflicts: board.conflicts.clone(),
            evidence: Evidence::new(&[], &board.sources, &[]),
        }
    }
}

impl Revision {
    fn new(revision: &model::Revision, link_to: impl Fn(&str) -> String) -> Self {
        let panel = revision.fitted.as_ref().map(|fitted| &fitted.panel);
        let eeprom = revision.eeprom.as_ref().map(|eeprom| {
            let ink = text_of(eeprom.ink.map(|ink| format!(", with ink byte {ink}")));
            format!("variant {}{ink}", texts(&eeprom.variants).join(" or "))
        });
        Self {
            id: revision.id.clone(),
            doc: revision.doc.clone(),
            standing: revision.standing(),
            panel: text_of(panel.map(|panel| &panel.id)),
            panel_link: text_of(panel.map(|panel| link_to(&panel.id))),
            summary: text_of(panel.map(model::Panel::summary)),
            is_similar: panel.is_some() && revision.panel().is_none(),
            glass: revision.glass.clone(),
            markings: revision.markings.clone(),
            rotation: Mounting::words(revision.mounting),
            eeprom: text_of(eeprom),
        }
    }
}

impl From<Part> for Lacking {
    fn from(part: Part) -> Self {
        let (terms, inks) = (encode(&[part.terms()]), texts(part.inks()));
        let Part { part, size, controller, markings, .. } = part;
        Self { part, size, controller, inks, markings, terms }
    }
}

/// The ways to find something, as the index's script reads them.
pub fn encode(ways: &[Terms]) -> String {
    texts(ways.iter().map(Terms::encode)).join(";")
}

//! What a template sees of a board.

use minijinja::value::Serde;
use minijinja::{Value, context};

use super::evidence::evidence;
use super::words::{text_of, texts};
use crate::model::{Mounting, Panel, Revision};
use crate::search::{BoardEntry, Part, Terms};
use crate::text::joined;

/// A board's page, and its line in the index. `panel_link` is empty for an id with no page.
pub fn page(entry: &BoardEntry, link: &str, panel_link: impl Fn(&str) -> String) -> Value {
    let board = entry.board;
    let choice = match board.revisions.as_slice() {
        [only] if only.panel().is_some() => "",
        [] | [_] => " --panel PANEL",
        _ => " --revision REVISION",
    };
    context! {
        id => &board.id,
        link,
        name => &board.name,
        maker => &board.maker,
        title => board.title(),
        aliases => &board.aliases,
        mcu => &board.mcu,
        doc => &board.doc,
        terms => Terms::encode(&entry.terms),
        command => format!("inkspec init {} my-project{choice}", board.id),
        has_crate => board.platform.is_some(),
        has_probe => board.probe.is_some(),
        wiring => Serde(board.wiring()),
        revisions => Value::from_iter(board.revisions.iter().map(|it| revision(it, &panel_link))),
        conflicts => &board.conflicts,
        ..evidence(&[], &board.sources, &[])
    }
}

fn revision(revision: &Revision, panel_link: impl Fn(&str) -> String) -> Value {
    let panel = revision.fitted.as_ref().map(|fitted| &fitted.panel);
    let eeprom = revision.eeprom.as_ref().map(|eeprom| {
        let ink = text_of(eeprom.ink.map(|ink| format!(", with ink byte {ink}")));
        format!("variant {}{ink}", joined(&eeprom.variants, " or "))
    });
    context! {
        id => &revision.id,
        doc => &revision.doc,
        standing => revision.standing(),
        panel => text_of(panel.map(|panel| &panel.id)),
        panel_link => text_of(panel.map(|panel| panel_link(&panel.id))),
        summary => text_of(panel.map(Panel::summary)),
        is_similar => panel.is_some() && revision.panel().is_none(),
        glass => &revision.glass,
        markings => &revision.markings,
        rotation => Mounting::words(revision.mounting),
        eeprom => text_of(eeprom),
    }
}

/// A part whose cable is known, and which the catalogue lacks.
pub fn lacking(part: &Part) -> Value {
    context! {
        part => &part.part,
        size => &part.size,
        controller => &part.controller,
        inks => texts(part.inks()),
        markings => &part.markings,
        terms => Terms::encode(&[part.terms()]),
    }
}

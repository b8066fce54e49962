//! Reference pages, as Markdown or as a static site. `docs/reference-pages.md` lists what a template
//! sees: those names are frozen, so add to them but never rename one.

mod board;
mod commands;
mod controller;
mod drives;
mod evidence;
mod markup;
mod panel;
mod plot;
mod stamp;
mod steps;
mod templates;
mod waveforms;
mod words;

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use minijinja::{Value, context};

pub use self::markup::Format;
use self::panel::Entry;
pub use self::panel::Subject;
pub use self::stamp::{Files, is_generated};
use self::templates::Templates;
use self::words::text_of;
use crate::diagnostic::Span;
use crate::model::{Board, Controller, Panel};
use crate::search::Index;

/// What to document.
#[derive(Default)]
pub struct Site {
    pub subjects: Vec<Subject>,
    /// Controllers that get a page even if no subject uses them.
    pub controllers: Vec<Arc<Controller>>,
    /// Panels that are in the index even if they have no page.
    pub listed: Vec<Panel>,
    /// Boards that get a page.
    pub boards: Vec<Board>,
    /// Boards that are in the index even if they have no page.
    pub listed_boards: Vec<Board>,
    /// Whether the index has the whole catalogue, and so can say which parts that lacks.
    pub is_complete: bool,
}

impl Site {
    /// Makes every file. Templates in the folder `overrides` replace built-in ones of their name.
    pub fn render(&self, format: Format, overrides: Option<&Path>) -> Result<Files, String> {
        let templates = Templates::new(format, overrides)?;
        let subjects = by_id("panels", &self.subjects, |it| (&it.panel.id, it.panel.span))?;
        let boards = by_id("boards", &self.boards, |it| (&it.id, it.span))?;
        // `<id>.md` is promised to each panel, so the index gives way. No id starts with `_`.
        let index = if subjects.contains_key("index") { "_index" } else { "index" };
        let index = &format!("{index}.{format}");
        let panel_link = |id: &str| text_of(subjects.get(id).map(|_| format!("{id}.{format}")));
        let board_link =
            |id: &str| text_of(boards.get(id).map(|_| format!("boards/{id}.{format}")));

        // A board with a page stands in for a listed one.
        let every_board = self.listed_boards.iter().chain(boards.values().copied());
        let every_board = BTreeMap::from_iter(every_board.map(|board| (&board.id, board)));
        let every_panel = subjects.values().map(|subject| &subject.panel).chain(&self.listed);
        let finder = Index::new(every_panel, every_board.into_values());

        let (mut files, mut entries) = (Files::new(), Vec::new());
        let mut controller_pages = ControllerPages::new();
        for controller in &self.controllers {
            controller_pages.insert(format!("controllers/{}.{format}", controller.id), controller);
        }
        for (subject, found) in subjects.values().zip(&finder.panels) {
            let link = panel_link(&subject.panel.id);
            let controller_link = add_controller(&mut controller_pages, &subject.panel, format);
            let entry = Entry::new(found, &link, controller_link, board_link);
            let panel = panel::page(subject, &entry, &mut files);
            files.insert(link.into(), templates.render("panel", context! { index, panel })?);
            entries.push(entry);
        }
        let unlinked =
            finder.panels.iter().filter(|found| !subjects.contains_key(&*found.panel.id));
        entries.extend(unlinked.map(|found| Entry::new(found, "", String::new(), board_link)));
        entries.sort_by_key(Entry::order);

        let mut controllers = Vec::new();
        for (link, controller) in controller_pages {
            let users = entries.iter().filter(|entry| entry.controller_link == link);
            let page = controller::page(controller, &link, users.map(|it| &it.value).collect());
            let text = templates.render("controller", context! { index, controller => &page })?;
            files.insert(link.into(), text);
            controllers.push(page);
        }

        let mut board_pages = Vec::new();
        for found in &finder.boards {
            let link = board_link(&found.board.id);
            let board = &board::page(found, &link, panel_link);
            if !link.is_empty() {
                files.insert(link.into(), templates.render("board", context! { index, board })?);
            }
            board_pages.push(board.clone());
        }

        let panels: Value = entries.iter().map(|entry| &entry.value).collect();
        let lacking = if self.is_complete { &finder.lacking[..] } else { &[] };
        let lacking: Value = lacking.iter().map(board::lacking).collect();
        let lists = context! { index, panels, controllers, boards => board_pages, lacking };
        files.insert(index.into(), templates.render("index", lists)?);
        Ok(files)
    }
}

/// One that was named twice counts once. `identity` gives an id, and the place that gives it.
fn by_id<'a, T>(
    plural: &str,
    items: &'a [T],
    identity: fn(&T) -> (&str, Span),
) -> Result<BTreeMap<&'a str, &'a T>, String> {
    let mut by_id = BTreeMap::new();
    for item in items {
        let (id, span) = identity(item);
        if identity(*by_id.entry(id).or_insert(item)).1 != span {
            return Err(format!(
                "two {plural} have the id `{id}`, and would share a page: give one another `id`"
            ));
        }
    }
    Ok(by_id)
}

/// The controllers that get a page, by its path.
type ControllerPages<'a> = BTreeMap<String, &'a Controller>;

/// Gives the path of the page for a panel's controller. That page is the panel's own if it changes
/// the controller, or has another of the same id.
fn add_controller<'a>(pages: &mut ControllerPages<'a>, panel: &'a Panel, format: Format) -> String {
    let controller = &panel.controller;
    let mut link = format!("controllers/{}.{format}", controller.id);
    let is_taken = pages.get(&link).is_some_and(|other| other.span != controller.span);
    if controller.is_amended || is_taken {
        link = format!("controllers/{}/{}.{format}", controller.id, panel.id);
    }
    pages.entry(link.clone()).or_insert(controller);
    link
}

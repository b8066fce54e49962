//! Reference pages, as Markdown or as a static site. `docs/reference-pages.md` lists what a template
//! sees: those names are frozen, so add to the serialized structs but never rename a field.

mod board;
mod codes;
mod commands;
mod controller;
mod drives;
mod error;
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

use minijinja::context;
use minijinja::value::Serde;

pub use self::error::Error;
pub use self::markup::Format;
pub use self::panel::Subject;
pub use self::stamp::{Files, is_generated};
use self::templates::Templates;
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
    pub fn render(&self, format: Format, overrides: Option<&Path>) -> Result<Files, Error> {
        let templates = Templates::new(format, overrides)?;
        let subjects = self.distinct_subjects()?;
        // `<id>.md` is promised to each panel, so the index gives way. No id starts with `_`.
        let is_taken = subjects.iter().any(|subject| subject.panel.id == "index");
        let index = format!("{}.{format}", if is_taken { "_index" } else { "index" });
        let index = index.as_str();

        let boards = self.distinct_boards()?;
        let every_panel = subjects.iter().map(|subject| &subject.panel).chain(&self.listed);
        let finder = Index::new(every_panel, boards.iter().copied());
        let board_link = |id: &str| match self.boards.iter().any(|board| board.id == id) {
            true => format!("boards/{id}.{format}"),
            false => String::new(),
        };

        let mut files = Files::new();
        let mut chips = ControllerPages::default();
        for controller in &self.controllers {
            chips.add(controller, None, format);
        }
        let mut entries = Vec::new();
        for subject in &subjects {
            let chip = chips.add(&subject.panel.controller, Some(&subject.panel), format);
            let link = format!("{}.{format}", subject.panel.id);
            let entry = panel::Entry::new(&subject.panel, &link, &chip.link, &finder, board_link);
            chip.panels.push(entry.clone());
            let page = panel::Page::new(subject, entry.clone(), &mut files);
            let text = templates.render("panel", context! { index, panel => Serde(page) })?;
            files.insert(link.into(), stamp::text(text));
            entries.push(entry);
        }
        let has_page = |panel: &Panel| subjects.iter().any(|subject| subject.panel.id == panel.id);
        let unlinked = self.listed.iter().filter(|panel| !has_page(panel));
        entries.extend(unlinked.map(|panel| panel::Entry::new(panel, "", "", &finder, board_link)));
        entries.sort_by_cached_key(panel::Entry::order);

        let mut controllers = Vec::new();
        for (link, mut chip) in chips.0 {
            chip.panels.sort_by_cached_key(panel::Entry::order);
            let page = controller::Page::new(chip.controller, &link, chip.panels);
            let text =
                templates.render("controller", context! { index, controller => Serde(&page) })?;
            files.insert(link.into(), stamp::text(text));
            controllers.push(page);
        }

        let panel_link = |id: &str| match subjects.iter().any(|subject| subject.panel.id == id) {
            true => format!("{id}.{format}"),
            false => String::new(),
        };
        let mut board_pages = Vec::new();
        for board in boards {
            let link = board_link(&board.id);
            let page = board::Page::new(board, &link, finder.board_terms(board), panel_link);
            if !link.is_empty() {
                let text = templates.render("board", context! { index, board => Serde(&page) })?;
                files.insert(link.into(), stamp::text(text));
            }
            board_pages.push(page);
        }

        let lacking = if self.is_complete { finder.lacking() } else { Vec::new() };
        let lacking = Serde(lacking.into_iter().map(board::Lacking::from).collect::<Vec<_>>());
        let (panels, controllers, boards) =
            (Serde(entries), Serde(controllers), Serde(board_pages));
        let text =
            templates.render("index", context! { index, panels, controllers, boards, lacking })?;
        files.insert(index.into(), stamp::text(text));
        Ok(files)
    }

    /// The boards by id. One with a page stands in for a listed one.
    fn distinct_boards(&self) -> Result<Vec<&Board>, Error> {
        let mut by_id = BTreeMap::new();
        for board in &self.boards {
            let id = &board.id;
            if by_id.entry(id).or_insert(board).span != board.span {
                return Err(Error(format!(
                    "two boards have the id `{id}`, and would share a page: give one another `id`"
                )));
            }
        }
        for board in &self.listed_boards {
            by_id.entry(&board.id).or_insert(board);
        }
        Ok(by_id.into_values().collect())
    }

    /// The subjects by id, with a panel that was named twice counted once.
    fn distinct_subjects(&self) -> Result<Vec<&Subject>, Error> {
        let mut by_id = BTreeMap::new();
        for subject in &self.subjects {
            let id = &subject.panel.id;
            if by_id.entry(id).or_insert(subject).panel.span != subject.panel.span {
                return Err(Error(format!(
                    "two panels have the id `{id}`, and would share a page: give one another `id`"
                )));
            }
        }
        Ok(by_id.into_values().collect())
    }
}

/// The controllers that get a page, by its path.
#[derive(Default)]
struct ControllerPages<'a>(BTreeMap<String, ControllerPage<'a>>);

struct ControllerPage<'a> {
    controller: &'a Controller,
    link: String,
    panels: Vec<panel::Entry>,
}

impl<'a> ControllerPages<'a> {
    /// A panel that changes its controller, or has another of the same id, gets a page of its own.
    fn add(
        &mut self,
        controller: &'a Controller,
        user: Option<&Panel>,
        format: Format,
    ) -> &mut ControllerPage<'a> {
        let shared = format!("controllers/{}.{format}", controller.id);
        let is_other = |page: &ControllerPage| page.controller.span != controller.span;
        let link = match user {
            Some(panel) if controller.is_amended || self.0.get(&shared).is_some_and(is_other) => {
                format!("controllers/{}/{}.{format}", controller.id, panel.id)
            }
            _ => shared,
        };
        self.0.entry(link.clone()).or_insert(ControllerPage {
            controller,
            link,
            panels: Vec::new(),
        })
    }
}

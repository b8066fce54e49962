//! `inkspec list`.

use inkspec_codegen::diagnostic::nearest;
use inkspec_codegen::model::{Keyword, Mode, Panel};
use inkspec_codegen::search::{Build, Fit, Found, Index, PanelEntry};
use inkspec_codegen::text::joined;
use serde_json::{Value, json};

use crate::failure::Result;
use crate::table::{columns, paragraph};
use crate::{board_text, catalogue, console};

/// Past this many panels, notes on each would bury the table.
const MOST_WITH_NOTES: usize = 16;

/// List the panels of the catalogue
#[derive(clap::Args)]
#[command(after_help = "Examples:
  inkspec list badger 2040
  inkspec list FPC-7519 rev.b
  inkspec list 2.9 inch grey
  inkspec list ssd1680 red
  inkspec list 296 x 128 --json")]
pub struct Args {
    /// A product's name, a cable's marking, a part number, a driver's name, or words for the maker,
    /// controller, diagonal, size, inks or modes
    text: Vec<String>,
    /// Print an array of {id, aliases, controller, width, height, inks, modes}
    #[arg(long)]
    json: bool,
}

impl Args {
    pub fn run(self) -> Result {
        let mut loader = catalogue::lister()?;
        let (panels, outcome) = catalogue::every_panel(&mut loader);
        let (boards, boards_outcome) = catalogue::every_board(&mut loader);
        let (index, text) = (Index::new(&panels, &boards), self.text.join(" "));
        let found = index.find_panels(&text);

        if self.json {
            console::print_json(&found.panels.iter().map(|it| to_json(it.0.panel)).collect())?;
        } else if found.panels.is_empty() {
            console::note(format_args!("no panel matches `{text}`"));
        } else {
            console::print(table(&found) + &notes(&found))?;
        }
        if matches!(found.fit, Some(Fit::Start(_))) {
            console::note(format_args!(
                "note: nothing is called exactly `{text}`. This matches in part, so compare the \
                 size, the controller and the cable."
            ));
        }
        let others = others(&found);
        if found.fit.is_none() && !self.json {
            console::note(advice(&text, &index));
        } else if !others.is_empty() && found.panels.len() <= MOST_WITH_NOTES {
            console::note(others.trim_end());
        }
        outcome.and(boards_outcome)
    }
}

/// A near name is often other glass, so a guess has its size and controller beside it.
fn advice(text: &str, index: &Index) -> String {
    let mut guesses: Vec<(String, String)> = Vec::new();
    for PanelEntry { panel, markings, builds, .. } in &index.panels {
        let own = [&panel.id].into_iter().chain(&panel.aliases);
        guesses.extend(own.map(|name| (name.clone(), panel.summary())));
        let others = builds.iter().map(|(board, _)| board.name.clone()).chain(markings.clone());
        guesses.extend(others.map(|name| (name, format!("as {}: {}", panel.id, panel.summary()))));
    }
    for PanelEntry { panel, .. } in &index.panels {
        let controller = &panel.controller;
        let names = [&controller.id].into_iter().chain(&controller.aliases);
        guesses.extend(names.map(|name| (name.clone(), "a controller".into())));
        guesses.push((panel.maker.clone(), "a maker".into()));
    }
    let near = nearest(text, &guesses.iter().map(|guess| guess.0.as_str()).collect::<Vec<_>>());
    match guesses.iter().find(|guess| Some(guess.0.as_str()) == near) {
        Some((name, what)) => format!("help: did you mean `{name}` ({what})?"),
        None => "help: try the diagonal (2.13), the size (122x250) or the controller (ssd1680); \
                 `inkspec new` starts a description of your own"
            .into(),
    }
}

fn to_json(panel: &Panel) -> Value {
    json!({
        "id": panel.id,
        "aliases": panel.aliases,
        "controller": panel.controller.id,
        "width": panel.width,
        "height": panel.height,
        "inks": panel.inks.iter().map(|ink| ink.name()).collect::<Value>(),
        "modes": panel.modes.iter().map(|mode| mode.name.as_str()).collect::<Value>(),
    })
}

fn table(found: &Found) -> String {
    let titles = ["ID", "INCHES", "SIZE", "CONTROLLER", "INKS", "MODES", "ALIASES"];
    let mut rows = vec![titles.map(String::from)];
    let mut panels = found.panels.iter().map(|(entry, _)| entry.panel);
    rows.extend(panels.clone().map(|panel| {
        let mode = |mode: &Mode| {
            format!("{}{}", mode.name, if panel.is_slow_partial(mode) { "*" } else { "" })
        };
        [
            panel.id.clone(),
            panel.diagonal.clone(),
            format!("{}x{}", panel.width, panel.height),
            panel.controller.id.clone(),
            joined(&panel.inks, ","),
            joined(panel.modes.iter().map(mode), ","),
            panel.aliases.join(", "),
        ]
    }));
    let has_mark = panels.any(|panel| panel.modes.iter().any(|mode| panel.is_slow_partial(mode)));
    let legend = "\n* This partial mode flashes, and takes as long as a full refresh.\n";
    columns("", &rows) + if has_mark { legend } else { "" }
}

/// What tells the panels apart: their products, their cables and their own docs.
fn notes(found: &Found) -> String {
    let note = |(PanelEntry { panel, markings, .. }, builds): &(&PanelEntry, Vec<Build>)| {
        let mut lines: Vec<String> = builds.iter().map(|build| build_text(*build)).collect();
        lines.extend((!markings.is_empty()).then(|| format!("Cable: {}.", markings.join(", "))));
        lines.extend(panel.doc.split("\n\n").next().map(String::from));
        let text: String = lines.iter().map(|line| paragraph("  ", line)).collect();
        if text.is_empty() { text } else { format!("\n{}\n{text}", panel.id) }
    };
    match found.panels.len() <= MOST_WITH_NOTES {
        true => found.panels.iter().map(note).collect(),
        false => String::new(),
    }
}

fn build_text((board, revision): Build) -> String {
    let which = match board.revisions.len() {
        1 => String::new(),
        _ => format!(", revision {}", revision.id),
    };
    format!("In the {}{which} (board {}). {}", board.title(), board.id, revision.doc)
}

/// What else fits, and has no panel to list.
fn others(found: &Found) -> String {
    let mut lines = Vec::new();
    for part in &found.lacking {
        let mut facts = vec![part.size.clone(), part.controller.clone(), joined(part.inks(), "/")];
        facts.retain(|fact| !fact.is_empty());
        let cable = part.markings.join(", ");
        lines.push(format!("{} ({}), with the cable {cable}", part.part, facts.join(", ")));
    }
    for (board, revision) in &found.undescribed {
        let panel = board_text::panel(revision);
        lines.push(format!("{}, revision {}: {panel}", board.title(), revision.id));
    }
    let lines: String = lines.iter().map(|line| format!("  {line}\n")).collect();
    let heading = if lines.is_empty() { "" } else { "note: the catalogue lacks these matches:\n" };
    let carriers = found.carriers.iter().map(|board| {
        let (title, id) = (board.title(), &board.id);
        format!("note: the {title} takes many panels; `inkspec boards {id}` shows its wiring\n")
    });
    format!("{heading}{lines}{}", carriers.collect::<String>())
}

//! `inkspec list`.

use inkspec_codegen::diagnostic::nearest;
use inkspec_codegen::model::{Keyword, Panel};
use serde_json::{Value, json};

use crate::failure::{Failure, Result};
use crate::{catalogue, console};

/// List the panels of the catalogue
#[derive(clap::Args)]
#[command(after_help = "Examples:
  inkspec list 2.13
  inkspec list ssd1680 red
  inkspec list 128x296 --json")]
pub struct Args {
    /// Words to find in the id, aliases, maker, name, controller, diagonal, size, inks or modes
    text: Vec<String>,
    /// Print an array of {id, aliases, controller, width, height, inks, modes}
    #[arg(long)]
    json: bool,
}

impl Args {
    pub fn run(self) -> Result {
        let mut loader = catalogue::loader()?;
        let (mut panels, mut outcome) = (Vec::new(), Ok(()));
        for id in loader.panel_ids() {
            match loader.panel(&id, catalogue::here()).value {
                Some(panel) => panels.push(panel),
                None => {
                    console::note(format_args!("error: `{id}` fails `inkspec check {id}`"));
                    outcome = Err(Failure::Reported);
                }
            }
        }

        let text = self.text.join(" ").to_lowercase();
        let found: Vec<&Panel> = panels
            .iter()
            .filter(|panel| text.split_whitespace().all(|word| matches(panel, word)))
            .collect();
        if self.json {
            console::print_json(&found.into_iter().map(to_json).collect())?;
        } else if found.is_empty() {
            console::note(format_args!("no panel matches `{text}`\n{}", advice(&text, &panels)));
        } else {
            console::print(table(&found))?;
        }
        outcome
    }
}

fn names(panel: &Panel) -> impl Iterator<Item = &str> {
    let controller = &panel.controller;
    let names = [&panel.id, &controller.id, &panel.maker].into_iter();
    names.chain(&panel.aliases).chain(&controller.aliases).map(String::as_str)
}

fn inks(panel: &Panel) -> Vec<&str> {
    panel.inks.iter().map(|ink| ink.name()).collect()
}

fn modes(panel: &Panel) -> Vec<&str> {
    panel.modes.iter().map(|mode| mode.name.as_str()).collect()
}

fn matches(panel: &Panel, word: &str) -> bool {
    let Panel { width, height, .. } = panel;
    let more = [panel.name.as_str(), panel.diagonal.as_str()];
    names(panel).chain(more).any(|name| name.to_lowercase().contains(word))
        || word.trim_end_matches("inch").trim_end_matches("in").trim_end_matches('"')
            == panel.diagonal
            && !panel.diagonal.is_empty()
        || word == format!("{width}x{height}")
        || word == format!("{height}x{width}")
        || inks(panel).contains(&word)
        || modes(panel).contains(&word)
}

fn advice(text: &str, panels: &[Panel]) -> String {
    let names: Vec<&str> = panels.iter().flat_map(names).collect();
    match nearest(text, &names) {
        Some(name) => format!("help: did you mean `{name}`?"),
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
        "inks": inks(panel),
        "modes": modes(panel),
    })
}

fn table(panels: &[&Panel]) -> String {
    let titles = ["ID", "INCHES", "SIZE", "CONTROLLER", "INKS", "MODES", "ALIASES"];
    let mut rows = vec![titles.map(String::from)];
    rows.extend(panels.iter().map(|panel| {
        [
            panel.id.clone(),
            panel.diagonal.clone(),
            format!("{}x{}", panel.width, panel.height),
            panel.controller.id.clone(),
            inks(panel).join(","),
            modes(panel).join(","),
            panel.aliases.join(", "),
        ]
    }));
    let width = |column: usize| rows.iter().map(|row| row[column].len()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..titles.len()).map(width).collect();
    let line = |row: &[String; 7]| {
        let cells = row.iter().zip(&widths).map(|(cell, width)| format!("{cell:width$}  "));
        format!("{}\n", cells.collect::<String>().trim_end())
    };
    rows.iter().map(line).collect()
}

//! `inkspec boards`.

use inkspec_codegen::diagnostic::nearest;
use inkspec_codegen::model::{Board, Keyword, PinUse, Revision};
use inkspec_codegen::search::Index;
use inkspec_codegen::text::squash;
use serde_json::{Map, Value, json};

use crate::failure::Result;
use crate::table::{columns, paragraph};
use crate::{board_text, catalogue, console};

/// List the products whose wiring and panels are known
#[derive(clap::Args)]
#[command(after_help = "Examples:
  inkspec boards
  inkspec boards badger 2040
  inkspec boards esp32-c3 --json

A single board is shown with its wiring and revisions.")]
pub struct Args {
    /// Words to find in the name, maker or MCU, or among the panels and their cables
    #[arg(value_name = "WORDS")]
    text: Vec<String>,
    /// Print an array of {id, name, maker, aliases, mcu, has_template, pins, power, held, panels,
    /// revisions, conflicts, sources}
    #[arg(long)]
    json: bool,
}

impl Args {
    pub fn run(self) -> Result {
        let (boards, outcome) = catalogue::every_board(&mut catalogue::lister()?);
        let text = self.text.join(" ");
        let found = Index::new([], &boards).find_boards(&text);
        let is_named = |board: &&&Board| names(board).any(|name| squash(&name) == squash(&text));
        let named = found.iter().find(is_named).or(found.first().filter(|_| found.len() == 1));
        match named {
            _ if self.json => console::print_json(&found.iter().map(|it| to_json(it)).collect())?,
            Some(board) => console::print(format!("{}\n{}", table(&found), details(board)))?,
            None if found.is_empty() => {
                console::note(format_args!(
                    "no board matches `{text}`\n{}",
                    advice(&text, &boards)
                ));
            }
            None => console::print(table(&found))?,
        }
        outcome
    }
}

fn names(board: &Board) -> impl Iterator<Item = String> {
    [board.id.clone(), board.name.clone(), board.title()].into_iter().chain(board.aliases.clone())
}

fn panels(board: &Board) -> Vec<&str> {
    board.revisions.iter().filter_map(Revision::panel).map(|panel| panel.id.as_str()).collect()
}

fn advice(text: &str, boards: &[Board]) -> String {
    let names: Vec<String> = boards.iter().flat_map(names).collect();
    match nearest(text, &names.iter().map(String::as_str).collect::<Vec<_>>()) {
        Some(name) => format!("help: did you mean `{name}`?"),
        None => "help: try the maker or the MCU; `inkspec source BOARD` prints a file to start \
                 your own from"
            .into(),
    }
}

fn table(boards: &[&Board]) -> String {
    let mut rows = vec![["ID", "NAME", "MCU", "INIT", "PANELS"].map(String::from)];
    rows.extend(boards.iter().map(|board| {
        let panels = match panels(board).as_slice() {
            [] if board.revisions.is_empty() => "any".into(),
            [] => "not described".into(),
            [first, _, _, rest @ ..] => format!("{first} and {} more", rest.len() + 2),
            few => few.join(", "),
        };
        let init = if board.platform.is_some() { "crate" } else { "pins" };
        [board.id.clone(), board.title(), mcu(board).into(), init.into(), panels]
    }));
    columns("", &rows)
}

fn mcu(board: &Board) -> &str {
    if board.mcu.is_empty() { "any" } else { &board.mcu }
}

fn details(board: &Board) -> String {
    let conflicts = board.conflicts.iter().map(|text| paragraph("  ", text));
    let sources = board.sources.iter().map(|source| paragraph("  ", &source.title));
    let sections = [
        (board.title(), paragraph("  ", &format!("{} Not tried on hardware.", board.doc))),
        ("Wiring".into(), board_text::wiring(board)),
        ("Revisions".into(), board_text::revisions(board)),
        ("Where sources disagree".into(), conflicts.collect()),
        ("Sources".into(), sources.collect()),
    ];
    let sections = sections.iter().filter(|section| !section.1.is_empty());
    sections.map(|(title, text)| format!("{title}\n{text}")).collect::<Vec<_>>().join("\n")
}

fn to_json(board: &Board) -> Value {
    let wires =
        board.pins().into_iter().filter(|pin| !matches!(pin.0, PinUse::Power | PinUse::Held));
    let pins: Map<_, _> =
        wires.map(|(usage, pin)| (usage.name().into(), json!(pin.label))).collect();
    let held =
        board.held.iter().map(|held| json!({"pin": held.pin.label, "level": held.level.name()}));
    let sources =
        board.sources.iter().map(|source| json!({"title": source.title, "url": source.url}));
    json!({
        "id": board.id,
        "name": board.name,
        "maker": board.maker,
        "aliases": board.aliases,
        "mcu": mcu(board),
        "has_template": board.platform.is_some(),
        "pins": pins,
        "power": board.power.as_ref().map(|it| json!({"pin": it.pin.label, "on": it.on.name()})),
        "held": held.collect::<Value>(),
        "panels": panels(board),
        "revisions": board.revisions.iter().map(revision_json).collect::<Value>(),
        "conflicts": board.conflicts,
        "sources": sources.collect::<Value>(),
    })
}

fn revision_json(revision: &Revision) -> Value {
    let similar = revision.fitted.as_ref().filter(|_| revision.panel().is_none());
    json!({
        "id": revision.id,
        "doc": revision.doc,
        "panel": revision.panel().map(|panel| &panel.id),
        "similar": similar.map(|fitted| &fitted.panel.id),
        "glass": revision.glass,
        "markings": revision.markings,
        "rotation": revision.mounting.map(|mounting| mounting.rotation),
        "mirrored": revision.mounting.map(|mounting| mounting.is_mirrored),
    })
}

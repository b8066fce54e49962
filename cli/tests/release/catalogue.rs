//! The names in the catalogue that a description, a program or a command line can use.

use std::fs;
use std::path::Path;

use inkspec_codegen::load::Loader;
use inkspec_codegen::model::{Board, Controller};
use toml::Table;

use crate::record::Offer;
use crate::{boards, panels, workspace};

/// The sections whose entries a later layer can run, use or replace by name.
const SECTIONS: [&str; 5] = ["sequences", "planes", "waveforms", "tables", "modes"];
/// The numbers of inks that a panel on a controller may have.
const INK_COUNTS: [usize; 5] = [2, 3, 4, 6, 7];

fn offer(mut loader: Loader) -> Offer {
    let mut offer = Offer::default();
    for id in loader.controller_ids() {
        let Some(controller) = loader.controller(&id, Path::new("")).value else { continue };
        controller.aliases.iter().for_each(|alias| offer.add(&id, format!("alias {alias}")));
        add_commands(&mut offer, &id, &controller);
        let layers = layers(&mut loader, &id);
        for inks in INK_COUNTS {
            entries(&layers, inks).for_each(|entry| offer.add(&format!("{id}/{inks}-inks"), entry));
        }
    }
    for panel in panels(&mut loader) {
        let id = &panel.id;
        panel.aliases.iter().for_each(|alias| offer.add(id, format!("alias {alias}")));
        panel.modes.iter().for_each(|mode| offer.add(id, format!("mode {}", mode.name)));
        add_commands(&mut offer, id, &panel.controller);
        let sources = panel.sources.iter().filter(|source| !source.id.is_empty());
        sources.for_each(|source| offer.add(id, format!("source {}", source.id)));
        let layers = [layers(&mut loader, id), layers(&mut loader, &panel.controller.id)].concat();
        entries(&layers, panel.inks.len()).for_each(|entry| offer.add(id, entry));
    }
    offer
}

fn add_commands(offer: &mut Offer, owner: &str, controller: &Controller) {
    for command in &controller.commands {
        offer.add(owner, format!("command {} = {:02X}", command.name, command.opcode));
        for field in command.layout.fields.iter().chain(&command.reply.fields) {
            let path = format!("{}.{}", command.name, field.name);
            offer.add(owner, format!("field {path}"));
            for value in field.table.iter().flat_map(|table| &table.named) {
                offer.add(owner, format!("value {path}.{} = {:02X}", value.name, value.code));
            }
        }
    }
}

/// A file and all that it extends.
fn layers(loader: &mut Loader, id: &str) -> Vec<Table> {
    let file: Table = loader.source(id, Path::new("")).value.unwrap().parse().unwrap();
    let parent = file.get("extends").and_then(|name| name.as_str());
    let mut all = parent.map(|parent| layers(loader, parent)).unwrap_or_default();
    all.push(file);
    all
}

fn entries(layers: &[Table], inks: usize) -> impl Iterator<Item = String> {
    let for_inks = |file: &Table| file.get("with_inks")?.get(inks.to_string())?.as_table().cloned();
    let for_format_2 = |file: &Table| file.get("since_format_2")?.as_table().cloned();
    let nested = layers.iter().flat_map(|file| [for_inks(file), for_format_2(file)]).flatten();
    let mut found = Vec::new();
    for layer in layers.iter().cloned().chain(nested) {
        for section in SECTIONS {
            for (name, entry) in
                layer.get(section).and_then(|it| it.as_table()).into_iter().flatten()
            {
                found.push(format!("{section}.{name}"));
                let planes = entry.get("planes").and_then(|planes| planes.as_table());
                let planes = planes.into_iter().flat_map(Table::keys);
                found.extend(planes.map(|plane| format!("{section}.{name}.planes.{plane}")));
            }
        }
    }
    found.into_iter().map(|entry| entry.to_lowercase())
}

#[test]
fn the_catalogue_keeps_its_released_names() {
    offer(Loader::for_listing()).assert_keeps("catalogue");
}

fn facts(board: &Board) -> Vec<String> {
    let mut facts = vec![format!("name {}", board.name)];
    facts.extend(board.aliases.iter().map(|alias| format!("alias {alias}")));
    facts.extend(board.platform.map(|platform| format!("a crate for the {platform}")));
    facts.extend(board.pins().iter().map(|(usage, pin)| format!("pin {usage} = {pin}")));
    for revision in &board.revisions {
        let id = &revision.id;
        facts.push(format!("revision {id}"));
        facts.extend(revision.panel().map(|panel| format!("revision {id} has {}", panel.id)));
    }
    facts
}

#[test]
fn each_board_keeps_its_released_names_pins_and_panels() {
    let mut offer = Offer::default();
    for board in boards(&mut Loader::for_listing()) {
        facts(&board).into_iter().for_each(|fact| offer.add(&board.id, fact));
    }
    offer.assert_keeps("boards");
}

#[test]
fn a_renamed_entry_of_each_kind_is_missed() {
    let renames = [
        ("\"epd2in13_V4\"", "alias epd2in13_V4,"),
        ("write_ram1", "command write_ram1 = 24,"),
        ("y_increment", "field entry_mode.y_increment,"),
        ("floating", "value border.source.floating "),
        ("float_border", "sequences.float_border,"),
    ];
    let copy = tempfile::tempdir().unwrap();
    let folders = fs::read_dir(workspace().join("panels")).unwrap().map(|it| it.unwrap().path());
    for folder in folders.filter(|folder| folder.is_dir()) {
        let target = copy.path().join(folder.file_name().unwrap());
        fs::create_dir(&target).unwrap();
        for file in fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap()) {
            let Ok(mut text) = fs::read_to_string(file.path()) else { continue };
            for (name, _) in renames {
                text = text.replace(name, &name.replacen(char::is_alphabetic, "renamed", 1));
            }
            fs::write(target.join(file.file_name()), text).unwrap();
        }
    }
    let lost = offer(Loader::with_catalogue(copy.path()).unwrap()).lost_since("catalogue");
    for (_, report) in renames {
        assert!(lost.iter().any(|line| line.starts_with(report)), "{report}");
    }
}

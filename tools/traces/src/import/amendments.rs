//! Where a controller's file is only inferred from other drivers, a trace that contradicts it wins.

use std::path::Path;

use inkspec_codegen::load::Loader;
use inkspec_codegen::model::{Command, Role};
use toml_edit::{DocumentMut, Item, Table};

use super::items::sent;
use super::replay::Replay;
use super::toml::hex_number;

/// Tables that replace the commands which the simulator would misread, by the command's name.
pub fn find(loader: &mut Loader, replay: &Replay) -> Table {
    let controller = &replay.panel.controller;
    let is_other_chip =
        replay.panel.width > controller.max_width || replay.panel.height > controller.max_height;
    if controller.inferred.is_none() || !is_other_chip || !replay.panel.chips.is_empty() {
        return Table::new();
    }
    let base = loader.source(&controller.family.to_string(), Path::new("")).value;
    let base: DocumentMut = base.and_then(|text| text.parse().ok()).unwrap_or_default();
    let drives_nothing = replay.chip(replay.layout.refresh).inks.iter().all(Option::is_none);
    let is_misread = |command: &&Command| match command.role {
        Some(Role::Waveform) if drives_nothing => true,
        Some(Role::Waveform | Role::Resolution | Role::StartPosition | Role::PartialWindow) => {
            let mut own = sent(controller, replay.trace).filter(|it| it.0.opcode == command.opcode);
            own.any(|(_, data)| !command.takes_length(data))
        }
        _ => false,
    };
    let table = |command: &Command| {
        let of_family = base.get("commands").and_then(|commands| commands.get(&command.name));
        let opaque = [("opcode", hex_number(command.opcode.into())), ("opaque", true.into())];
        let keys = of_family.and_then(Item::as_table).cloned().unwrap_or(Table::from_iter(opaque));
        // A new table, since the family's has a place in its own file.
        (command.name.clone(), Table::from_iter(keys))
    };
    controller.commands.iter().map(AsRef::as_ref).filter(is_misread).map(table).collect()
}

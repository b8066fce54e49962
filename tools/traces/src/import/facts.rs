//! The size, the offsets and the glass: what a description states before any step.

use std::path::Path;

use inkspec_codegen::load::Loader;
use inkspec_codegen::model::{Command, FieldRole, Role};
use inkspec_sim::{Error, Trace};
use toml_edit::{DocumentMut, Item, Table, value};

use super::document::Document;
use super::glass_keys;
use super::replay::Replay;
use super::request::GivenPanel;
use super::toml::{hex_number, implicit};

/// Replays the trace until the size, the offsets and the glass are settled, and puts those in the document.
pub fn settle<'a>(
    loader: &mut Loader,
    trace: &'a Trace,
    given: &GivenPanel,
    document: &mut Document,
    file_name: &str,
) -> Result<Replay<'a>, Error> {
    let mut replay = Replay::new(loader, trace, &given.inks, &document.bare(), file_name)?;
    let commands = amendments(loader, &replay);
    let mut again = |bare: DocumentMut| Replay::new(loader, trace, &given.inks, &bare, file_name);
    if !commands.is_empty() {
        let names: Vec<&str> = commands.iter().map(|(name, _)| name).collect();
        document.notes.push(format!(
            "The catalogue's {} is inferred from smaller panels, and does not fit this trace in `{}`. Those are described anew, as the family has them.",
            replay.panel.controller.name,
            names.join("`, `")
        ));
        document.head["commands"] = implicit(commands).into();
        replay = again(document.bare())?;
    }
    if let Some(name) = replay.size_left_to_otp() {
        document.leave_to_otp(&name);
        replay = again(document.bare())?;
    }
    // Where the trace scans more gates than the panel has, the glass may be on the last of them.
    let last_gates = replay.sent().filter_map(|(it, data)| it.code(FieldRole::LastGate, data));
    let gates = last_gates.last().map_or(0, |gate| gate as usize + 1);
    let spare_gates = gates.saturating_sub(replay.panel.height.into());
    if replay.layout.seen.is_none() && spare_gates > 0 {
        let mut bare = document.bare();
        bare["panel"]["y_offset"] = value(spare_gates as i64);
        let shifted = again(bare)?;
        if shifted.layout.seen.is_some() {
            replay = shifted;
        }
    }
    document.place(&replay.layout);
    document.notes.extend(replay.layout.notes.iter().cloned());
    if replay.panel.chips.is_empty() {
        glass_keys::scan(&replay, document);
    }

    if replay.layout.placement.y_offset > 0 || replay.layout.ram_width.is_some() {
        replay = Replay { layout: replay.layout, ..again(document.bare())? };
    }

    let plain = document.glass.clone();
    for guess in glass_keys::guesses(&replay) {
        document.glass = plain.clone().into_iter().chain(guess.keys).collect();
        if let Ok(guessed) = again(document.bare())
            && guessed.shows_what_it_saw()
        {
            document.notes.push(guess.note);
            return Ok(Replay { layout: replay.layout, ..guessed });
        }
    }
    document.glass = plain;
    if !replay.shows_what_it_saw() && replay.history.doubts.is_empty() {
        document.notes.push("In the simulator the traced driver shows picture A in the wrong inks. This description's codes give the right ones.".into());
    }
    Ok(replay)
}

/// Tables that replace the commands which the simulator would misread, by the command's name.
///
/// Where a controller's file is only inferred from other drivers, a trace that contradicts it wins.
fn amendments(loader: &mut Loader, replay: &Replay) -> Table {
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
            let mut own = replay.sent().filter(|it| it.0.opcode == command.opcode);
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

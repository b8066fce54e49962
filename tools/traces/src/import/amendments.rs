//! Where a controller's file is only inferred from other drivers, a trace that contradicts it wins.

use std::path::Path;

use inkspec_codegen::load::Loader;
use inkspec_codegen::model::{Command, Role};
use inkspec_sim::Event;

use super::study::Study;

/// Tables that replace the commands which the simulator would misread, each with the command's name.
pub fn find(loader: &mut Loader, study: &Study) -> Vec<(String, String)> {
    let controller = &study.probe.controller;
    let is_other_chip =
        study.probe.width > controller.max_width || study.probe.height > controller.max_height;
    if controller.inferred.is_none() || !is_other_chip || !study.probe.chips.is_empty() {
        return Vec::new();
    }
    let base =
        loader.source(&controller.family.to_string(), Path::new("")).value.unwrap_or_default();
    let drives_nothing = study.chip(study.layout.refresh).inks.iter().all(Option::is_none);
    let is_misread = |command: &&Command| {
        let lengths = command.min_length..=command.max_length.unwrap_or(usize::MAX);
        let misfits = |event: &Event| matches!(event, Event::Command { opcode, data } if *opcode == command.opcode && !lengths.contains(&data.len()));
        match command.role {
            Some(Role::Waveform) if drives_nothing => true,
            Some(Role::Waveform | Role::Resolution | Role::StartPosition | Role::PartialWindow) => {
                study.trace.events().iter().any(misfits)
            }
            _ => false,
        }
    };
    let table = |command: &Command| {
        let heading = format!("\n[commands.{}]\n", command.name);
        let keys = match base.split_once(&heading) {
            Some((_, rest)) => rest.split("\n\n").next().unwrap_or(rest).trim_end().to_owned(),
            None => format!("opcode = 0x{:02X}\nopaque = true", command.opcode),
        };
        (command.name.clone(), format!("{heading}{keys}\n"))
    };
    controller.commands.iter().map(AsRef::as_ref).filter(is_misread).map(table).collect()
}

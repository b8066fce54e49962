//! A controller, from its files and whatever its panel adds.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::layers::{latest, latest_entries, latest_text};
use super::names::{section_id, unknown};
use super::{command, evidence, rating, table};
use crate::compat::format_1::newer_section;
use crate::diagnostic::{Report, Rule};
use crate::model::{Command, Controller, RoleIndex, Table};
use crate::syntax::{At, CommandEntry, ControllerSection, File, required};

/// Whether a panel file changes its controller, which otherwise can be shared between panels.
pub fn alters_controller(file: &File) -> bool {
    let has_commands = !file.commands.is_empty()
        || file.since_format_2.as_ref().is_some_and(|newer| !newer.commands.is_empty());
    file.controller.is_some() || has_commands || !file.tables.is_empty()
}

pub fn controller(
    chip_files: &[&File],
    panel_files: &[&File],
    report: &mut Report,
) -> Option<Controller> {
    let files = [chip_files, panel_files].concat();
    let sections: Vec<&ControllerSection> =
        files.iter().filter_map(|file| file.controller.as_deref()).collect();
    let top = chip_files.last()?.controller.as_ref()?;

    let entries = latest_entries(files.iter().map(|file| &file.tables), report);
    let mut tables: Vec<_> = entries
        .into_iter()
        .map(|(name, entry)| Arc::new(table::table(name, entry, report)))
        .collect();
    let commands = commands(&files, &tables, report);

    let id = report.keep(section_id(&top.id, top.span));
    let family = report.keep(required(latest(&sections, |s| &s.family), "family", top.span));
    let max_width =
        report.keep(required(latest(&sections, |s| &s.max_width), "max_width", top.span));
    let max_height =
        report.keep(required(latest(&sections, |s| &s.max_height), "max_height", top.span));
    let x_unit = latest(&sections, |s| &s.x_unit);
    if let Some(unit) = x_unit.filter(|unit| !matches!(unit.0, 1 | 8)) {
        report.add(Rule::BadValue.at(unit.span, "`x_unit` is 8 or 1"));
        return None;
    }

    let (id, commands) = (id?, commands?);
    // An ancestor's table that no command uses any longer would give volts that are not this chip's.
    let ancestors = &chip_files[..chip_files.len() - 1];
    let was_in_use = |name: &str| {
        let fields = ancestors
            .iter()
            .flat_map(|file| file.commands.values())
            .flat_map(|entry| entry.fields.values());
        fields
            .filter_map(|field| field.table.as_ref())
            .any(|table| table.eq_ignore_ascii_case(name))
    };
    let fields = || {
        commands
            .iter()
            .flat_map(|command| command.layout.fields.iter().chain(&command.reply.fields))
    };
    let is_in_use = |table: &Arc<Table>| {
        fields().flat_map(|field| &field.table).any(|used| Arc::ptr_eq(used, table))
    };
    tables.retain(|table| is_in_use(table) || !was_in_use(&table.name));

    let mut controller = Controller {
        name: top.name.clone().unwrap_or_else(|| id.to_uppercase()),
        id,
        aliases: top.aliases.clone(),
        maker: latest_text(&sections, |s| &s.maker),
        doc: latest_text(&sections, |s| &s.doc),
        family: family?.0,
        max_width: max_width?.0,
        max_height: max_height?.0,
        x_unit: x_unit.map_or(8, |unit| unit.0),
        power_off_before_sleep: *latest(&sections, |s| &s.power_off_before_sleep).unwrap_or(&true),
        deaf_after_reset: *latest(&sections, |s| &s.deaf_after_reset).unwrap_or(&false),
        select_each_byte: *latest(&sections, |s| &s.select_each_byte).unwrap_or(&false),
        inferred: Some(latest_text(&sections, |s| &s.inferred)).filter(|text| !text.is_empty()),
        is_amended: files.len() > chip_files.len(),
        by_role: RoleIndex::new(&commands),
        commands,
        tables,
        ratings: Vec::new(),
        sources: evidence::sources(chip_files),
        errata: evidence::errata(chip_files),
        span: top.id.as_ref()?.span,
    };
    controller.ratings = rating::ratings(chip_files, &controller, report);
    Some(controller)
}

/// The command table by opcode, unless a command is too broken to look steps up in.
fn commands(
    files: &[&File],
    tables: &[Arc<Table>],
    report: &mut Report,
) -> Option<Vec<Arc<Command>>> {
    let mut entries: BTreeMap<&str, (usize, &At<String>, &CommandEntry)> = BTreeMap::new();
    for (layer, file) in files.iter().enumerate() {
        for name in file.controller.iter().flat_map(|section| &section.without) {
            if entries.remove(name.to_lowercase().as_str()).is_none() {
                report.add(unknown(Rule::UnknownCommand, "command", name, entries.keys()));
            }
        }
        let newer = newer_section(files, layer).into_iter().flat_map(|newer| &newer.commands);
        let given = file.commands.iter().chain(newer);
        entries.extend(given.map(|(name, entry)| (name.as_str(), (layer, name, entry))));
    }
    let mut entries: Vec<_> = entries.into_values().collect();
    entries.sort_by_key(|(layer, name, entry)| (entry.opcode.0, *layer, name.span));

    let mut commands = Vec::new();
    let mut is_sound = true;
    for rivals in entries.chunk_by(|a, b| a.2.opcode.0 == b.2.opcode.0) {
        let (_, name, entry) = rivals[0];
        for (_, rival, rival_entry) in &rivals[1..] {
            let message = format!("`{rival}` has the opcode of `{name}`, 0x{:02X}", entry.opcode.0);
            let help = "change one opcode; to replace an inherited command, reuse its name or list it in `without`";
            let error = Rule::DuplicateOpcode.at(rival_entry.opcode.span, message);
            report.add(error.related(entry.opcode.span, "first used here").help(help));
        }
        let command = command::command(name, entry, tables, report);
        is_sound &= command.is_some() && rivals.len() == 1;
        commands.extend(command.map(Arc::new));
    }
    is_sound.then_some(commands)
}

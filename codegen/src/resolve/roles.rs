//! The roles of a command's fields and of its LUT row: as declared, or else by their usual names.

use crate::compat;
use crate::diagnostic::{Diagnostic, Report, Rule};
use crate::model::{FieldRole, Keyword, Layout, Role, RowRole};
use crate::syntax::{At, CommandEntry};

/// Gives the fields of a command's data and reply their roles.
pub fn give_to_fields(entry: &CommandEntry, layouts: &mut [Layout; 2], report: &mut Report) {
    let command = entry.role.as_ref().map(|role| role.0);
    let mut declared = Vec::new();
    for (name, role) in entry.fields.iter().filter_map(|(name, it)| Some((name, it.role.as_ref()?)))
    {
        let mistake = |message: String| Rule::BadValue.at(role.span, message);
        if !role.0.suits(command) {
            let commands: Vec<&str> = role.0.commands().iter().map(|it| it.name()).collect();
            let message = format!("`{}` is no role for a field of this command", role.0);
            let help = format!("it belongs in one with the role `{}`", commands.join("` or `"));
            report.add(mistake(message).help(help));
        } else if declared.iter().any(|(_, other)| *other == role.0) {
            let message = format!("two fields of this command have the role `{}`", role.0);
            report.add(mistake(message).help("remove one"));
        } else {
            declared.push((name.as_str(), role.0));
        }
    }

    let is_free = |(_, role): &(&str, FieldRole)| declared.iter().all(|it| it.1 != *role);
    let usual = compat::roles::of_fields(command).filter(is_free);
    let roles: Vec<_> = declared.iter().copied().chain(usual).collect();
    for field in layouts.iter_mut().flat_map(|layout| &mut layout.fields) {
        field.role = roles.iter().find(|(name, _)| *name == field.name).map(|(_, role)| *role);
    }

    let Some(command) = &entry.role else { return };
    let mut required =
        FieldRole::ALL.iter().filter(|it| it.is_required() && it.suits(Some(command.0)));
    if let Some(missing) = required.find(|role| layouts[0].field_for(**role).is_none()) {
        let (role, name) = (command.0, missing.usual_name());
        let message = format!("a command with the role `{role}` needs a field named `{name}`");
        let error = Rule::MissingField.at(command.span, message);
        report.add(error.help("rename the field in `layout`"));
    }
}

/// The row of a LUT that a command holds, where no layout says so.
pub fn waveform_row(
    name: &At<String>,
    entry: &CommandEntry,
) -> Result<Option<RowRole>, Diagnostic> {
    let is_waveform = entry.role.as_ref().is_some_and(|role| role.0 == Role::Waveform);
    let can_have_one = is_waveform && entry.waveform.is_none();
    match &entry.waveform_row {
        Some(row) if can_have_one => Ok(Some(row.0)),
        Some(row) => {
            let message = "`waveform_row` is for a `waveform` command that has no layout";
            Err(Rule::BadValue.at(row.span, message).help("remove it"))
        }
        None => Ok(compat::roles::of_row(name).filter(|_| can_have_one)),
    }
}

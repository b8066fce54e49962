//! The steps that give an SSD16xx the window of an update.

use std::ops::RangeInclusive;

use inkspec_codegen::model::{self, Command, Family, FieldRole, Panel, Role, WindowVariable};
use toml_edit::InlineTable;

use super::document::Section;
use super::items::Item;
use super::step::{Action, Step};
use super::windows::corner;
use super::writer::StepWriter;

const WINDOW: [Role; 2] = [Role::XWindow, Role::YWindow];
const COUNTERS: [Role; 2] = [Role::XCounter, Role::YCounter];
const CASCADE_SEQUENCES: [&str; 2] = ["first_chip_window", "second_chip_window"];

/// A window's or a counter's command, with the update's corners. `None` for any other command.
///
/// `address` turns a column into an X address of the chip, which may drive only some `columns`.
fn following(
    command: &Command,
    columns: Option<&RangeInclusive<u16>>,
    address: impl Fn(WindowVariable) -> String,
) -> Option<Step> {
    let role = command.role.filter(|role| WINDOW.contains(role) || COUNTERS.contains(role))?;
    let fields = command.layout.fields.iter();
    let corners = fields.filter_map(|field| Some((&field.name, corner(field, &address)?)));
    let columns = columns.filter(|_| matches!(role, Role::XWindow | Role::XCounter)).cloned();
    Some(Step { columns, ..Step::send(command, InlineTable::from_iter(corners)) })
}

/// Gives a panel with one chip its own copy of the controller's `window` and `counters`.
pub fn of_only_chip(panel: &Panel, sequences: &mut Section) {
    let address =
        |x| if panel.controller.x_unit == 1 { format!("{x}") } else { format!("{x} / 8") };
    let step = |role| following(panel.controller.command_for(role)?, None, address);
    let [window, counters] = [WINDOW, COUNTERS].map(|roles| roles.into_iter().filter_map(step));
    sequences.list("window", window.chain([Step::run("counters")]).collect());
    sequences.list("counters", counters.collect());
}

/// For the chip with this index, behind one of two chip selects.
pub fn of_selected_chip(panel: &Panel, chip: usize) -> Option<Vec<Step>> {
    let columns = &panel.chips.get(chip)?.columns;
    let address = |x| format!("({x} - {}) / {}", columns.start(), panel.controller.x_unit);
    let step = |role| {
        let step = following(panel.controller.command_for(role)?, Some(columns), address)?;
        Some(Step { select: Some(chip), ..step })
    };
    WINDOW.into_iter().chain(COUNTERS).map(step).collect()
}

/// Lists of steps by name.
type Lists = Vec<(&'static str, Vec<Step>)>;

/// The sequences and the stages of a windowed partial mode for two chips in cascade.
///
/// `None` unless the known panel's partial mode gives a chip its whole window before each plane.
pub fn of_cascade(writer: &mut StepWriter) -> Option<(Lists, Lists)> {
    let parent = writer.panel;
    let is_cascade = parent.controller.family == Family::Ssd16xx && !parent.has_two_selects;
    let mode = parent.mode("partial").filter(|_| is_cascade)?;
    let (mut sequences, mut stages) = (Lists::new(), Lists::new());
    for (stage, known) in [("restore", &mode.restore), ("write", &mode.write), ("sync", &mode.sync)]
    {
        let mut steps = Vec::new();
        for part in known.split_inclusive(|step| matches!(step.action, model::Action::Write(_))) {
            let (last, before) = part.split_last()?;
            let model::Action::Write(plane) = &last.action else { return None };
            let chip = parent.controller.command(plane.opcode)?.chip;
            let name = *CASCADE_SEQUENCES.get(usize::from(chip))?;
            if sequences.iter().all(|(known, _)| *known != name) {
                sequences.push((name, narrowed(plane.columns.as_ref()?, before, writer)?));
            }
            steps.extend([Step::run(name), Step::new(Action::Write(plane.name.clone()))]);
        }
        stages.push((stage, steps));
    }
    Some((sequences, stages))
}

/// The known panel's steps before a plane, with the update's corners in place of the chip's.
fn narrowed(
    columns: &RangeInclusive<u16>,
    known: &[model::Step],
    writer: &mut StepWriter,
) -> Option<Vec<Step>> {
    let controller = &writer.panel.controller;
    let item = |step: &model::Step| match &step.action {
        model::Action::Send(sent) => Some(Item::Send(sent.opcode, sent.data.clone())),
        model::Action::Delay(time) => Some(Item::Delay(*time)),
        _ => None,
    };
    let items: Vec<Item> = known.iter().map(item).collect::<Option<_>>()?;
    let (start, end) = items.iter().find_map(|item| {
        let (command, data) = item.sent(controller)?;
        command.code(FieldRole::FirstX, data).zip(command.code(FieldRole::LastX, data))
    })?;
    if start.min(end) > 0 || controller.x_unit != 8 {
        return None;
    }
    let address = |x| match *columns.start() {
        _ if start > end => format!("({} - {x}) / 8", columns.end()),
        0 => format!("{x} / 8"),
        first => format!("({x} - {first}) / 8"),
    };
    let steps = items.into_iter().flat_map(|item| {
        let own = item.sent(controller).and_then(|sent| following(sent.0, Some(columns), address));
        own.map_or_else(|| writer.steps(&[item]), |step| vec![step])
    });
    Some(steps.collect())
}

//! Compares the use of windows. Where a window lies follows from the picture, and is left out.

use inkspec_codegen::model::{Command, FieldRole, Panel, Purpose, Role};

use super::lead_up::LeadUp;
use crate::difference::{Difference, Part, Subject, Value};
use crate::settings::{covers_panel, is_addressing};

pub fn compare(panel: &Panel, traced: &LeadUp, own: &LeadUp, is_partial: bool) -> Vec<Difference> {
    let mut found = Vec::from_iter(confinement(panel, traced, own, is_partial));
    if found.is_empty() && !is_partial {
        found.extend(size(panel, traced, own));
    }
    for command in panel.controller.commands.iter().filter(|command| is_addressing(command.role)) {
        match (traced.registers.at_opcode(command.opcode), own.registers.at_opcode(command.opcode))
        {
            (Some(theirs), Some(ours)) => found.extend(form(command, theirs.sent(), ours.sent())),
            // An SSD16xx has no other way to learn the length of a row.
            (Some(_), None) if matches!(command.role, Some(Role::XWindow | Role::YWindow)) => {
                found.push(Difference::new(
                    Subject::Command(command.opcode),
                    Value::Set,
                    Value::NotSet,
                ));
            }
            _ => {}
        }
    }
    found
}

fn sets_resolution(panel: &Panel, lead_up: &LeadUp) -> bool {
    let mut sent =
        lead_up.registers.all().filter_map(|(opcode, _)| panel.controller.command(opcode));
    sent.any(|it| it.role == Some(Role::Resolution) || it.purpose == Some(Purpose::Resolution))
}

/// Whether the refresh is windowed.
fn confinement(
    panel: &Panel,
    traced: &LeadUp,
    own: &LeadUp,
    is_partial: bool,
) -> Option<Difference> {
    if traced.is_windowed == own.is_windowed {
        return None;
    }
    let (windowed, plain) = if traced.is_windowed { (traced, own) } else { (own, traced) };
    let is_whole = windowed.registers.window_size().is_some_and(|size| covers_panel(panel, size));
    // `partial_in` is a mode of its own, in which some glass fails whatever the window.
    let is_only_a_size =
        is_whole && !is_partial && panel.controller.command_for(Role::PartialIn).is_none();
    let value = |lead_up: &LeadUp| match (lead_up.is_windowed, is_whole) {
        (true, true) => Value::WholeWindow,
        (true, false) => Value::SmallerWindow,
        (false, _) => Value::NoWindow,
    };
    let difference = Difference::new(Subject::Window, value(traced), value(own));
    Some(difference.note_if(is_only_a_size && sets_resolution(panel, plain)))
}

/// With no resolution, a window may be all that gives the chip the panel's size.
fn size(panel: &Panel, traced: &LeadUp, own: &LeadUp) -> Option<Difference> {
    let [theirs, ours] = [traced, own].map(|lead_up| {
        let size = lead_up.registers.window_size();
        size.filter(|_| !lead_up.has_plain_write).map_or(Value::NotSet, Value::Size)
    });
    let is_needed = theirs != Value::NotSet && !traced.follows_patch;
    let has_resolution = sets_resolution(panel, traced) || sets_resolution(panel, own);
    (is_needed && !has_resolution && theirs != ours)
        .then(|| Difference::new(Subject::Window, theirs, ours).in_part(Part::AsOnlySize))
}

/// The length and the flags of an addressing command that both sides send.
fn form(command: &Command, traced: &[u8], own: &[u8]) -> Vec<Difference> {
    let (subject, mut found) = (Subject::Command(command.opcode), Vec::new());
    if traced.len() != own.len() {
        // A register keeps the bytes that are left out, which are mostly zeros. Sloppy drivers rely on it.
        let is_counter = matches!(command.role, Some(Role::XCounter | Role::YCounter));
        let rest = own.get(traced.len()..);
        let is_harmless = rest.is_some_and(|rest| is_counter || rest.iter().all(|byte| *byte == 0));
        let [theirs, ours] = [traced.len(), own.len()].map(Value::Length);
        found.push(
            Difference::new(subject, theirs, ours).in_part(Part::Length).note_if(is_harmless),
        );
    }
    let fields = command.layout.fields.iter().filter(|_| command.role == Some(Role::PartialWindow));
    let places = |role| role == FieldRole::WindowOn || FieldRole::PARTIAL_WINDOW.contains(&role);
    for flag in fields.filter(|field| !field.role.is_some_and(places)) {
        if let (Some(theirs), Some(ours)) = (flag.extract(traced), flag.extract(own))
            && theirs != ours
        {
            let difference = Difference::new(subject, Value::Code(theirs), Value::Code(ours));
            found.push(difference.in_part(Part::Field(flag.name.clone())));
        }
    }
    found
}

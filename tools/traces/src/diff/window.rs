//! Compares the use of windows. Where a window lies follows from the picture, and is left out.

use inkspec_codegen::model::{Command, Panel, Role};

use super::course::{Course, window_size};
use super::difference::Difference;
use crate::settings::covers_panel;
use crate::settings::is_addressing;

/// The fields of a `partial_window` that are not its flags.
const PLACEMENT: [&str; 5] = ["x_start", "x_end", "y_start", "y_end", "enable"];

pub fn compare(panel: &Panel, traced: &Course, own: &Course, is_partial: bool) -> Vec<Difference> {
    let mut found = Vec::from_iter(confinement(panel, traced, own, is_partial));
    if found.is_empty() && !is_partial {
        found.extend(size(panel, traced, own));
    }
    for command in panel.controller.commands.iter().filter(|command| is_addressing(command.role)) {
        let [theirs, ours] = [traced, own].map(|course| course.written.get(&command.opcode));
        match (theirs, ours) {
            (Some(theirs), Some(ours)) => found.extend(form(command, theirs, ours)),
            // An SSD16xx has no other way to learn the length of a row.
            (Some(_), None) if matches!(command.role, Some(Role::XWindow | Role::YWindow)) => {
                found.push(Difference::new(&command.name, "set", "not set"));
            }
            _ => {}
        }
    }
    found
}

fn sets_resolution(panel: &Panel, course: &Course) -> bool {
    let controller = &panel.controller;
    let command =
        controller.command_for(Role::Resolution).or(controller.command_named("resolution"));
    command.is_some_and(|command| course.written.contains_key(&command.opcode))
}

/// Whether the refresh is windowed.
fn confinement(
    panel: &Panel,
    traced: &Course,
    own: &Course,
    is_partial: bool,
) -> Option<Difference> {
    if traced.is_windowed == own.is_windowed {
        return None;
    }
    let controller = &panel.controller;
    let (windowed, plain) = if traced.is_windowed { (traced, own) } else { (own, traced) };
    let is_whole =
        window_size(controller, &windowed.written).is_some_and(|size| covers_panel(panel, size));
    // `partial_in` is a mode of its own, in which some glass fails whatever the window.
    let is_only_a_size =
        is_whole && !is_partial && controller.command_for(Role::PartialIn).is_none();
    let words = |course: &Course| match (course.is_windowed, is_whole) {
        (true, true) => "a refresh in a window of the whole panel",
        (true, false) => "a windowed refresh",
        (false, _) => "a refresh with no window",
    };
    let difference = Difference::new("window", words(traced), words(own));
    Some(difference.note_if(is_only_a_size && sets_resolution(panel, plain)))
}

/// With no resolution, a window may be all that gives the chip the panel's size.
fn size(panel: &Panel, traced: &Course, own: &Course) -> Option<Difference> {
    let given = |course: &Course| {
        window_size(&panel.controller, &course.written).filter(|_| !course.has_plain_write)
    };
    let words = |size: Option<(u64, u64)>| match size {
        Some((width, height)) => format!("{width} x {height}"),
        None => "not set".into(),
    };
    let (theirs, ours) = (given(traced), given(own));
    let is_needed = theirs.is_some() && !traced.follows_patch;
    let has_resolution = sets_resolution(panel, traced) || sets_resolution(panel, own);
    (is_needed && !has_resolution && theirs != ours).then(|| {
        Difference::new("window", words(theirs), words(ours)).in_part(", as the chip's only size")
    })
}

/// The length and the flags of an addressing command that both sides send.
fn form(command: &Command, traced: &[u8], own: &[u8]) -> Vec<Difference> {
    let mut found = Vec::new();
    if traced.len() != own.len() {
        // A register keeps the bytes that are left out, which are mostly zeros. Sloppy drivers rely on it.
        let is_counter = matches!(command.role, Some(Role::XCounter | Role::YCounter));
        let rest = own.get(traced.len()..);
        let is_harmless = rest.is_some_and(|rest| is_counter || rest.iter().all(|byte| *byte == 0));
        let difference = Difference::new(&command.name, traced.len(), own.len());
        found.push(difference.in_part(", data bytes").note_if(is_harmless));
    }
    let fields = command.layout.fields.iter().filter(|_| command.role == Some(Role::PartialWindow));
    for flag in fields.filter(|field| !PLACEMENT.contains(&&*field.name)) {
        if let (Some(theirs), Some(ours)) = (flag.extract(traced), flag.extract(own))
            && theirs != ours
        {
            let difference =
                Difference::new(&command.name, flag.meaning(theirs), flag.meaning(ours));
            found.push(difference.in_part(&format!(".{}", flag.name)));
        }
    }
    found
}

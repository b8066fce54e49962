//! Compares which side of power-on, or of a read, each setting falls on.

use inkspec_codegen::model::{Command, Controller, Family, Role};

use super::course::{Course, Written};
use super::difference::Difference;

/// Parts of the names of commands that set up the supplies, and have no role to tell them by.
const SUPPLY_WORDS: [&str; 3] = ["booster", "voltage", "power_setting"];

/// `agrees` tells whether a command bears on the refresh, with one value on both sides.
pub fn compare(
    controller: &Controller,
    traced: &Course,
    own: &Course,
    agrees: impl Fn(&str) -> bool,
) -> Vec<Difference> {
    let mut found = Vec::new();
    for opcode in traced.written.keys() {
        let command = controller.command(*opcode);
        let name = command.map_or_else(|| format!("0x{opcode:02X}"), |known| known.name.clone());
        if !agrees(&name) {
            continue;
        }
        let mut across = |event: &str, theirs: &Written, ours: &Written, matters: bool| {
            let side = |then: &Written, course: &Course| {
                let [then, now] = [then, &course.written].map(|at| value(command, at.get(opcode)));
                format!("{} {event}", if then == now { "before" } else { "after" })
            };
            let (theirs, ours) = (side(theirs, traced), side(ours, own));
            if theirs != ours {
                let subject = format!("order of {name}");
                found.push(Difference::new(&subject, theirs, ours).note_if(!matters));
            }
        };
        if let (Some(theirs), Some(ours)) = (&traced.at_power_on, &own.at_power_on) {
            let matters = command.is_none_or(|known| bears_on_power_on(controller, known));
            across("power-on", theirs, ours, matters);
        }
        for (read, theirs) in &traced.at_reads {
            if let Some(ours) = own.at_reads.get(read) {
                across(&format!("the read of 0x{read:02X}"), theirs, ours, true);
            }
        }
    }
    found
}

/// What a register holds, given what was last sent to it.
fn value(command: Option<&Command>, sent: Option<&Vec<u8>>) -> Option<Vec<u8>> {
    let has_defaults = |command: &&Command| {
        !command.layout.rows.is_empty()
            && command.layout.fields.iter().all(|field| field.default.is_some())
    };
    let Some(command) = command.filter(has_defaults) else { return sent.cloned() };
    let mut bytes = command.layout.reset_bytes();
    bytes.iter_mut().zip(sent.into_iter().flatten()).for_each(|(byte, sent)| *byte = *sent);
    Some(bytes)
}

/// Power-on starts the supplies as they are set then, and a UC81xx reads its temperature with it.
/// A command of unknown meaning may be either.
fn bears_on_power_on(controller: &Controller, command: &Command) -> bool {
    let sets_supplies = matches!(command.role, Some(Role::SourceVoltage | Role::Vcom))
        || SUPPLY_WORDS.iter().any(|word| command.name.contains(word));
    let sets_temperature = command.role == Some(Role::WriteTemperature)
        || ["fixed_temperature", "sensor"].iter().any(|name| command.layout.field(name).is_some());
    sets_supplies
        || sets_temperature && controller.family == Family::Uc81xx
        || command.name.starts_with("vendor_")
}

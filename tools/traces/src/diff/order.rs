//! Compares which side of power-on, or of a read, each setting falls on.

use inkspec_codegen::model::{Command, Controller, Family, FieldRole, Purpose, Registers, Role};

use super::lead_up::LeadUp;
use crate::difference::{Boundary, Difference, Subject, Value};

/// `agrees` tells whether a command bears on the refresh, with one value on both sides.
pub fn compare(
    controller: &Controller,
    traced: &LeadUp,
    own: &LeadUp,
    agrees: impl Fn(Subject) -> bool,
) -> Vec<Difference> {
    let mut found = Vec::new();
    for (opcode, _) in traced.registers.all().filter(|it| agrees(Subject::Command(it.0))) {
        let mut across = |boundary: Boundary,
                          theirs: &Registers,
                          ours: &Registers,
                          matters: bool| {
            let side = |then: &Registers, lead_up: &LeadUp| {
                let is_as_then = value(then, opcode) == value(&lead_up.registers, opcode);
                if is_as_then { Value::Before(boundary) } else { Value::After(boundary) }
            };
            let (theirs, ours) = (side(theirs, traced), side(ours, own));
            if theirs != ours {
                found.push(Difference::new(Subject::Order(opcode), theirs, ours).note_if(!matters));
            }
        };
        if let (Some(theirs), Some(ours)) = (&traced.at_power_on, &own.at_power_on) {
            let matters =
                controller.command(opcode).is_none_or(|known| bears_on_power_on(controller, known));
            across(Boundary::PowerOn, theirs, ours, matters);
        }
        for (read, theirs) in &traced.at_reads {
            if let Some(ours) = own.at_reads.get(read) {
                across(Boundary::Read(*read), theirs, ours, true);
            }
        }
    }
    found
}

/// What a register holds, with its reset value where that is known.
fn value(registers: &Registers, opcode: u8) -> Option<Vec<u8>> {
    let command = registers.panel.controller.command(opcode);
    let sent = registers.at_opcode(opcode).map(|written| &written.data);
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
        || matches!(command.purpose, Some(Purpose::Supplies | Purpose::Unknown));
    let has = |role| command.layout.field_for(role).is_some();
    let sets_temperature = command.role == Some(Role::WriteTemperature)
        || has(FieldRole::IgnoresSensor)
        || has(FieldRole::SensorChoice);
    sets_supplies || sets_temperature && controller.family == Family::Uc81xx
}

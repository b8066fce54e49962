//! Which waveform, voltages and frame rate are in force at each refresh.

use crate::limits;
use crate::model::{Action, Command, Field, FieldRole, Mode, Panel, Quantity, Registers, Step};

/// The registers that shape a refresh, each with the name of the waveform that it came from.
pub type Drive<'a> = Registers<'a, Option<&'a str>>;

pub fn frame_rate(drive: &Drive) -> Option<Quantity> {
    drive.all().find_map(|(opcode, written)| {
        let field = rate_field(drive.panel.controller.command(opcode)?)?;
        field.table.as_ref()?.quantity(field.extract(&written.data)?)
    })
}

fn rate_field(command: &Command) -> Option<&Field> {
    let mut fields = command.layout.fields.iter();
    fields.find(|field| field.table.as_ref().is_some_and(|table| table.name == "frame_rate"))
}

/// The state at each refresh of a mode that uses a waveform from the host, on every path.
pub fn of_mode<'a>(panel: &'a Panel, mode: &'a Mode) -> Vec<Drive<'a>> {
    let (mut states, mut drives) = (vec![Drive::new(panel, 0)], Vec::new());
    for (_, steps) in mode.stages() {
        states = follow(steps, states, &mut drives);
    }
    drives
}

fn follow<'a>(
    steps: &'a [Step],
    mut states: Vec<Drive<'a>>,
    drives: &mut Vec<Drive<'a>>,
) -> Vec<Drive<'a>> {
    for step in steps {
        states.iter_mut().for_each(|state| take(step, state, drives));
        let branches = step.action.branches();
        if !branches.is_empty() {
            let before = std::mem::take(&mut states);
            for state in branches.iter().flat_map(|steps| follow(steps, before.clone(), drives)) {
                add_once(&mut states, state);
            }
        }
    }
    states
}

fn take<'a>(step: &'a Step, state: &mut Drive<'a>, drives: &mut Vec<Drive<'a>>) {
    if let Action::Reset { .. } = step.action {
        state.reset();
    }
    let Action::Send(sent) = &step.action else { return };
    state.take(sent.opcode, &sent.data, sent.waveform.as_deref());
    let uses_lut = state.sent(FieldRole::HostLut) != Some(0) && state.lut().next().is_some();
    if uses_lut && state.drives_glass(sent.opcode, &sent.data) {
        add_once(drives, state.clone());
    }
}

fn add_once<'a>(states: &mut Vec<Drive<'a>>, state: Drive<'a>) {
    if states.len() < limits::PATHS && !states.contains(&state) {
        states.push(state);
    }
}

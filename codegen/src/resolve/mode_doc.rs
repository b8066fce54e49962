//! An inherited `doc` describes its own file's waveform, so it goes when a later file replaces that.

use std::collections::BTreeMap;

use crate::model::{FieldRole, Meaning, Mode, Panel, Role, Step};

/// What decides the waveform of a mode's refresh.
#[derive(Default, PartialEq)]
struct Choice<'a> {
    /// The LUTs that the host sends, by opcode.
    luts: BTreeMap<u8, &'a [u8]>,
    /// The temperature that it claims.
    degrees: Option<i64>,
    is_in_mode2: bool,
}

/// The doc of a mode that is `now`, and was `then` in the file that gave the doc.
///
/// `was_whole` is false where that file leaves some steps to the panel, such as its temperature.
pub fn inherited(panel: &Panel, then: &Mode, was_whole: bool, now: &Mode) -> String {
    let (mut old, new) = (choice(panel, then), choice(panel, now));
    if !was_whole && new.degrees.is_some() {
        old.degrees = old.degrees.or(new.degrees);
    }
    match new {
        _ if old == new && then.windowed == now.windowed => now.doc.clone(),
        Choice { luts, .. } if !luts.is_empty() => "Sends a LUT of its own.".into(),
        Choice { degrees: Some(degrees), .. } => {
            format!("Claims a temperature of {degrees} °C, which picks its waveform in OTP.")
        }
        _ => String::new(),
    }
}

fn choice<'a>(panel: &Panel, mode: &'a Mode) -> Choice<'a> {
    let mut choice = Choice::default();
    let stages = [&mode.init, &mode.setup, &mode.write, &mode.refresh];
    for sent in stages.into_iter().flat_map(|stage| Step::flatten(stage)).filter_map(Step::sent) {
        let Some(command) = panel.controller.command(sent.opcode) else { continue };
        match command.role {
            Some(Role::Waveform) => _ = choice.luts.insert(sent.opcode, &sent.data),
            Some(Role::WriteTemperature) => {
                choice.degrees = match command.meaning(FieldRole::Celsius, &sent.data) {
                    Some(Meaning::Number(degrees)) => Some(degrees),
                    _ => sent.data.first().map(|byte| (*byte).into()),
                };
            }
            Some(Role::UpdateOptions)
                if command.code(FieldRole::DrivesGlass, &sent.data) == Some(1) =>
            {
                choice.is_in_mode2 = command.code(FieldRole::SecondMode, &sent.data) == Some(1)
            }
            _ => {}
        }
    }
    choice
}

//! The sequences that an imported panel's modes share.

use inkspec_codegen::model::{Family, Panel, Role};

use super::document::{Document, Section};
use super::items::Item;
use super::runs::Run;
use super::script::Editor;
use super::steps::{Line, Writer};

pub fn describe(
    document: &mut Document,
    writer: &mut Writer,
    probe: &Panel,
    full: &Run,
    ending: &[Item],
) {
    let mut sequences = Section::new("sequences");
    if probe.y_offset > 0 {
        // These rows may be past the datasheet's, and only a step of this file can waive that.
        let x = if probe.controller.x_unit == 1 { "" } else { " / 8" };
        let window = [
            format!("x_window = {{ start = \"x_start{x}\", end = \"x_end{x}\" }}"),
            "y_window = { start = \"y_start\", end = \"y_end\" }".into(),
        ];
        let counters = [
            format!("x_counter = {{ address = \"x_start{x}\" }}"),
            "y_counter = { address = \"y_start\" }".into(),
        ];
        sequences.list(
            "window",
            window.map(Line::new).into_iter().chain([Line::run("counters")]).collect(),
        );
        sequences.list("counters", counters.map(Line::new).into());
    }
    if document.first_mode == "full" {
        sequences.list("init", writer.wake(&full.wake));
    }
    let mut sleep = writer.lines(ending);
    if !is_own_ending(&Editor(&probe.controller), ending) {
        document.notes.push(
            "The trace never turns the panel off, so the controller's own sleep sequence is used."
                .into(),
        );
        // An SSD16xx's own counts on the refresh to stop the supplies.
        sleep.extend((probe.controller.family == Family::Ssd16xx).then(|| Line::run("power_off")));
        sleep.push(Line::run("super"));
    }
    sequences.list("sleep", sleep);
    document.sections.push(sequences);
}

/// Whether what follows the last refresh turns the panel off, in the vendor's own way.
pub fn is_own_ending(editor: &Editor, ending: &[Item]) -> bool {
    let turns_off = |item: &Item| {
        let role = editor.role(item);
        editor.has(item, "analog_off")
            || matches!(role, Some(Role::PowerOff | Role::AutoSequence | Role::DeepSleep))
    };
    ending.iter().any(turns_off)
}

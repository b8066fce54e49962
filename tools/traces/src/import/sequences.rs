//! The sequences that an imported panel's modes share.

use inkspec_codegen::model::{Family, Panel};

use super::document::Document;
use super::items::Item;
use super::ram_window;
use super::script::ScriptEditor;
use super::step::Step;
use super::traced_modes::TracedMode;
use super::writer::StepWriter;

pub fn describe(
    document: &mut Document,
    writer: &mut StepWriter,
    panel: &Panel,
    full: &TracedMode,
    ending: &[Item],
) {
    let sequences = &mut document.sequences;
    if panel.y_offset > 0 {
        // These rows may be past the datasheet's, and only a step of this file can waive that.
        ram_window::of_only_chip(panel, sequences);
    }
    if document.first_mode == "full" {
        sequences.list("init", writer.wake(&full.wake));
    }
    let mut sleep = writer.steps(ending);
    if !ScriptEditor(panel).turns_off(ending) {
        document.notes.push(
            "The trace never turns the panel off, so the controller's own sleep sequence is used."
                .into(),
        );
        // An SSD16xx's own counts on the refresh to stop the supplies.
        sleep.extend((panel.controller.family == Family::Ssd16xx).then(|| Step::run("power_off")));
        sleep.push(Step::run("super"));
    }
    sequences.list("sleep", sleep);
}

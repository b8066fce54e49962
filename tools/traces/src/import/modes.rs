//! A mode for each different refresh of a trace.

use inkspec_codegen::model::{Family, FieldRole, Role};
use toml_edit::value;

use super::document::{Document, Section};
use super::kinds::Kind;
use super::planes::Plane;
use super::ram_window;
use super::replay::Replay;
use super::script::ScriptEditor;
use super::stages::{NO_WINDOW, Stages};
use super::step::Step;
use super::toml::dotted;
use super::traced_modes::TracedModes;
use super::writer::StepWriter;

pub fn describe(document: &mut Document, replay: &Replay, found: &TracedModes) {
    let TracedModes { modes: all, ending } = found;
    let (panel, editor) = (&replay.panel, ScriptEditor(&replay.panel));
    let mut writer = StepWriter::new(panel, replay.trace);
    let runs_mode2 = |item| editor.refreshes(item) && editor.has(item, FieldRole::SecondMode);
    let in_mode2 = |index: usize| all[index].refresh.iter().any(runs_mode2);
    // A waveform that `full` only borrows is named for the mode that it belongs to.
    let owner = all.iter().rfind(|traced| traced.index == all[0].index).unwrap_or(&all[0]);
    writer.waveform = (stem(document, owner.kind).to_owned(), in_mode2(0));
    shared_sequences(document, &mut writer, found);
    let mut full_planes = Vec::new();
    for (index, traced) in all.iter().enumerate() {
        let count = all[..=index].iter().filter(|other| other.kind == traced.kind).count();
        let stem = stem(document, traced.kind);
        let name = if count == 1 { stem.to_owned() } else { format!("{stem}_{count}") };
        let mut mode = Section::default();
        if count > 1 {
            let doc = "A further refresh of the trace. It may serve only to clear the glass.";
            mode.keys["doc"] = value(doc);
        }
        if index > 0 {
            writer.waveform = (name.clone(), in_mode2(index));
        }
        let setup =
            traced.wake.strip_prefix(&all[0].wake[..]).filter(|_| document.first_mode == "full");
        if setup.is_none() {
            mode.list("init", writer.wake(&traced.wake));
        }
        // An empty list clears the controller's.
        if name != "full" || panel.modes.first().is_some_and(|full| !full.setup.is_empty()) {
            mode.list("setup", writer.steps(setup.unwrap_or_default()));
        }
        let refresh = writer.steps(&traced.refresh);
        if document.has_parent {
            if traced.kind == Kind::Partial {
                window_parent(document, replay, &mut writer, &mut mode);
            }
            mode.list("refresh", refresh);
        } else {
            let mut stages = Stages { replay, traced, mode: &mut mode, notes: &mut document.notes };
            let planes = stages.describe(&all[0], refresh, &mut writer);
            if index == 0 {
                document.planes = Some(planes.iter().map(Plane::entry).collect());
                full_planes.clone_from(&planes);
            }
            // A controller may have planes of its own for a partial mode.
            let is_own =
                |plane: &&Plane| traced.kind == Kind::Partial || !full_planes.contains(*plane);
            mode.keys["planes"] = dotted(planes.iter().filter(is_own).map(Plane::entry)).into();
        }

        if !traced.ends_trace
            && editor.turns_off(ending)
            && !traced.refresh.iter().chain(ending).any(|item| editor.stops_supplies(item))
        {
            mode.list("sleep", ["power_off", "super"].map(Step::run).into());
            document.notes.push(format!(
                "Mode `{name}` leaves the supplies on, so its sleep turns them off first."
            ));
        }
        document.modes.push((name, mode));
    }
    if document.has_parent && document.first_mode == "full" {
        // The parent's other modes count on its own `init`, which the trace's has replaced.
        for mode in &panel.modes {
            if document.modes.iter().all(|(name, _)| *name != mode.name) {
                let mut section = Section::default();
                section.keys["enabled"] = value(false);
                document.modes.push((mode.name.clone(), section));
            }
        }
    }
    document.notes.extend(writer.notes);
    document.waveforms = writer.waveforms;
}

/// The sequences that all modes share.
fn shared_sequences(
    document: &mut Document,
    writer: &mut StepWriter,
    TracedModes { modes, ending }: &TracedModes,
) {
    let (panel, sequences) = (writer.panel, &mut document.sequences);
    if panel.y_offset > 0 {
        // These rows may be past the datasheet's, and only a step of this file can waive that.
        ram_window::of_only_chip(panel, sequences);
    }
    if document.first_mode == "full" {
        sequences.list("init", writer.wake(&modes[0].wake));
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

/// The known panel's partial mode sends all of the picture. This one keeps to a window if it can.
fn window_parent(
    document: &mut Document,
    replay: &Replay,
    writer: &mut StepWriter,
    mode: &mut Section,
) {
    let has_window = replay.sends(Role::YWindow);
    let windowed = has_window.then(|| ram_window::of_cascade(writer)).flatten();
    let Some((sequences, stages)) = windowed else { return document.notes.push(NO_WINDOW.into()) };
    mode.keys["windowed"] = value(true);
    stages.into_iter().for_each(|(stage, steps)| mode.list(stage, steps));
    sequences.into_iter().for_each(|(name, steps)| document.sequences.list(name, steps));
}

fn stem(document: &Document, kind: Kind) -> &str {
    match kind {
        Kind::Full => &document.first_mode,
        Kind::Fast => "fast",
        Kind::Grey => "gray4",
        Kind::Partial => "partial",
    }
}

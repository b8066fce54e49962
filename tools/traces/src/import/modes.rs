//! A mode for each run of a trace.

use inkspec_codegen::model::Role;

use super::document::{Document, Section};
use super::items::Item;
use super::kinds::Kind;
use super::runs::{Run, Runs};
use super::script::Editor;
use super::stages::{NO_WINDOW, Stages};
use super::steps::{Line, Writer};
use super::study::Study;
use super::{cascade, sequences, windows};

pub fn describe(document: &mut Document, study: &Study, Runs { runs, ending }: &Runs) {
    let (probe, editor) = (&study.probe, Editor(&study.probe.controller));
    let mut writer = Writer::new(probe, study.trace);
    let in_mode2 = |run: &Run| {
        run.refresh.iter().any(|item| editor.refreshes(item) && editor.has(item, "mode2"))
    };
    // A waveform that `full` only borrows is named for the mode that it belongs to.
    let owner = runs.iter().rfind(|run| run.index == runs[0].index).unwrap_or(&runs[0]);
    writer.waveform = (stem(document, owner.kind).to_owned(), in_mode2(&runs[0]));
    sequences::describe(document, &mut writer, probe, &runs[0], ending);
    let mut full_planes = Vec::new();
    for (index, run) in runs.iter().enumerate() {
        let count = runs[..=index].iter().filter(|other| other.kind == run.kind).count();
        let stem = stem(document, run.kind);
        let name = if count == 1 { stem.to_owned() } else { format!("{stem}_{count}") };
        let mut mode = Section::new(&format!("modes.{name}"));
        if count > 1 {
            mode.key(
                "doc",
                "\"A further refresh of the trace. It may serve only to clear the glass.\"".into(),
            );
        }
        if index > 0 {
            writer.waveform = (name.clone(), in_mode2(run));
        }
        let setup =
            run.wake.strip_prefix(&runs[0].wake[..]).filter(|_| document.first_mode == "full");
        if setup.is_none() {
            mode.list("init", writer.wake(&run.wake));
        }
        // An empty list clears the controller's.
        if name != "full" || probe.modes.first().is_some_and(|full| !full.setup.is_empty()) {
            mode.list("setup", writer.lines(setup.unwrap_or_default()));
        }
        let refresh = writer.lines(&run.refresh);
        if document.has_twin {
            if run.kind == Kind::Partial {
                window_twin(document, study, &mut writer, &mut mode);
            }
            mode.list("refresh", refresh);
        } else {
            let mut stages = Stages { study, run, mode: &mut mode, notes: &mut document.notes };
            let planes = stages.describe(&runs[0], refresh, &mut writer);
            if index == 0 {
                let mut section = Section::new("planes");
                planes.iter().for_each(|plane| section.key(&plane.name, plane.entry.clone()));
                document.sections.push(section);
                full_planes.clone_from(&planes);
            }
            // A controller may have planes of its own for a partial mode.
            for plane in planes
                .iter()
                .filter(|plane| run.kind == Kind::Partial || !full_planes.contains(plane))
            {
                mode.key(&format!("planes.{}", plane.name), plane.entry.clone());
            }
        }

        let turns_off = |item: &Item| {
            editor.has(item, "analog_off")
                || matches!(editor.role(item), Some(Role::PowerOff | Role::AutoSequence))
        };
        if !run.ends_trace
            && sequences::is_own_ending(&editor, ending)
            && !run.refresh.iter().chain(ending).any(turns_off)
        {
            mode.list("sleep", ["power_off", "super"].map(Line::run).into());
            document.notes.push(format!(
                "Mode `{name}` leaves the supplies on, so its sleep turns them off first."
            ));
        }
        document.sections.push(mode);
    }
    if document.has_twin && document.first_mode == "full" {
        // The twin's other modes count on its own `init`, which the trace's has replaced.
        for mode in &probe.modes {
            let mut section = Section::new(&format!("modes.{}", mode.name));
            if !document.sections.iter().any(|own| own.name == section.name) {
                section.key("enabled", "false".into());
                document.sections.push(section);
            }
        }
    }
    document.notes.extend(writer.notes);
    document.waveforms = writer.waveforms;
}

/// The known panel's partial mode sends all of the picture. This one keeps to a window if it can.
fn window_twin(document: &mut Document, study: &Study, writer: &mut Writer, mode: &mut Section) {
    let has_window = windows::sets_ram_window(&study.probe, study.trace);
    let Some(windowed) = has_window.then(|| cascade::windowed(&study.probe, writer)).flatten()
    else {
        return document.notes.push(NO_WINDOW.into());
    };
    mode.key("windowed", "true".into());
    windowed.stages.into_iter().for_each(|(stage, lines)| mode.list(stage, lines));
    if let Some(section) = document.sections.iter_mut().find(|it| it.name == "sequences") {
        windowed.sequences.into_iter().for_each(|(name, lines)| section.list(name, lines));
    }
}

fn stem(document: &Document, kind: Kind) -> &str {
    match kind {
        Kind::Full => &document.first_mode,
        Kind::Fast => "fast",
        Kind::Grey => "gray4",
        Kind::Partial => "partial",
    }
}

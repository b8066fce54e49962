//! A mode for each run of a trace.

use inkspec_codegen::model::{Family, Ink, Role};

use super::document::{Document, Section};
use super::items::Item;
use super::kinds::Kind;
use super::planes::{self, Plane};
use super::runs::{Run, Runs};
use super::script::Editor;
use super::steps::{Line, Writer};
use super::study::Study;
use super::windows::{self, Window};
use super::{request, sequences};

const BLACK_WHITE: [Ink; 2] = [Ink::Black, Ink::White];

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
            mode.list("refresh", refresh);
        } else {
            let mut stages = Stages { study, run, mode: &mut mode, notes: &mut document.notes };
            let planes = stages.describe(&runs[0], refresh);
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

fn stem(document: &Document, kind: Kind) -> &str {
    match kind {
        Kind::Full => &document.first_mode,
        Kind::Fast => "fast",
        Kind::Grey => "gray4",
        Kind::Partial => "partial",
    }
}

/// Writes the stages of a mode that send pixels.
struct Stages<'a> {
    study: &'a Study<'a>,
    run: &'a Run,
    mode: &'a mut Section,
    notes: &'a mut Vec<String>,
}

impl Stages<'_> {
    /// Returns the planes that they send.
    fn describe(&mut self, full: &Run, refresh: Vec<Line>) -> Vec<Plane> {
        let (study, run) = (self.study, self.run);
        let (probe, chip) = (&study.probe, study.chip(run.index));
        let has_colour = chip
            .inks
            .iter()
            .flatten()
            .any(|ink| probe.inks.contains(ink) && !BLACK_WHITE.contains(ink));
        let inks = match run.kind {
            Kind::Grey => &request::GREYS[..],
            _ if has_colour || std::ptr::eq(run, full) => &probe.inks,
            _ => &BLACK_WHITE,
        };
        if run.kind != Kind::Grey && inks.len() < probe.inks.len() {
            self.mode.key("inks", "[\"black\", \"white\"]".into());
        }
        let [at_write, at_refresh] = [&run.window.at_write, &run.window.at_refresh]
            .map(|data| Window::new(probe, data.as_ref()));
        if run.kind != Kind::Partial {
            let planes = planes::whole(study, run.index, inks, self.notes);
            let write = self.writes(&planes);
            self.keep_window(write, refresh, at_write, at_refresh);
            return planes;
        }

        let window = at_write.as_ref().or(at_refresh.as_ref());
        let is_windowed = window.map_or(windows::sets_ram_window(probe, study.trace), |it| {
            it.can_move() && !it.is_odd()
        });
        if !is_windowed {
            self.notes.push("The trace shows no window that the driver can move, so a partial update sends the whole panel.".into());
        }
        self.mode.key("windowed", is_windowed.to_string());
        let within = |window: Option<&Window>, lines: Vec<Line>| match window {
            Some(window) => {
                [window.enter(!is_windowed && !window.is_patch()), lines, window.leave()].concat()
            }
            None => lines,
        };
        let refresh = within(at_refresh.as_ref(), refresh);
        // What the traced driver happens to have in the old RAM is no guide: it has to hold the old picture.
        let has_old = inks.len() == 2 && chip.rams[0].bits() == 1;
        let planes = if has_old {
            planes::new_and_old(study, run.index)
        } else {
            planes::whole(study, run.index, inks, self.notes)
        };
        let all = self.writes(&planes);
        let new = if has_old { self.writes(&planes[..planes.len().min(1)]) } else { all.clone() };
        let restore = match &planes[..] {
            // With one RAM to write to, a picture becomes the old one only by being driven.
            [_] if has_old => [&new[..], &refresh, &new].concat(),
            // The window may be the only size that the chip is given.
            _ => within(window.filter(|_| full.window.at_write.is_some()), all.clone()),
        };
        self.mode.list("restore", restore);
        self.mode.list("write", within(window, new));
        self.mode.list("refresh", refresh);
        self.mode.list("sync", if has_old { within(window, all) } else { Vec::new() });
        planes
    }

    /// A mode that sends the whole panel enters a window wherever the trace does, for it may set the size.
    fn keep_window(
        &mut self,
        write: Vec<Line>,
        refresh: Vec<Line>,
        at_write: Option<Window>,
        at_refresh: Option<Window>,
    ) {
        let enter = |window: &Window| window.enter(window.is_odd());
        let stays = self.run.window.at_write == self.run.window.at_refresh;
        if at_write.iter().chain(&at_refresh).any(Window::is_patch) {
            self.notes.push("The trace draws a part of the panel. A full refresh widens that window to all of it.".into());
        }
        let (before, after) = match (&at_write, &at_refresh) {
            (Some(window), None) => (enter(window), window.leave()),
            (Some(window), Some(_)) => (enter(window), Vec::new()),
            (None, _) => Default::default(),
        };
        self.mode.list("write", [before, write, after].concat());
        let again = at_refresh.as_ref().filter(|_| !stays).map(enter);
        self.mode.list("refresh", [again.unwrap_or_default(), refresh].concat());
    }

    fn writes(&self, planes: &[Plane]) -> Vec<Line> {
        let mut lines = Vec::new();
        for (index, plane) in planes.iter().enumerate() {
            if self.study.probe.controller.family == Family::Ssd16xx {
                lines.push(Line::run(if index == 0 { "window" } else { "counters" }));
            }
            let select =
                plane.select.map(|chip| format!(", select = \"{chip}\"")).unwrap_or_default();
            lines.push(Line::new(format!("write = \"{}\"{select}", plane.name)));
        }
        lines
    }
}

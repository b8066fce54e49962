//! A mode for each run of a trace, and the sequences and planes that they share.

use inkspec_codegen::model::{Family, Ink, Panel, Role};

use super::document::{Document, Section};
use super::layout::{Codes, Layout, inline};
use super::runs::Run;
use super::script::{Editor, Item};
use super::steps::{Line, Writer};

/// How the planes of one mode follow from those of the other, when only one shows picture A.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Guess {
    Alike,
    PartialIsInverse,
    FullIsInverse,
    BothAreInverse,
    FullFillsBothRams,
}

impl Guess {
    pub const ALL: [Self; 5] = [
        Self::Alike,
        Self::PartialIsInverse,
        Self::FullIsInverse,
        Self::BothAreInverse,
        Self::FullFillsBothRams,
    ];
}

pub fn describe(
    document: &mut Document,
    probe: &Panel,
    runs: &[Run],
    ending: &[Item],
    layout: &Layout,
    guess: Guess,
) {
    let editor = Editor(&probe.controller);
    let mut writer = Writer::new(probe);
    let in_mode2 = |run: &Run| {
        run.refresh.iter().any(|item| editor.refreshes(item) && editor.has(item, "mode2"))
    };
    writer.waveform = (document.first_mode.clone(), in_mode2(&runs[0]));
    sequences(document, &mut writer, probe, &runs[0], ending);
    let planes = planes(document, probe, layout, guess);
    let (mut partials, mut others) = (0, 0);
    for (index, run) in runs.iter().enumerate() {
        let is_partial = index > 0 && run.is_partial;
        let (stem, count) = if is_partial {
            ("partial", &mut partials)
        } else {
            (document.first_mode.as_str(), &mut others)
        };
        *count += 1;
        let name = if *count == 1 { stem.to_owned() } else { format!("{stem}_{count}") };
        let mut mode = Section::new(&format!("modes.{name}"));
        if *count > 1 {
            mode.key(
                "doc",
                "\"A further refresh of the trace. It may serve only to clear the glass.\"".into(),
            );
        }
        let is_full = name == "full";
        writer.waveform = (name, in_mode2(run));

        let setup =
            run.wake.strip_prefix(&runs[0].wake[..]).filter(|_| document.first_mode == "full");
        if setup.is_none() {
            mode.list("init", writer.wake(&run.wake));
        }
        // An empty list clears the controller's.
        if !is_full || !probe.modes[0].setup.is_empty() {
            mode.list("setup", writer.lines(setup.unwrap_or_default()));
        }
        let refresh = writer.lines(&run.refresh);
        if is_partial && probe.chips.is_empty() {
            partial_stages(
                &mut mode,
                probe,
                layout,
                matches!(guess, Guess::PartialIsInverse | Guess::BothAreInverse),
                &refresh,
            );
        } else if let Some(planes) = planes.as_ref().filter(|_| index == 0) {
            mode.list("write", writes(probe, planes));
        }
        mode.list("refresh", refresh);

        let turns_off = |item: &Item| {
            editor.has(item, "analog_off")
                || matches!(editor.role(item), Some(Role::PowerOff | Role::AutoSequence))
        };
        if !run.ends_trace && !ending.is_empty() && !run.refresh.iter().chain(ending).any(turns_off)
        {
            mode.list("sleep", ["power_off", "super"].map(Line::run).into());
        }
        document.sections.push(mode);
    }
    document.waveforms = writer.waveforms;
}

fn sequences(
    document: &mut Document,
    writer: &mut Writer,
    probe: &Panel,
    full: &Run,
    ending: &[Item],
) {
    let editor = Editor(&probe.controller);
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
    if !matches!(full.wake.first(), Some(Item::Reset { .. })) {
        document
            .notes
            .push("The trace shows no reset pulse, so the controller's own is used.".into());
    }
    if document.first_mode == "full" {
        sequences.list("init", writer.wake(&full.wake));
    }
    if ending
        .iter()
        .any(|item| editor.asserts_busy(item) || editor.role(item) == Some(Role::DeepSleep))
    {
        sequences.list("sleep", writer.lines(ending));
    } else {
        document.notes.push(
            "The trace never turns the panel off, so the controller's own sleep sequence is used."
                .into(),
        );
        sequences.list("sleep", ["power_off", "super"].map(Line::run).into());
    }
    document.sections.push(sequences);
}

/// Describes the planes, and returns their names in the order of the RAMs. `None` leaves the defaults.
fn planes(
    document: &mut Document,
    probe: &Panel,
    layout: &Layout,
    guess: Guess,
) -> Option<Vec<&'static str>> {
    layout.showing?;
    let names = match (probe.inks.len(), &layout.planes, probe.controller.family) {
        (_, [Some((2.., _)), None], _) => ["pixels", ""],
        (2, _, Family::Ssd16xx) => ["new", "old"],
        (2, _, Family::Uc81xx) => ["old", "new"],
        (3, ..) => ["black", "colour"],
        _ => ["first", "second"],
    };
    let mut planes = layout.planes.clone();
    let new = usize::from(names[1] == "new");
    if guess == Guess::FullFillsBothRams && planes[1 - new].is_some() {
        planes[1 - new] = planes[new].clone();
    }
    if let Some((_, codes)) = planes[new]
        .as_mut()
        .filter(|_| matches!(guess, Guess::FullIsInverse | Guess::BothAreInverse))
    {
        codes.values_mut().for_each(|code| *code ^= 1);
    }
    let mut section = Section::new("planes");
    let mut written = Vec::new();
    for ((name, role), found) in names.into_iter().zip([Role::Ram1, Role::Ram2]).zip(&planes) {
        if let Some(entry) =
            found.as_ref().and_then(|(bits, codes)| plane(probe, role, *bits, codes))
        {
            section.key(name, entry);
            written.push(name);
        }
    }
    document.sections.push(section);
    Some(written)
}

fn plane(probe: &Panel, role: Role, bits: usize, codes: &Codes) -> Option<String> {
    let command = &probe.controller.command_for(role)?.name;
    Some(format!("{{ command = \"{command}\", bits = {bits}, codes = {} }}", inline(codes)))
}

fn writes(probe: &Panel, planes: &[&str]) -> Vec<Line> {
    let mut lines = Vec::new();
    for (index, plane) in planes.iter().enumerate() {
        if probe.controller.family == Family::Ssd16xx {
            lines.push(Line::run(if index == 0 { "window" } else { "counters" }));
        }
        lines.push(Line::new(format!("write = \"{plane}\"")));
    }
    lines
}

/// What the traced driver happens to have in the old RAM is no guide: it has to hold the old picture.
fn partial_stages(
    mode: &mut Section,
    probe: &Panel,
    layout: &Layout,
    inverts: bool,
    refresh: &[Line],
) {
    let is_ssd = probe.controller.family == Family::Ssd16xx;
    let roles = if is_ssd { [Role::Ram1, Role::Ram2] } else { [Role::Ram2, Role::Ram1] };
    let traced = layout.planes[usize::from(!is_ssd && probe.inks.len() == 2)].as_ref();
    let white = traced.and_then(|(_, codes)| codes.get(&Ink::White)).map_or(1, |code| code & 1)
        ^ u8::from(inverts);
    let codes = Codes::from([(Ink::Black, white ^ 1), (Ink::White, white)]);
    if probe.inks.len() > 2 {
        mode.key("inks", "[\"black\", \"white\"]".into());
    }
    mode.key("windowed", "false # one trace does not show how to send any other window".into());
    let mut names = Vec::new();
    for (name, role) in ["new", "old"].into_iter().zip(roles) {
        if let Some(entry) = plane(probe, role, 1, &codes) {
            mode.key(&format!("planes.{name}"), entry);
            names.push(name);
        }
    }
    let (new, both) = (writes(probe, &names[..names.len().min(1)]), writes(probe, &names));
    // With one RAM to write to, a picture becomes the old one only by being driven.
    mode.list(
        "restore",
        if names.len() == 1 { [&new, refresh, &new].concat() } else { both.clone() },
    );
    mode.list("write", new);
    mode.list("sync", both);
}

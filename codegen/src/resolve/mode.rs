//! Refresh modes: which a panel has, and the steps of each stage.

use std::collections::BTreeMap;

use super::expander::Expander;
use super::layers::{Layer, Stack, latest, latest_text};
use super::names::plain_name;
use super::waveform::Waveforms;
use super::{kept, mode_doc, plane};
use crate::diagnostic::{Diagnostic, Report, Rule, Span};
use crate::limits;
use crate::model::{Ink, Mode, ModeKind, Panel, Step};
use crate::syntax::{At, ModeEntry, Steps};

/// The modes that need no `kind`, in the order that they are listed.
const STANDARD: [(&str, ModeKind); 4] = [
    ("full", ModeKind::Full),
    ("fast", ModeKind::Fast),
    ("partial", ModeKind::Partial),
    ("gray4", ModeKind::Full),
];

/// Gives a panel its modes and the waveforms that they send. False when a step was left out.
pub fn add_modes(panel: &mut Panel, stack: Stack, report: &mut Report) -> bool {
    let waveforms = Waveforms::new(stack.files, panel, report);
    let names = offered(panel, stack.layers, report);
    let mut expander = Expander::new(panel, stack, &waveforms, report);
    let mut modes: Vec<Mode> = Vec::new();
    for name in &names {
        let mode = mode(name, modes.first(), &mut expander);
        modes.extend(mode.map(|mode| with_true_doc(mode, name, panel, stack)));
    }
    let has_every_step = expander.has_every_step;
    if let Some(top) = stack.files.last() {
        expander.check_unused(top);
    }
    panel.waveforms = waveforms.sent_by(&modes, has_every_step, report);
    panel.modes = modes;
    has_every_step
}

/// Resolves a mode again as the file that gave its `doc` knew it, to see whether that still holds.
fn with_true_doc(mut now: Mode, name: &At<String>, panel: &Panel, stack: Stack) -> Mode {
    let gives_doc =
        |layer: &&Layer| layer.modes.get(name.as_str()).is_some_and(|e| e.doc.is_some());
    let Some(file) = stack.layers.iter().rfind(gives_doc).map(|layer| layer.file) else {
        return now;
    };
    // A file may leave some steps to a later one, and then the doc covers that one's too.
    for last in file..stack.files.len() - 1 {
        let (stack, mut ignored) = (stack.up_to(last), Report::default());
        let waveforms = Waveforms::new(stack.files, panel, &mut ignored);
        let mut expander = Expander::new(panel, stack, &waveforms, &mut ignored);
        if let Some(then) = mode(name, None, &mut expander) {
            now.doc = mode_doc::inherited(panel, &then, expander.has_every_step, &now);
        }
        if expander.has_every_step {
            break;
        }
    }
    now
}

/// `full`, and each mode that a panel file names.
fn offered(panel: &Panel, layers: &[Layer], report: &mut Report) -> Vec<At<String>> {
    let full = At { value: "full".to_owned(), span: panel.span };
    let named = layers.iter().filter(|layer| layer.of_panel).flat_map(|layer| layer.modes.keys());
    let by_name: BTreeMap<&str, _> =
        [&full].into_iter().chain(named).map(|name| (name.as_str(), name)).collect();
    let mut names: Vec<At<String>> = by_name.into_values().cloned().collect();
    names.sort_by_key(|name| {
        STANDARD.iter().position(|mode| mode.0 == **name).unwrap_or(STANDARD.len())
    });
    if let Some(name) = names.get(limits::MODES) {
        report.add(Diagnostic::too_many(name.span, limits::MODES, "modes"));
        names.truncate(limits::MODES);
    }
    names
}

fn entries<'a>(name: &str, layers: &[Layer<'a>]) -> Vec<&'a ModeEntry> {
    layers.iter().filter_map(|layer| layer.modes.get(name)).collect()
}

fn mode<'a>(
    name: &At<String>,
    full_mode: Option<&Mode>,
    expander: &mut Expander<'a>,
) -> Option<Mode> {
    let stack @ Stack { layers, .. } = expander.stack;
    let own = entries(name, layers);
    let is_full = **name == "full";
    if let Some(disabled) = latest(&own, |e| &e.enabled).filter(|enabled| !enabled.value) {
        if !is_full {
            return None;
        }
        expander.report.add(Rule::BadValue.at(disabled.span, "every panel has a full refresh"));
    }
    let kind = expander.report.keep(kind(name, &own))?;
    let inks = expander.report.keep(inks(name, kind, &own, expander.panel))?;
    let windowed = kind == ModeKind::Partial && *latest(&own, |e| &e.windowed).unwrap_or(&true);
    expander.enter_mode(&own, inks.clone());

    // Each stage's lists lie on top of its default's, so that `super` reaches those too.
    type Stage = fn(&ModeEntry) -> &Option<Steps>;
    let lists = |entries: &[&'a ModeEntry], stage: Stage| -> Vec<&'a Steps> {
        entries.iter().filter_map(|entry| stage(entry).as_ref()).collect()
    };
    let full = if is_full { Vec::new() } else { entries("full", layers) };
    let over_full = |stage: Stage| [lists(&full, stage), lists(&own, stage)].concat();
    let init = [expander.definitions("init"), lists(&own, |e| &e.init)].concat();
    let sleep = [expander.definitions("sleep"), lists(&own, |e| &e.sleep)].concat();
    let (write, refresh) = (over_full(|e| &e.write), over_full(|e| &e.refresh));
    for (stage, lists) in
        [("init", &init), ("write", &write), ("refresh", &refresh), ("sleep", &sleep)]
    {
        if lists.is_empty() {
            expander.fail(no_stage(name, stage, expander.panel));
        }
    }

    let mut mode = Mode {
        name: name.value.clone(),
        doc: latest_text(&own, |e| &e.doc),
        kind,
        inks,
        windowed,
        init: expander.stage(&init, false),
        setup: expander.stage(&lists(&own, |e| &e.setup), false),
        restore: expander.stage(&lists(&own, |e| &e.restore), false),
        write: expander.stage(&write, windowed),
        refresh: expander.stage(&refresh, windowed),
        sync: expander.stage(&lists(&own, |e| &e.sync), windowed),
        sleep: expander.stage(&sleep, false),
        span: name.span,
    };
    let after_load = expander.stage(&lists(&own, |e| &e.after_load), windowed);
    let (panel, report) = (expander.panel, &mut *expander.report);
    if !after_load.is_empty() {
        // Where the refresh splits depends on its options, which a `set` may give.
        kept::complete(&mut mode, full_mode, panel, stack, &mut Report::default());
        let (before, after) = panel.split_refresh(&mode);
        mode.refresh = [before, after_load, after].concat();
    }
    kept::complete(&mut mode, full_mode, panel, stack, report);
    if expander.has_every_step {
        expander.report.keep(stages_fit_kind(&mode));
    }
    Some(mode)
}

fn kind(name: &At<String>, entries: &[&ModeEntry]) -> Result<ModeKind, Diagnostic> {
    plain_name(name, "")?;
    let stem = name.split('_').next().unwrap_or(name);
    let standard = STANDARD.iter().find(|mode| mode.0 == stem).map(|mode| mode.1);
    match (latest(entries, |e| &e.kind), standard) {
        (Some(given), Some(kind)) if given.0 != kind => {
            let error =
                Rule::BadValue.at(given.span, format!("mode `{name}` is of the kind `{kind}`"));
            Err(error.help("remove `kind`, or rename the mode"))
        }
        (Some(given), _) => Ok(given.0),
        (None, Some(kind)) => Ok(kind),
        (None, None) => {
            let message = format!("`{name}` is not a standard mode, and has no `kind`");
            Err(Rule::UnknownName.at(name.span, message).suggest(name, STANDARD.map(|mode| mode.0)))
        }
    }
}

fn inks(
    name: &str,
    kind: ModeKind,
    entries: &[&ModeEntry],
    panel: &Panel,
) -> Result<Vec<Ink>, Diagnostic> {
    let Some(given) = latest(entries, |e| &e.inks) else {
        let greys = vec![Ink::Black, Ink::White, Ink::Dark, Ink::Light];
        return Ok(if name.starts_with("gray4") { greys } else { panel.inks.clone() });
    };
    let inks = plane::inks(given)?;
    if name == "full" && inks != panel.inks {
        let error = Rule::BadValue.at(given.span, "the full mode has the panel's inks");
        return Err(error.help("remove `inks` here, and set it in `[panel]`"));
    }
    if let Some(ink) = inks.iter().find(|ink| kind != ModeKind::Full && !panel.inks.contains(ink)) {
        let message = format!("a {kind} mode falls back on a full refresh, which has no {ink}");
        return Err(Rule::BadValue.at(given.span, message).help("give it only inks of the panel"));
    }
    Ok(inks)
}

fn no_stage(name: &At<String>, stage: &str, panel: &Panel) -> Diagnostic {
    let (controller, inks) = (&panel.controller.id, panel.inks.len());
    let place = if matches!(stage, "init" | "sleep") {
        "sequences".into()
    } else {
        format!("modes.{name}")
    };
    let message = format!(
        "there are no `{stage}` steps, and `{controller}` has none for a panel of {inks} inks"
    );
    Rule::MissingKey.at(name.span, message).help(format!("add `{stage} = [...]` under `[{place}]`"))
}

fn stages_fit_kind(mode: &Mode) -> Result<(), Diagnostic> {
    let fail =
        |span: Span, message: String, help: &str| Err(Rule::BadValue.at(span, message).help(help));
    let name = &mode.name;
    let partial_only =
        mode.restore.iter().chain(&mode.sync).next().filter(|_| mode.kind != ModeKind::Partial);
    if let Some(step) = partial_only {
        let message = format!("mode `{name}` never runs this step");
        fail(step.span, message, "only a partial mode has `restore` and `sync`")
    } else if mode.windowed && !Step::flatten(&mode.write).into_iter().any(Step::follows_window) {
        let message = format!("the `write` steps of mode `{name}` never tell the chip the window");
        fail(
            mode.span,
            message,
            "send the window with `x_start` and the like, or set `windowed = false`",
        )
    } else {
        Ok(())
    }
}

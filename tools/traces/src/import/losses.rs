//! What a description leaves out of its trace. It is found by running the result, so nothing goes unsaid.

use std::collections::BTreeSet;
use std::sync::Arc;

use inkspec_codegen::literal::hex;
use inkspec_codegen::model::{Command, Panel, Role};
use inkspec_sim::history::History;
use inkspec_sim::{Event, Trace};

use super::replay::loses_a_command;
use crate::own_driver::run_own_driver;
use crate::settings::{is_addressing, writes_pixels};

/// A note lists no more than this.
const MOST_LISTED: usize = 12;

pub fn of(panel: &Panel, trace: &Trace) -> Vec<String> {
    let mut notes = unsent(panel, trace);
    if trace.events().iter().any(|event| matches!(event, Event::Power(_))) {
        notes.push(
            "The trace switches the panel's supply. That is left to the board's power pin.".into(),
        );
    }
    notes.extend(without_data(panel, trace));
    let history = History::of(panel, trace);
    if let Some(first) = history.misuse.iter().find(|misuse| loses_a_command(panel, misuse)) {
        let line = first.line.map(|line| format!(", at line {line}")).unwrap_or_default();
        notes.push(format!(
            "The trace misuses the chip{line}: {}. A refresh or a setting may be missing for that.",
            first.message
        ));
    }
    let differences = crate::compare(panel, trace).unwrap_or_default();
    for (is_note, lead) in [
        (false, "This driver differs from the trace in"),
        (true, "This driver has small differences from the trace in"),
    ] {
        let found = differences.iter().filter(|one| one.is_note == is_note);
        let subjects: BTreeSet<String> =
            found.map(|one| one.subject.name(&panel.controller)).collect();
        if !subjects.is_empty() {
            notes.push(format!(
                "{lead}: {}. `inkspec diff` has the details.",
                listed(&Vec::from_iter(subjects))
            ));
        }
    }
    notes
}

/// A log lacks whatever its demo sends through a function with no print statement.
fn without_data(panel: &Panel, trace: &Trace) -> Option<String> {
    let sent = || trace.events().iter().filter_map(command);
    let is_empty = |command: &&Arc<Command>| {
        let mut lengths = sent().filter(|sent| sent.0 == command.opcode).map(|sent| sent.1.len());
        matches!(command.role, Some(Role::Ram1 | Role::Ram2 | Role::Waveform))
            && lengths.next() == Some(0)
            && lengths.all(|length| length == 0)
    };
    let names: Vec<String> =
        panel.controller.commands.iter().filter(is_empty).map(|it| it.name.clone()).collect();
    (!names.is_empty()).then(|| format!(
        "The trace has no data for {}. If the demo has a function that sends a whole buffer, that needs a print statement too.",
        listed(&names)
    ))
}

/// Notes on the commands of the trace that no mode sends, and on pixel commands that only a mode does.
fn unsent(panel: &Panel, trace: &Trace) -> Vec<String> {
    let runs = panel.modes.iter().filter_map(|mode| run_own_driver(panel, mode, trace).ok());
    let own: Vec<Trace> = runs.map(|sim| sim.trace()).collect();
    let sent: BTreeSet<(u8, &[u8])> =
        own.iter().flat_map(Trace::events).filter_map(command).collect();
    let controller = &panel.controller;
    let (mut seen, mut lists) = (BTreeSet::new(), [const { Vec::new() }; 4]);
    for (opcode, data) in trace.events().iter().filter_map(command) {
        let role = controller.role(opcode);
        let is_read = controller.command(opcode).is_some_and(|it| !it.reply.rows.is_empty());
        // Pixels, corners and replies change from one update to the next.
        let varies = role == Some(Role::PartialRefresh)
            || is_read
            || writes_pixels(role)
            || is_addressing(role) && role != Some(Role::EntryMode);
        let is_sent = if varies {
            sent.iter().any(|own| own.0 == opcode)
        } else {
            sent.contains(&(opcode, data))
        };
        let data = if varies { &[] } else { data };
        if is_sent || role == Some(Role::Status) || !seen.insert((opcode, data)) {
            continue;
        }
        let name = controller.command(opcode).map_or("", |command| &command.name);
        let more = if data.len() > 4 { " ..." } else { "" };
        let bytes = hex(&[&[opcode], &data[..data.len().min(4)]].concat());
        let list = if controller.programs_otp(opcode) {
            0
        } else {
            1 + usize::from(is_addressing(role) || writes_pixels(role))
        };
        lists[list].push(format!("{name} ({bytes}{more})").trim_start().to_owned());
    }
    let traced: BTreeSet<u8> = trace.events().iter().filter_map(command).map(|it| it.0).collect();
    let is_added = |it: &&Arc<Command>| {
        it.role.is_some_and(Role::has_window_before_pixels)
            && !traced.contains(&it.opcode)
            && sent.iter().any(|own| own.0 == it.opcode)
    };
    lists[3].extend(controller.commands.iter().filter(is_added).map(|it| it.name.clone()));
    let leads = [
        "The trace programs OTP. That cannot be undone, so this is left out",
        "Left out, since no mode's refresh depends on it",
        "Left out, since the driver addresses and fills RAM in its own way",
        "Added, so that a partial update sends each RAM only its window",
    ];
    let lists = leads.iter().zip(&lists).filter(|(_, list)| !list.is_empty());
    lists.map(|(lead, list)| format!("{lead}: {}.", listed(list))).collect()
}

fn command(event: &Event) -> Option<(u8, &[u8])> {
    match event {
        Event::Command { opcode, data } => Some((*opcode, data)),
        Event::Read { opcode, .. } => Some((*opcode, &[])),
        _ => None,
    }
}

fn listed(entries: &[String]) -> String {
    match entries.split_at_checked(MOST_LISTED) {
        Some((first, rest @ [_, ..])) => format!("{} and {} more", first.join(", "), rest.len()),
        _ => entries.join(", "),
    }
}

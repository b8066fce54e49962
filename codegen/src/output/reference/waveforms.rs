//! The waveforms that a panel's host sends: their phases, duration and DC balance.

use std::time::Duration;

use minijinja::{Value, context};

use super::drives::{self, Drive};
use super::plot::{self, Lane};
use super::stamp::{self, Files};
use super::words::{facts, hex, text_of, texts};
use crate::model::{Action, Meaning, Mode, Panel, Quantity, Role, Unit};
use crate::text::{counted, joined};
use crate::waveform::{self, Group, Level};

/// A waveform with the settings that it runs under.
#[derive(PartialEq)]
struct Decoded<'a> {
    names: Vec<&'a str>,
    bytes: String,
    lanes: Vec<Lane>,
    /// For each of the driving levels.
    volts: [Option<Meaning<'a>>; 3],
    rate: Option<Quantity>,
}

/// Also adds each one's plot to `files`.
pub fn waveforms(panel: &Panel, folder: &str, files: &mut Files) -> Vec<Value> {
    let describe = |(at, (decoded, modes)): (usize, (Decoded, Vec<&str>))| {
        let frames = decoded.lanes.iter().map(Lane::frames).max().filter(|frames| *frames > 0);
        let plot = frames.map(|frames| {
            let path = format!("{folder}/waveform-{}.svg", at + 1);
            files.insert(path.clone().into(), stamp::text(plot::svg(&decoded.lanes, frames)));
            path
        });
        let named = || panel.waveforms.iter().filter(|one| decoded.names.contains(&&*one.name));
        let is_cited = |id: &String| named().any(|one| one.source.as_ref() == Some(id));
        let sources = panel.all_sources();
        let sources = sources.filter(|source| is_cited(&source.id)).map(|source| &source.title);
        let levels = Level::DRIVING.iter().zip(decoded.volts);
        let levels = levels.filter_map(|(level, volts)| Some(format!("{level} = {}", volts?)));
        let modes = modes.join(", ");
        context! {
            name => match decoded.names.join(" and ") {
                names if names.is_empty() => format!("Waveform {}", at + 1),
                names => format!("Waveform {}: {names}", at + 1),
            },
            doc => joined(named().map(|one| &one.doc), "\n\n").trim(),
            facts => facts([
                ("Modes", if modes.is_empty() { "none refreshes with it".into() } else { modes }),
                ("Duration", text_of(frames.map(|frames| duration(frames, decoded.rate)))),
                ("Levels", joined(levels, ", ")),
                ("Source", joined(sources, "; ")),
            ]),
            plot => text_of(plot),
            rows => Value::from_iter(decoded.lanes.iter().map(|lane| row(lane, decoded.volts))),
            bytes => &decoded.bytes,
        }
    };
    distinct(panel).into_iter().enumerate().map(describe).collect()
}

/// Each waveform with the modes that refresh with it, and then those that are only sent.
fn distinct(panel: &Panel) -> Vec<(Decoded<'_>, Vec<&str>)> {
    let chip = &panel.controller;
    let mut found: Vec<(Decoded, Vec<&str>)> = Vec::new();
    let mut shown = Vec::new();
    for mode in &panel.modes {
        for drive in drives::of_mode(panel, mode) {
            shown.extend(drive.lut().map(|(command, part)| (command.opcode, part.sent().to_vec())));
            let decoded = decode(&drive);
            match found.iter_mut().find(|(earlier, _)| *earlier == decoded) {
                Some((_, modes)) if modes.contains(&&*mode.name) => {}
                Some((_, modes)) => modes.push(&mode.name),
                None => found.push((decoded, vec![&mode.name])),
            }
        }
    }
    for step in panel.modes.iter().flat_map(Mode::all_steps) {
        if let Action::Send(transfer) = &step.action
            && chip.role(transfer.opcode) == Some(Role::Waveform)
            && !shown.contains(&(transfer.opcode, transfer.data.clone()))
        {
            shown.push((transfer.opcode, transfer.data.clone()));
            let mut alone = Drive::new(panel, 0);
            alone.write(transfer.opcode, &transfer.data, transfer.waveform.as_deref());
            found.push((decode(&alone), Vec::new()));
        }
    }
    found
}

fn decode<'a>(drive: &Drive<'a>) -> Decoded<'a> {
    let chip = &drive.panel.controller;
    // A reset value is no answer, since OTP may have replaced it.
    let sent = |field| drive.sent(field).and(drive.meaning(field));
    let mut decoded = Decoded {
        names: Vec::new(),
        bytes: String::new(),
        lanes: Vec::new(),
        volts: Level::DRIVING.map(|level| sent(level.field()?)),
        rate: drives::frame_rate(drive),
    };
    for (command, part) in drive.lut() {
        decoded.names.extend(part.by.filter(|name| !decoded.names.contains(name)));
        let lines = joined(part.sent().chunks(16).map(hex), "\n    ");
        decoded.bytes += &format!("{:02X}  {lines}\n", command.opcode);

        let Some(layout) = command.waveform_layout(drive.is_in_mode2()) else { continue };
        let phases = waveform::decode(layout, part.sent());
        if let Some((_, bytes)) = phases.tail.iter().find(|(name, _)| name == "frame_rate")
            && let ([code], true) = (&bytes[..], part.sent().len() >= layout.length())
            && let Some(table) = chip.tables.iter().find(|table| table.name == "frame_rate")
        {
            decoded.rate = table.quantity((*code).into());
        }
        let lane = |row| Lane { row, zero_repeat: layout.zero_repeat };
        decoded.lanes.extend(phases.rows.into_iter().map(lane));
    }
    decoded
}

fn duration(frames: u64, rate: Option<Quantity>) -> String {
    let rate = rate.filter(|rate| rate.unit == Unit::Hertz && rate.nanos > 0);
    let time = rate.map(|rate| {
        let millis = u128::from(frames) * 1_000_000_000_000 / rate.nanos as u128;
        let time = Duration::from_millis(millis.try_into().unwrap_or(u64::MAX));
        format!(": {} at {rate}", Quantity::from(time))
    });
    counted(frames, "frame") + &text_of(time)
}

fn row(lane: &Lane, volts: [Option<Meaning>; 3]) -> Value {
    context! {
        name => &lane.row.name,
        frames => lane.frames(),
        balance => balance(lane, volts),
        groups => texts(lane.row.running(lane.zero_repeat).map(|group| phases(group, lane))),
    }
}

/// A group as `(vsh1 10, vsl 10) × 2`.
fn phases(group: &Group, lane: &Lane) -> String {
    let repeated = |text: String, runs: u16| match runs {
        1 => text,
        _ => format!("({text}) × {runs}"),
    };
    let phase = |at: usize| match group.levels[at] {
        Level::Vsh2 if lane.is_vcom() => format!("float {}", group.frames[at]),
        level => format!("{level} {}", group.frames[at]),
    };
    let pair = |pair: usize| {
        let phases = texts((2 * pair..2 * pair + 2).filter(|at| group.frames[*at] > 0).map(phase));
        let runs = group.pair_runs[pair];
        (runs > 0 && !phases.is_empty()).then(|| repeated(phases.join(", "), runs))
    };
    repeated(joined((0..2).filter_map(pair), ", "), group.runs)
}

/// The net drive: in volts times frames where the voltages are known, and else in frames.
fn balance(lane: &Lane, volts: [Option<Meaning>; 3]) -> String {
    let [up, down, last] = Level::DRIVING.map(|level| lane.row.frames_at(level, lane.zero_repeat));
    let colour = if lane.is_vcom() { 0 } else { last };
    let parts = [up, down, colour].into_iter().zip(volts).filter(|(frames, _)| *frames > 0);
    let charge = |(frames, volts): (u64, Option<Meaning>)| match volts? {
        Meaning::Quantity(volts) => Some(i128::from(frames) * i128::from(volts.nanos)),
        _ => None,
    };
    match parts.map(charge).sum::<Option<i128>>() {
        Some(0) => "balanced".into(),
        Some(nanos) => format!("{:+} V·frames", nanos as f64 / Quantity::ONE as f64),
        None if colour > 0 => format!("{up} frames at vsh1, {down} at vsl, {colour} at vsh2"),
        None if up == down => "balanced".into(),
        None => {
            let level = if up > down { Level::Vsh1 } else { Level::Vsl };
            format!("{} more at {level}", counted(up.abs_diff(down), "frame"))
        }
    }
}

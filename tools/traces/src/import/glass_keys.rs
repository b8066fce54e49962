//! The keys of `[glass]`: what must be true of the glass, if the traced driver works.

use inkspec_codegen::literal::hex;
use inkspec_codegen::model::{FieldRole, Ink};
use inkspec_sim::history::{ChipState, Origin};
use toml_edit::{Array, Table, Value};

use super::codes::{self, Codes};
use super::document::Document;
use super::replay::Replay;
use super::toml::inline;
use crate::settings::code_in;

pub struct Guess {
    pub keys: Table,
    pub note: String,
}

/// Takes the glass to be wired for the scan that the trace sets.
pub fn scan(replay: &Replay, document: &mut Document) {
    let registers = &replay.chip(replay.layout.refresh).registers;
    let code = |field| code_in(&replay.panel.controller, registers, field).filter(|code| *code > 0);
    let flags = [
        ("reverse_sources", replay.layout.reversed[0]),
        ("reverse_gates", replay.layout.reversed[1]),
        ("interlaced_gates", code(FieldRole::InterlacedGates).is_some()),
        ("swapped_gates", code(FieldRole::SwappedGates).is_some()),
    ];
    let starts = [("first_gate", FieldRole::FirstGate), ("first_source", FieldRole::FirstSource)];
    let flags = flags.into_iter().filter(|flag| flag.1).map(|(key, _)| (key, true.into()));
    let start = |(key, field)| Some((key, (code(field)? as i64).into()));
    let keys: Vec<(&str, Value)> = flags.chain(starts.into_iter().filter_map(start)).collect();
    if !keys.is_empty() {
        document.notes.push(format!(
            "The trace changes the direction, order or start of the scan. `[glass]` declares that with {}.",
            Vec::from_iter(keys.iter().map(|(key, value)| format!("`{key} = {value}`"))).join(", ")
        ));
    }
    document.glass.extend(keys);
}

/// What to try, likeliest first. There is nothing where the controller's own file explains the trace.
pub fn guesses(replay: &Replay) -> Vec<Guess> {
    if !replay.panel.chips.is_empty() {
        return unknown_codes(replay).into_iter().collect();
    }
    let chip = replay.chip(replay.layout.refresh);
    let Some(seen) = &replay.layout.seen else {
        return otp_greys(replay, chip)
            .or_else(|| unknown_codes(replay))
            .or_else(|| white_background(replay, chip))
            .into_iter()
            .collect();
    };
    if replay.shows_what_it_saw() {
        return Vec::new();
    }
    let guess = |keys: Table, what: &str| Guess {
        keys,
        note: format!("`[glass]` says {what}, so that the trace shows picture A."),
    };
    let mut guesses = Vec::from_iter(otp_greys(replay, chip));
    guesses
        .push(guess(Table::from_iter([("otp", Array::new())]), "that OTP has only full refreshes"));
    let bits = chip.rams[0].bits();
    if bits > 1 && seen.values().all(|code| code >> bits == 0) {
        let keys = [("bits", (bits as i64).into()), ("codes", codes::to_toml(seen))];
        guesses.push(guess(Table::from_iter(keys), "which code is which ink"));
    }
    let ddx = replay.panel.controller.field_of_chip(FieldRole::Polarity, 0);
    let most = ddx.map_or(0, |(_, field)| field.max_code());
    let polarities = (0..=most).filter_map(|ddx| polarity(replay, ddx));
    guesses.extend(polarities.map(|keys| guess(keys, "that OTP sets another polarity")));
    guesses
}

fn polarity(replay: &Replay, ddx: u64) -> Option<Table> {
    let (command, field) = replay.panel.controller.field_of_chip(FieldRole::Polarity, 0)?;
    let mut data = command.layout.reset_bytes();
    field.insert(ddx, &mut data);
    let defaults = Value::from_iter([format!("{:02X} {}", command.opcode, hex(&data))]);
    let comment = " # only the polarity is known, from the planes";
    Some(Table::from_iter([("defaults", defaults.decorated(" ", comment))]))
}

/// Four greys with no waveform on the wire to say which code is which.
fn otp_greys(replay: &Replay, chip: &ChipState) -> Option<Guess> {
    if !replay.inks.contains(&Ink::Dark) || chip.host_waveform || chip.rams[0].bits() > 1 {
        return None;
    }
    let (codes, basis) = match &replay.layout.seen {
        Some(seen) => (seen.clone(), "Its codes are those of picture A"),
        None if chip.inks.contains(&Some(Ink::Dark)) => return None,
        None => (
            codes::guessed_greys(&replay.census(replay.layout.refresh)),
            "Its codes are a guess that takes the commonest for white: dark and light may be exchanged",
        ),
    };
    let forced = replay.forced_temperature(replay.layout.refresh);
    let when = forced.map(|(opcode, degrees)| [format!("{opcode:02X} {degrees:02X}")]);
    let when = when.map(|settings| ("when", Value::from_iter(settings)));
    let waveform = inline(when.into_iter().chain([("codes", codes::to_toml(&codes))]));
    Some(Guess {
        keys: Table::from_iter([("otp", Value::from_iter([waveform]))]),
        note: format!("The four-grey waveform is taken to be in OTP. {basis}."),
    })
}

/// Packed pixels whose codes the controller's file has no ink for.
fn unknown_codes(replay: &Replay) -> Option<Guess> {
    let glass = &replay.panel.glass;
    let bits = glass.bits.filter(|bits| *bits > 1)?;
    let mut used: Vec<usize> =
        replay.census(replay.layout.refresh).iter().map(|code| code % (1 << bits)).collect();
    used.sort_unstable();
    used.dedup();
    let known = glass.codes.iter().filter(|(ink, _)| replay.inks.contains(ink));
    let mut codes: Codes = known.map(|(ink, code)| (*ink, usize::from(*code))).collect();
    let unknown: Vec<usize> =
        used.iter().copied().filter(|code| !codes.values().any(|known| known == code)).collect();
    let unused: Vec<Ink> =
        codes.keys().copied().filter(|ink| !used.contains(&codes[ink])).collect();
    let has_ends = bits == 2 && codes == Codes::from([(Ink::Black, 0), (Ink::White, 3)]);
    let note = match (&unknown[..], &unused[..]) {
        ([code], [ink]) if !replay.inks.contains(&Ink::Dark) => {
            codes.insert(*ink, *code);
            format!(
                "The trace never sends the controller's code for {ink}, so code {code}, which it does send, is taken for that."
            )
        }
        _ if has_ends && (!unknown.is_empty() || replay.inks.contains(&Ink::Dark)) => {
            codes.extend([(Ink::Dark, 1), (Ink::Light, 2)]);
            "The codes between black and white are taken for two greys.".into()
        }
        _ => return None,
    };
    Some(Guess { keys: Table::from_iter([("codes", codes::to_toml(&codes))]), note })
}

/// A picture that is mostly colour, under a polarity that the trace leaves to OTP, is likelier white.
fn white_background(replay: &Replay, chip: &ChipState) -> Option<Guess> {
    let (command, field) = replay.panel.controller.field_of_chip(FieldRole::Polarity, 0)?;
    let register =
        chip.registers.get(&command.opcode).filter(|register| register.origin == Origin::Reset)?;
    let commonest = *replay.census(replay.layout.refresh).first()?;
    if chip.rams[0].bits() > 1 || !matches!(chip.inks[commonest], Some(Ink::Red | Ink::Yellow)) {
        return None;
    }
    let ddx = (field.extract(&register.data)? ^ 2) & 2 | commonest as u64 & 1;
    Some(Guess {
        keys: polarity(replay, ddx)?,
        note: "The trace leaves the polarity to OTP. `[glass]` guesses the one that makes most of its picture white.".into(),
    })
}

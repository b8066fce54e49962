//! The keys of `[glass]`: what must be true of the glass, if the traced driver works.

use std::fmt::Write as _;

use inkspec_codegen::literal::hex;
use inkspec_codegen::model::{Ink, Role};
use inkspec_sim::history::{ChipState, Origin};

use super::codes::{self, Codes, inline};
use super::document::Document;
use super::layout::code_in_force;
use super::study::Study;

pub struct Guess {
    pub keys: String,
    pub note: String,
}

/// Takes the glass to be wired for the scan that the trace sets.
pub fn scan(study: &Study, document: &mut Document) {
    let chip = study.chip(study.layout.refresh);
    let code =
        |role, field| code_in_force(&study.probe, chip, role, field).filter(|code| *code > 0);
    let flags = [
        ("reverse_sources", study.layout.reversed[0]),
        ("reverse_gates", study.layout.reversed[1]),
        ("interlaced_gates", code(Role::GateScan, "sm").is_some()),
        ("swapped_gates", code(Role::GateScan, "gd").is_some()),
    ];
    let starts = [
        ("first_gate", code(Role::GateStart, "gate").or(code(Role::StartPosition, "gate"))),
        ("first_source", code(Role::StartPosition, "source")),
    ];
    let flags = flags.into_iter().filter(|flag| flag.1).map(|(key, _)| format!("{key} = true"));
    let starts = starts.into_iter().filter_map(|(key, first)| Some(format!("{key} = {}", first?)));
    let keys: Vec<String> = flags.chain(starts).collect();
    keys.iter().for_each(|key| _ = writeln!(document.glass, "{key}"));
    if !keys.is_empty() {
        document.notes.push(format!(
            "The trace changes the direction, order or start of the scan. `[glass]` declares that with `{}`.",
            keys.join("`, `")
        ));
    }
}

/// What to try, likeliest first. There is nothing where the controller's own file explains the trace.
pub fn guesses(study: &Study) -> Vec<Guess> {
    if !study.probe.chips.is_empty() {
        return unknown_codes(study).into_iter().collect();
    }
    let chip = study.chip(study.layout.refresh);
    let Some(seen) = &study.layout.seen else {
        return otp_greys(study, chip)
            .or_else(|| unknown_codes(study))
            .or_else(|| white_background(study, chip))
            .into_iter()
            .collect();
    };
    if study.shows_what_it_saw() {
        return Vec::new();
    }
    let guess = |keys: String, what: &str| Guess {
        keys,
        note: format!("`[glass]` says {what}, so that the trace shows picture A."),
    };
    let mut guesses = Vec::from_iter(otp_greys(study, chip));
    guesses.push(guess("otp = []\n".into(), "that OTP has only full refreshes"));
    let bits = chip.rams[0].bits();
    if bits > 1 && seen.codes.values().all(|code| code >> bits == 0) {
        guesses.push(guess(
            format!("bits = {bits}\ncodes = {}\n", inline(&seen.codes)),
            "which code is which ink",
        ));
    }
    let most = study
        .probe
        .controller
        .command_for(Role::DataInterval)
        .and_then(|command| command.layout.field("ddx"));
    let polarities =
        (0..=most.map_or(0, |ddx| ddx.max_code())).filter_map(|ddx| polarity(study, ddx));
    guesses.extend(polarities.map(|keys| guess(keys, "that OTP sets another polarity")));
    guesses
}

fn polarity(study: &Study, ddx: u64) -> Option<String> {
    let command = study.probe.controller.command_for(Role::DataInterval)?;
    let mut data = command.layout.reset_bytes();
    command.layout.field("ddx")?.insert(ddx, &mut data);
    Some(format!(
        "defaults = [\"{:02X} {}\"] # only the polarity is known, from the planes\n",
        command.opcode,
        hex(&data)
    ))
}

/// Four greys with no waveform on the wire to say which code is which.
fn otp_greys(study: &Study, chip: &ChipState) -> Option<Guess> {
    if !study.inks.contains(&Ink::Dark) || chip.host_waveform || chip.rams[0].bits() > 1 {
        return None;
    }
    let (codes, basis) = match &study.layout.seen {
        Some(seen) => (seen.codes.clone(), "Its codes are those of picture A"),
        None if chip.inks.contains(&Some(Ink::Dark)) => return None,
        None => (
            codes::guessed_greys(&study.census(study.layout.refresh)),
            "Its codes are a guess that takes the commonest for white: dark and light may be exchanged",
        ),
    };
    let forced = study.forced_temperature(study.layout.refresh);
    let when = forced.map(|(opcode, degrees)| format!("when = [\"{opcode:02X} {degrees:02X}\"], "));
    Some(Guess {
        keys: format!("otp = [{{ {}codes = {} }}]\n", when.unwrap_or_default(), inline(&codes)),
        note: format!("The four-grey waveform is taken to be in OTP. {basis}."),
    })
}

/// Packed pixels whose codes the controller's file has no ink for.
fn unknown_codes(study: &Study) -> Option<Guess> {
    let glass = &study.probe.glass;
    let bits = glass.bits.filter(|bits| *bits > 1)?;
    let mut used: Vec<usize> =
        study.census(study.layout.refresh).iter().map(|code| code % (1 << bits)).collect();
    used.sort_unstable();
    used.dedup();
    let known = glass.codes.iter().filter(|(ink, _)| study.inks.contains(ink));
    let mut codes: Codes = known.map(|(ink, code)| (*ink, usize::from(*code))).collect();
    let unknown: Vec<usize> =
        used.iter().copied().filter(|code| !codes.values().any(|known| known == code)).collect();
    let unused: Vec<Ink> =
        codes.keys().copied().filter(|ink| !used.contains(&codes[ink])).collect();
    let has_ends = bits == 2 && codes == Codes::from([(Ink::Black, 0), (Ink::White, 3)]);
    let note = match (&unknown[..], &unused[..]) {
        ([code], [ink]) if !study.inks.contains(&Ink::Dark) => {
            codes.insert(*ink, *code);
            format!(
                "The trace never sends the controller's code for {ink}, so code {code}, which it does send, is taken for that."
            )
        }
        _ if has_ends && (!unknown.is_empty() || study.inks.contains(&Ink::Dark)) => {
            codes.extend([(Ink::Dark, 1), (Ink::Light, 2)]);
            "The codes between black and white are taken for two greys.".into()
        }
        _ => return None,
    };
    Some(Guess { keys: format!("codes = {}\n", inline(&codes)), note })
}

/// A picture that is mostly colour, under a polarity that the trace leaves to OTP, is likelier white.
fn white_background(study: &Study, chip: &ChipState) -> Option<Guess> {
    let command = study.probe.controller.command_for(Role::DataInterval)?;
    let register =
        chip.registers.get(&command.opcode).filter(|register| register.origin == Origin::Reset)?;
    let commonest = *study.census(study.layout.refresh).first()?;
    if chip.rams[0].bits() > 1 || !matches!(chip.inks[commonest], Some(Ink::Red | Ink::Yellow)) {
        return None;
    }
    let ddx = (command.code("ddx", &register.data)? ^ 2) & 2 | commonest as u64 & 1;
    Some(Guess {
        keys: polarity(study, ddx)?,
        note: "The trace leaves the polarity to OTP. `[glass]` guesses the one that makes most of its picture white.".into(),
    })
}

//! The planes of a mode: the codes that give its inks, under the settings of its refresh.

use std::ops::RangeInclusive;

use inkspec_codegen::model::{Family, Ink, Role};
use toml_edit::Value;

use super::codes::{self, Codes};
use super::replay::Replay;
use super::step::{self, CHIP_NAMES};
use super::toml::inline;
use super::traced_modes::TracedMode;

const RAMS: [Role; 2] = [Role::Ram1, Role::Ram2];
const RAMS_BY_WINDOW: [Role; 2] = [Role::PartialRam1, Role::PartialRam2];

#[derive(Clone, PartialEq, Eq)]
pub struct Plane {
    pub name: String,
    command: String,
    bits: usize,
    codes: Codes,
    /// The index and the columns of its chip, where there are two.
    pub chip: Option<(usize, RangeInclusive<u16>)>,
}

impl Plane {
    pub fn entry(&self) -> (&str, Value) {
        let (command, codes) = (Value::from(&self.command), codes::to_toml(&self.codes));
        let keys = [("command", command), ("bits", (self.bits as i64).into()), ("codes", codes)];
        let columns = self.chip.as_ref().map(|(_, columns)| step::columns(columns));
        (&self.name, inline(keys.into_iter().chain(columns)))
    }
}

/// The planes that draw these inks whatever the glass shows, in the order of the RAMs.
pub fn whole(
    replay: &Replay,
    traced: &TracedMode,
    inks: &[Ink],
    notes: &mut Vec<String>,
) -> Vec<Plane> {
    let chip = replay.chip(traced.index);
    let bits = chip.rams[0].bits();
    let codes = codes_of(replay, traced.index, inks, notes);
    let has_ram = |ram: &usize| {
        (replay.layout.written[*ram] || chip.uses_ram[*ram])
            && replay.panel.controller.command_for(RAMS[*ram]).is_some()
    };
    let rams: Vec<usize> = (0..2).filter(has_ram).collect();
    let names = match (inks.len(), replay.panel.controller.family) {
        _ if bits > 1 && rams == [0] => ["pixels", ""],
        (2, _) if bits > 1 => ["black", "colour"],
        (2, Family::Ssd16xx) => ["new", "old"],
        (2, Family::Uc81xx) => ["old", "new"],
        (3, _) => ["black", "colour"],
        _ => ["first", "second"],
    };
    let of_ram = |ram: usize| {
        let part = |code: usize| if ram == 0 { code % (1 << bits) } else { code >> bits };
        let codes = codes.iter().map(|(ink, code)| (*ink, part(*code))).collect();
        planes(replay, traced, names[ram], ram, chip.rams[ram].bits(), codes)
    };
    rams.into_iter().flat_map(of_ram).collect()
}

/// The planes of the new picture and of the old one, for an update of what has changed.
pub fn new_and_old(replay: &Replay, traced: &TracedMode) -> Vec<Plane> {
    let chip = replay.chip(traced.index);
    let new = usize::from(replay.panel.controller.family == Family::Uc81xx);
    let bit = |white: usize, ink: Ink| white ^ usize::from(ink == Ink::Black);
    let inks = [Ink::Black, Ink::White];
    let works = |[new_white, old_white]: &[usize; 2]| {
        inks.iter().flat_map(|old| inks.map(|new| (*old, new))).all(|(from, to)| {
            let code = bit(*new_white, to) << new | bit(*old_white, from) << (1 - new);
            chip.inks[code].unwrap_or(from) == to
        })
    };
    let white = replay.layout.seen.as_ref().map_or(1, |seen| seen[&Ink::White] >> new & 1);
    let choices = [[white; 2], [white ^ 1; 2], [white, white ^ 1], [white ^ 1, white]];
    let whites = choices.into_iter().find(works).unwrap_or(choices[0]);
    let each = ["new", "old"].into_iter().zip([new, 1 - new]).zip(whites);
    each.flat_map(|((name, ram), white)| {
        planes(replay, traced, name, ram, 1, inks.map(|ink| (ink, bit(white, ink))).into())
    })
    .collect()
}

/// A plane for a RAM, if the chip has it; or one for each of two chips.
fn planes(
    replay: &Replay,
    traced: &TracedMode,
    name: &str,
    ram: usize,
    bits: usize,
    codes: Codes,
) -> Vec<Plane> {
    let has_window = traced.window.with_pixels[ram] && replay.panel.chips.is_empty();
    let role = if has_window { RAMS_BY_WINDOW[ram] } else { RAMS[ram] };
    let Some(command) = replay.panel.controller.command_for(role) else { return Vec::new() };
    let plane = Plane { name: name.into(), command: command.name.clone(), bits, codes, chip: None };
    if replay.panel.chips.is_empty() {
        return vec![plane];
    }
    let halves = replay.panel.chips.iter().enumerate().map(|(index, chip)| Plane {
        name: format!("{name}_{}", CHIP_NAMES[index]),
        chip: Some((index, chip.columns.clone())),
        ..plane.clone()
    });
    halves.collect()
}

/// For each ink, the code that the trace uses among those that give it.
fn codes_of(replay: &Replay, refresh: usize, inks: &[Ink], notes: &mut Vec<String>) -> Codes {
    let chip = replay.chip(refresh);
    let seen = replay.layout.seen.as_ref();
    let census = replay.census(refresh);
    let guessed = if inks.contains(&Ink::Dark) && chip.rams[0].bits() == 1 {
        codes::guessed_greys(&census)
    } else {
        default_codes(replay, refresh)
    };
    // Picture A outranks a simulator that is not sure of the waveform.
    let is_trusted = !replay.history.doubts.is_empty() && refresh == replay.layout.refresh;
    let find = |ink: &Ink| {
        let seen = seen.and_then(|seen| seen.get(ink).copied());
        let known = seen.into_iter().chain(census.iter().copied()).chain(guessed.get(ink).copied());
        let giving =
            known.chain(0..chip.inks.len()).find(|code| chip.inks.get(*code) == Some(&Some(*ink)));
        seen.filter(|_| is_trusted).or(giving).map(|code| (*ink, code))
    };
    let found: Codes = inks.iter().filter_map(find).collect();
    let missing: Vec<String> =
        inks.iter().filter(|ink| !found.contains_key(ink)).map(Ink::to_string).collect();
    if missing.is_empty() {
        return found;
    }
    let (fallback, basis) = match seen {
        Some(codes) => (codes, "those of picture A"),
        None => (&guessed, "a guess"),
    };
    let note = format!(
        "Under the trace's settings the simulator shows no {}, so the codes are {basis}.",
        missing.join(" or ")
    );
    if !notes.contains(&note) {
        notes.push(note);
    }
    inks.iter()
        .enumerate()
        .map(|(index, ink)| (*ink, fallback.get(ink).copied().unwrap_or(index % chip.inks.len())))
        .collect()
}

/// The codes of the controller's own planes.
fn default_codes(replay: &Replay, refresh: usize) -> Codes {
    let planes = replay.panel.modes.first().map(|mode| mode.planes()).unwrap_or_default();
    let code = |ink: &Ink| {
        let [first, second] = RAMS.map(|role| {
            let plane = planes
                .iter()
                .find(|plane| replay.panel.controller.role(plane.opcode) == Some(role))?;
            plane.codes.get(ink).copied()
        });
        Some((*ink, codes::joined(replay.chip(refresh), first, second)?))
    };
    replay.panel.inks.iter().filter_map(code).collect()
}

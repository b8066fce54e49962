//! The planes of a mode: the codes that give its inks, under the settings of its refresh.

use inkspec_codegen::model::{Family, Ink, Role};

use super::codes::{self, Codes, inline};
use super::runs::Run;
use super::study::Study;

const RAMS: [Role; 2] = [Role::Ram1, Role::Ram2];
const RAMS_BY_WINDOW: [Role; 2] = [Role::PartialRam1, Role::PartialRam2];

#[derive(Clone, PartialEq, Eq)]
pub struct Plane {
    pub name: String,
    /// Its table in the description.
    pub entry: String,
    /// Which of two chips it goes to.
    pub select: Option<&'static str>,
}

/// The planes that draw these inks whatever the glass shows, in the order of the RAMs.
pub fn whole(study: &Study, run: &Run, inks: &[Ink], notes: &mut Vec<String>) -> Vec<Plane> {
    let chip = study.chip(run.index);
    let bits = chip.rams[0].bits();
    let codes = codes_of(study, run.index, inks, notes);
    let has_ram = |ram: &usize| {
        (study.layout.written[*ram] || chip.uses_ram[*ram])
            && study.probe.controller.command_for(RAMS[*ram]).is_some()
    };
    let rams: Vec<usize> = (0..2).filter(has_ram).collect();
    let names = match (inks.len(), study.probe.controller.family) {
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
        planes(study, run, names[ram], ram, chip.rams[ram].bits(), &codes)
    };
    rams.into_iter().flat_map(of_ram).collect()
}

/// The planes of the new picture and of the old one, for an update of what has changed.
pub fn new_and_old(study: &Study, run: &Run) -> Vec<Plane> {
    let chip = study.chip(run.index);
    let new = usize::from(study.probe.controller.family == Family::Uc81xx);
    let bit = |white: usize, ink: Ink| white ^ usize::from(ink == Ink::Black);
    let inks = [Ink::Black, Ink::White];
    let works = |[new_white, old_white]: &[usize; 2]| {
        inks.iter().flat_map(|old| inks.map(|new| (*old, new))).all(|(from, to)| {
            let code = bit(*new_white, to) << new | bit(*old_white, from) << (1 - new);
            chip.inks[code].unwrap_or(from) == to
        })
    };
    let traced = study.layout.seen.as_ref().map_or(1, |seen| seen.codes[&Ink::White] >> new & 1);
    let choices = [[traced; 2], [traced ^ 1; 2], [traced, traced ^ 1], [traced ^ 1, traced]];
    let whites = choices.into_iter().find(works).unwrap_or(choices[0]);
    let each = ["new", "old"].into_iter().zip([new, 1 - new]).zip(whites);
    each.flat_map(|((name, ram), white)| {
        planes(study, run, name, ram, 1, &inks.map(|ink| (ink, bit(white, ink))).into())
    })
    .collect()
}

/// A plane for a RAM, if the chip has it; or one for each of two chips.
fn planes(
    study: &Study,
    run: &Run,
    name: &str,
    ram: usize,
    bits: usize,
    codes: &Codes,
) -> Vec<Plane> {
    let has_window = run.window.with_pixels[ram] && study.probe.chips.is_empty();
    let role = if has_window { RAMS_BY_WINDOW[ram] } else { RAMS[ram] };
    let Some(command) = study.probe.controller.command_for(role) else { return Vec::new() };
    let keys = format!("command = \"{}\", bits = {bits}, codes = {}", command.name, inline(codes));
    if study.probe.chips.is_empty() {
        return vec![Plane { name: name.into(), entry: format!("{{ {keys} }}"), select: None }];
    }
    let halves = study.probe.chips.iter().zip(["first", "second"]).map(|(chip, which)| Plane {
        name: format!("{name}_{which}"),
        entry: format!(
            "{{ {keys}, columns = [{}, {}] }}",
            chip.columns.start(),
            chip.columns.end()
        ),
        select: Some(which),
    });
    halves.collect()
}

/// For each ink, the code that the trace uses among those that give it.
fn codes_of(study: &Study, refresh: usize, inks: &[Ink], notes: &mut Vec<String>) -> Codes {
    let chip = study.chip(refresh);
    let seen = study.layout.seen.as_ref().map(|seen| (seen.refresh, &seen.codes));
    let census = study.census(refresh);
    let guessed = if inks.contains(&Ink::Dark) && chip.rams[0].bits() == 1 {
        codes::guessed_greys(&census)
    } else {
        default_codes(study, refresh)
    };
    // Picture A outranks a simulator that is not sure of the waveform.
    let is_trusted = !study.history.doubts.is_empty() && seen.is_some_and(|seen| seen.0 == refresh);
    let find = |ink: &Ink| {
        let seen = seen.and_then(|seen| seen.1.get(ink).copied());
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
        Some((_, codes)) => (codes, "those of picture A"),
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
fn default_codes(study: &Study, refresh: usize) -> Codes {
    let planes = study.probe.modes.first().map(|mode| mode.planes()).unwrap_or_default();
    let code = |ink: &Ink| {
        let [first, second] = RAMS.map(|role| {
            let plane = planes
                .iter()
                .find(|plane| study.probe.controller.role(plane.opcode) == Some(role))?;
            plane.codes.get(ink).copied()
        });
        Some((*ink, codes::joined(study.chip(refresh), first, second)?))
    };
    study.probe.inks.iter().filter_map(code).collect()
}

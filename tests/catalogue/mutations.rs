//! Whenever a slip in a panel's steps makes the simulator show a wrong picture or misuse, the
//! checker has spoken. The slips are each bit of each setting changed, and each step dropped.
//!
//! `cargo test` tries a seeded sample on the small panels, and CI a larger one in every mode of every
//! panel. This tries every slip, and prints the counts:
//!
//! `INKSPEC_SLIPS=all cargo test --test catalogue -- --ignored --nocapture mutations::`

use std::collections::BTreeMap;
use std::env;
use std::sync::Mutex;

use inkspec_codegen::interpret::{Interpreter, pack};
use inkspec_codegen::load::Loader;
use inkspec_codegen::lower;
use inkspec_codegen::model::{Action, Mode, ModeKind, Panel, Step, Transfer};
use inkspec_sim::{Handover, Picture, Simulator};

use crate::{assert_faultless, drives, loader, panels};

#[derive(Clone, Copy, Debug)]
enum Change {
    Drop,
    Flip { byte: usize, bit: u8 },
}

/// A change to the step with this index in [`Mode::all_steps`].
#[derive(Clone, Copy, Debug)]
struct Slip(usize, Change);

fn slips(mode: &Mode) -> Vec<Slip> {
    let mut slips = Vec::new();
    for (index, step) in mode.all_steps().into_iter().enumerate() {
        slips.push(Slip(index, Change::Drop));
        if let Action::Send(sent) = &step.action {
            let bits = (0..sent.data.len()).flat_map(|byte| (0..8).map(move |bit| (byte, bit)));
            slips.extend(bits.map(|(byte, bit)| Slip(index, Change::Flip { byte, bit })));
        }
    }
    slips
}

/// A field that follows the window moves by as much in every window.
fn flip(sent: &mut Transfer, byte: usize, bit: u8) {
    sent.data[byte] ^= 1 << bit;
    let sign = if sent.data[byte] >> bit & 1 == 1 { 1 } else { -1 };
    for field in &mut sent.window_fields {
        if let Some(piece) =
            field.pieces.iter().find(|it| it.byte == byte && it.mask() >> bit & 1 == 1)
        {
            field.term.offset +=
                sign << (bit - piece.byte_bit + piece.field_bit + field.term.shift);
        }
    }
}

/// Makes the slip, and turns each `set` into plain bytes, so that only the slip can be found.
fn apply(steps: &mut Vec<Step>, Slip(index, change): Slip, count: &mut usize) {
    steps.retain_mut(|step| {
        let is_chosen = *count == index;
        *count += 1;
        let mut nested = |steps| apply(steps, Slip(index, change), count);
        match (&mut step.action, change) {
            (Action::Send(sent), Change::Flip { byte, bit }) if is_chosen => flip(sent, byte, bit),
            (Action::EachRow(steps), _) => nested(steps),
            (Action::Alternate(lists), _) => lists.iter_mut().for_each(nested),
            (Action::Read(read), _) => read.cases.iter_mut().for_each(|it| nested(&mut it.steps)),
            _ => {}
        }
        if let Action::Send(sent) = &mut step.action {
            sent.kept.clear();
        }
        !(is_chosen && matches!(change, Change::Drop))
    });
}

/// One mode of a panel, with the full mode that it falls back on.
struct Subject {
    panel: Panel,
    pictures: Vec<(Picture, Vec<u8>)>,
    /// The misuse that the sound description owns up to.
    excused: Vec<String>,
}

impl Subject {
    fn new(panel: &Panel, mode: &Mode) -> Self {
        let mut modes = vec![panel.modes[0].clone(), mode.clone()];
        modes.dedup_by(|a, b| a.name == b.name);
        let panel = Panel { modes, waveforms: Vec::new(), errata: Vec::new(), ..panel.clone() };
        let packed = |picture: Picture| {
            let frame = frame_of(&panel, &picture);
            (picture, frame)
        };
        let pictures = drives::pictures(&panel, mode).into_iter().map(packed).collect();
        let mut subject = Self { panel, pictures, excused: Vec::new() };
        subject.excused = subject.simulate(&subject.panel, None, None).unwrap();
        subject
    }

    fn mode(&self) -> &Mode {
        self.panel.modes.last().unwrap()
    }

    fn mutant(&self, slip: Slip) -> Panel {
        let mut panel = self.panel.clone();
        let Mode { init, setup, restore, write, refresh, sync, sleep, .. } =
            panel.modes.last_mut().unwrap();
        let mut count = 0;
        for steps in [init, setup, restore, write, refresh, sync, sleep] {
            apply(steps, slip, &mut count);
        }
        panel
    }

    /// Every slip, in a seeded order. Every other one is of a step that has a role, while those last:
    /// most bits are a waveform's, and would crowd the others out of a sample.
    fn shuffled_slips(&self) -> Vec<Slip> {
        let (panel, steps) = (&self.panel, self.mode().all_steps());
        let name = panel.id.bytes().chain(self.mode().name.bytes());
        let mut random = fastrand::Rng::with_seed(
            name.fold(12, |seed: u64, byte| seed.rotate_left(5) ^ u64::from(byte)),
        );
        let has_fields = |slip: &Slip| match &steps[slip.0].action {
            Action::Send(sent) => panel
                .controller
                .command(sent.opcode)
                .is_some_and(|it| it.role.is_some() && it.waveform.is_none()),
            _ => true,
        };
        let mut all = slips(self.mode());
        random.shuffle(&mut all);
        let (of_roles, others): (Vec<_>, Vec<_>) = all.into_iter().partition(has_fields);
        let turns = 0..of_roles.len().max(others.len());
        turns.flat_map(|turn| [of_roles.get(turn), others.get(turn)]).flatten().copied().collect()
    }

    /// The misuse, or else what is wrong with a picture.
    fn simulate(
        &self,
        panel: &Panel,
        slip: Option<Slip>,
        handover: Option<Handover>,
    ) -> Result<Vec<String>, String> {
        let sim = Simulator::from_panel(panel);
        handover.into_iter().for_each(|handover| sim.set_handover(handover));
        let steps = self.mode().all_steps();
        for step in &steps {
            let Action::Read(read) = &step.action else { continue };
            let is_slip =
                |step: &&Step| slip.is_some_and(|slip| std::ptr::eq(*step, steps[slip.0]));
            let case =
                read.cases.iter().find(|case| Step::flatten(&case.steps).iter().any(is_slip));
            if let Some(case) = case.or(read.cases.first()) {
                sim.set_reply(read.opcode, &[*case.values.end() as u8]);
            }
        }
        let mut driver =
            Interpreter::new(panel, sim.read_bus(), sim.reset(), sim.busy(), sim.delay());
        let is_same_layout = layout_of(panel) == layout_of(&self.panel);
        for (number, (picture, frame)) in self.pictures.iter().enumerate() {
            let frame = if is_same_layout { frame.clone() } else { frame_of(panel, picture) };
            driver
                .show_frame(panel.modes.last().unwrap(), frame)
                .map_err(|error| error.to_string())?;
            if sim.picture() != *picture {
                return Err(format!("picture {number} is wrong"));
            }
        }
        Ok(sim.finish().into_iter().map(|misuse| misuse.message).collect())
    }

    /// What the simulator has against a mutant.
    fn complaint(&self, mutant: &Panel, slip: Slip) -> Option<String> {
        // What a chip does with its RAMs bears on which steps are needed.
        let is_of_order = self.mode().kind == ModeKind::Partial && matches!(slip.1, Change::Drop);
        let handovers = [None, Some(Handover::Swap), Some(Handover::Copy), Some(Handover::Neither)];
        handovers[..if is_of_order { 4 } else { 1 }].iter().find_map(|handover| {
            match self.simulate(mutant, Some(slip), *handover) {
                Ok(misuse) => misuse.into_iter().find(|text| !self.excused.contains(text)),
                Err(fault) => Some(fault),
            }
        })
    }

    /// Whether the checker spoke, or else how the slip got past it.
    fn judge(&self, slip: Slip) -> Result<bool, String> {
        let mutant = self.mutant(slip);
        if !Loader::recheck(&mutant).is_empty() {
            return Ok(true);
        }
        let Some(complaint) = self.complaint(&mutant, slip) else { return Ok(false) };
        let step = match &self.mode().all_steps()[slip.0].action {
            Action::Send(sent) => format!("command {:02X}", sent.opcode),
            other => format!("{other:.40?}").chars().take(40).collect(),
        };
        Err(format!(
            "{}, mode {}, {slip:?} of {step}: {complaint}",
            self.panel.id,
            self.mode().name
        ))
    }
}

fn layout(panel: &Panel) -> lower::FrameLayout {
    let mode = panel.modes.last().filter(|mode| mode.kind == ModeKind::Full);
    lower::FrameLayout::new(
        panel,
        mode.filter(|it| it.inks != panel.inks).unwrap_or(&panel.modes[0]),
    )
}

/// A frame's layout follows the planes that are written.
fn layout_of(panel: &Panel) -> impl PartialEq + use<> {
    let layout = layout(panel);
    (layout.format.planes, layout.values)
}

fn frame_of(panel: &Panel, picture: &Picture) -> Vec<u8> {
    pack(&layout(panel), |x, y| picture.ink(x, y))
}

/// What became of some slips.
#[derive(Clone, Copy, Default)]
struct Tally {
    reported: usize,
    /// The checker passed them, and so did the simulator.
    harmless: usize,
}

/// A tally for each panel's id and mode's name.
type Tallies = BTreeMap<(String, String), Tally>;

fn total(tallies: &Tallies) -> Tally {
    Tally {
        reported: tallies.values().map(|tally| tally.reported).sum(),
        harmless: tallies.values().map(|tally| tally.harmless).sum(),
    }
}

fn modes(panels: &[Panel]) -> impl Iterator<Item = (&Panel, &Mode)> {
    panels.iter().flat_map(|panel| panel.modes.iter().map(move |mode| (panel, mode)))
}

/// Tries each mode's slips until so many have been simulated. Only a slip that the checker passes
/// goes on to the simulator, and so could be silent.
fn assert_none_is_silent(panels: &[Panel], simulated: usize) -> Tallies {
    let tallies = Mutex::new(Tallies::new());
    assert_faultless(&Vec::from_iter(modes(panels)), |(panel, mode)| {
        let subject = Subject::new(panel, mode);
        assert_eq!(Loader::recheck(&subject.panel), [], "{}", panel.id);
        let (mut tally, mut silent) = (Tally::default(), Vec::new());
        for slip in subject.shuffled_slips() {
            if tally.harmless + silent.len() == simulated {
                break;
            }
            match subject.judge(slip) {
                Ok(true) => tally.reported += 1,
                Ok(false) => tally.harmless += 1,
                Err(fault) => silent.push(fault),
            }
        }
        tallies.lock().unwrap().insert((panel.id.clone(), mode.name.clone()), tally);
        silent
    });
    tallies.into_inner().unwrap()
}

#[test]
fn a_sample_of_slips_has_no_silent_case() {
    let mut panels = panels();
    // The simulator's time goes by the pixel, so the larger glass is left to the next test.
    panels.retain(|panel| u32::from(panel.width) * u32::from(panel.height) <= 128 * 296);
    let tally = total(&assert_none_is_silent(&panels, 4));
    assert!(tally.harmless + tally.reported > 0);
}

/// `INKSPEC_SLIPS` is how many to simulate in each mode, or `all`.
#[test]
#[ignore = "slow"]
fn slips_in_every_mode_of_every_panel_are_reported_or_harmless() {
    let simulated = match env::var("INKSPEC_SLIPS").as_deref() {
        Ok("all") => usize::MAX,
        Ok(count) => count.parse().expect("INKSPEC_SLIPS is a number, or `all`"),
        Err(_) => 24,
    };
    let panels = panels();
    let tallies = assert_none_is_silent(&panels, simulated);
    let Tally { reported, harmless } = total(&tallies);
    let every: usize = modes(&panels).map(|(_, mode)| slips(mode).len()).sum();
    println!(
        "{} of {every} slips, in {} modes of {} panels: {reported} reported, {harmless} harmless, 0 silent",
        reported + harmless,
        tallies.len(),
        panels.len(),
    );

    let mut missed = Vec::new();
    for (panel, mode) in modes(&panels) {
        let key = (panel.id.clone(), mode.name.clone());
        if tallies.get(&key).is_none_or(|tally| tally.harmless == 0) {
            missed.push(key);
        }
    }
    assert!(missed.is_empty(), "no slip was simulated in {missed:?}");
    if env::var_os("INKSPEC_ONLY").is_none() {
        assert_eq!(Vec::from_iter(panels.into_iter().map(|panel| panel.id)), loader().panel_ids());
    }
}

/// No panel of the catalogue has a window that two chips share, or one that comes with its pixels.
#[test]
fn no_slip_is_silent_with_other_kinds_of_window() {
    let panels = ["carried", "cascade"].map(|name| {
        let path = format!("tests/driver/panels/{name}.toml");
        Loader::new().panel(&path, "".as_ref()).value.unwrap()
    });
    let tally = total(&assert_none_is_silent(&panels, usize::MAX));
    assert!(tally.harmless > 0 && tally.reported > 0);
}

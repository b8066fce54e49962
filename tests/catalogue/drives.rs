//! Each mode of each panel shows a random picture exactly, and ends safely.

use inkspec_codegen::diagnostic::Rule;
use inkspec_codegen::interpret::Interpreter;
use inkspec_codegen::model::{Action, Mode, ModeKind, Panel, Role};
use inkspec_sim::{Handover, Ink, MisuseKind, Picture, Simulator};

use crate::{assert_faultless, panels};

fn noise(inks: &[Ink], seed: u32, x: u32, y: u32) -> Ink {
    let mixed = (x.wrapping_mul(0x9E37_79B1)
        ^ y.wrapping_mul(0x85EB_CA6B)
        ^ seed.wrapping_mul(0x27D4_EB2F))
    .wrapping_mul(0xC2B2_AE35);
    inks[(mixed ^ mixed >> 15).wrapping_mul(0x2C1B_3C6D) as usize / 0x100 % inks.len()]
}

/// Noise, and for a partial mode three changes to it, the last of them in the far corner.
pub fn pictures(panel: &Panel, mode: &Mode) -> Vec<Picture> {
    let (width, height) = (u32::from(panel.width), u32::from(panel.height));
    let mut pictures = vec![Picture::from_fn(width, height, |x, y| noise(&mode.inks, 0, x, y))];
    let corners = match mode.kind {
        ModeKind::Partial => vec![(13, 21), (width / 2 - 5, height / 2), (width - 19, height - 11)],
        ModeKind::Full | ModeKind::Fast => vec![(0, 0)],
    };
    for (seed, (left, top)) in (1..).zip(corners) {
        let last = pictures.last().unwrap();
        let is_changed = |x, y| (left..left + 19).contains(&x) && (top..top + 11).contains(&y);
        pictures.push(Picture::from_fn(width, height, |x, y| {
            if is_changed(x, y) { noise(&mode.inks, seed, x, y) } else { last.ink(x, y) }
        }));
    }
    pictures
}

/// What the simulator may complain of, since the description owns up to it.
fn waived_misuse(panel: &Panel) -> Vec<MisuseKind> {
    let waivers = panel.modes.iter().flat_map(Mode::all_steps).flat_map(|step| &step.waivers);
    let kind = |rule: Rule| match rule {
        Rule::DataLength => Some(MisuseKind::WrongLength),
        Rule::UnknownOpcode => Some(MisuseKind::UnknownCommand),
        _ => None,
    };
    waivers.filter_map(|waiver| kind(waiver.rule)).collect()
}

/// Shows the pictures, and gives the simulator back if each came out.
pub fn shown(
    panel: &Panel,
    mode: &Mode,
    pictures: &[Picture],
    handover: Option<Handover>,
) -> Result<Simulator, String> {
    let sim = Simulator::from_panel(panel);
    handover.into_iter().for_each(|handover| sim.set_handover(handover));
    for step in mode.all_steps() {
        if let Action::Read(read) = &step.action
            && let Some(case) = read.cases.first()
        {
            sim.set_reply(read.opcode, &[*case.values.end() as u8]);
        }
    }
    let mut driver = Interpreter::new(panel, sim.read_bus(), sim.reset(), sim.busy(), sim.delay());
    for (number, picture) in pictures.iter().enumerate() {
        driver.show(mode, |x, y| picture.ink(x, y)).map_err(|error| error.to_string())?;
        if sim.picture() != *picture {
            return Err(format!(
                "picture {number} of mode {} comes out wrong; misuse: {:?}",
                mode.name,
                sim.misuse().first()
            ));
        }
    }
    Ok(sim)
}

fn run(
    panel: &Panel,
    mode: &Mode,
    pictures: &[Picture],
    handover: Option<Handover>,
) -> Result<(), String> {
    let sim = shown(panel, mode, pictures, handover)?;
    if sim.supplies_on() {
        return Err("the supplies are left on".into());
    } else if !sim.is_asleep() && panel.controller.command_for(Role::DeepSleep).is_some() {
        return Err("the chip is left awake".into());
    }
    let waived = waived_misuse(panel);
    sim.finish()
        .iter()
        .find(|misuse| !waived.contains(&misuse.kind))
        .map_or(Ok(()), |misuse| Err(misuse.to_string()))
}

#[test]
fn every_mode_shows_a_random_picture_and_ends_asleep() {
    assert_faultless(&panels(), |panel| {
        let mut faults = Vec::new();
        for mode in &panel.modes {
            let pictures = pictures(panel, mode);
            let handovers =
                [None, Some(Handover::Swap), Some(Handover::Copy), Some(Handover::Neither)];
            for handover in &handovers[..if mode.kind == ModeKind::Partial { 4 } else { 1 }] {
                if let Err(fault) = run(panel, mode, &pictures, *handover) {
                    faults.push(format!(
                        "{}, mode {}, handover {handover:?}: {fault}",
                        panel.id, mode.name
                    ));
                    break;
                }
            }
        }
        faults
    });
}

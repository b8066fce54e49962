//! What the command line does with traces: read them in words, compare them, and make panels of them.

mod decode;
mod diff;
mod import;
mod settings;

pub use decode::decode;
pub use diff::{Difference, diff, report};
pub use import::{Imported, Request, import};
use inkspec_codegen::interpret::Interpreter;
use inkspec_codegen::model::{Mode, ModeKind, Panel};

use inkspec_sim::{Error, Event, Ink, Simulator, Trace};

/// The test picture that vendors' drivers are traced with, for a panel of this size and these inks.
pub fn picture_a(width: u32, height: u32, inks: &[Ink]) -> impl Fn(u32, u32) -> Ink + Copy {
    move |x, y| match (x, y) {
        (..16, ..8) => Ink::Black,
        _ if x == 0 || y == 0 || x == width - 1 || y == height - 1 => Ink::Black,
        (_, 24..40) => inks[x as usize / 8 % inks.len()],
        _ if x == y => Ink::Black,
        _ => Ink::White,
    }
}

/// Whether picture B has this pixel black, whatever picture A has there.
pub fn is_in_patch_b(x: u32, y: u32) -> bool {
    (16..48).contains(&x) && (48..64).contains(&y)
}

/// Runs a panel's own driver in one mode, with the chip answering as it did in a trace.
///
/// It ends on picture A, after as many changes as the mode needs to get to all its refreshes.
fn run_own_driver(panel: &Panel, mode: &Mode, answers: &Trace) -> Result<Simulator, Error> {
    let sim = Simulator::from_panel(panel);
    for event in answers.events() {
        if let Event::Read { opcode, reply, .. } = event
            && !reply.is_empty()
        {
            sim.set_reply(*opcode, reply);
        }
    }
    let alternates = mode
        .all_steps()
        .iter()
        .any(|step| matches!(step.action, inkspec_codegen::model::Action::Alternate(_)));
    let updates = 1 + usize::from(mode.kind == ModeKind::Partial) + usize::from(alternates);
    let a = picture_a(panel.width.into(), panel.height.into(), &mode.inks);
    let mut driver = Interpreter::new(panel, sim.read_bus(), sim.reset(), sim.busy(), sim.delay());
    // Counting down leaves picture A on the glass.
    for left in (0..updates).rev() {
        // Every panel has this pixel, however small it is.
        let picture = |x, y| if left % 2 == 1 && (x, y) == (0, 0) { Ink::White } else { a(x, y) };
        let failed = |error| {
            Error::Panel(format!(
                "the driver of `{}` fails in mode `{}`: {error}",
                panel.id, mode.name
            ))
        };
        driver.show(mode, picture).map_err(failed)?;
    }
    Ok(sim)
}

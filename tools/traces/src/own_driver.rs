//! A description's own driver in the simulator, to hold against a trace.

use inkspec_codegen::interpret::Interpreter;
use inkspec_codegen::model::{Mode, ModeKind, Panel};
use inkspec_sim::{Error, Event, Ink, Simulator, Trace};

use crate::pictures::picture_a;

/// Runs a panel's own driver in one mode, with the chip answering as it did in a trace.
///
/// It ends on picture A, after as many changes as the mode needs to get to all its refreshes.
pub fn run_own_driver(panel: &Panel, mode: &Mode, answers: &Trace) -> Result<Simulator, Error> {
    let sim = Simulator::from_panel(panel);
    for event in answers.events() {
        if let Event::Read { opcode, reply, .. } = event
            && !reply.is_empty()
        {
            sim.set_reply(*opcode, reply);
        }
    }
    let updates = 1 + usize::from(mode.kind == ModeKind::Partial) + usize::from(mode.alternates());
    let a = picture_a(panel.width.into(), panel.height.into(), &mode.inks);
    let mut driver = Interpreter::new(panel, sim.read_bus(), sim.reset(), sim.busy(), sim.delay());
    // Counting down leaves picture A on the glass.
    for left in (0..updates).rev() {
        // Every panel has this pixel, however small it is.
        let picture = |x, y| if left % 2 == 1 && (x, y) == (0, 0) { Ink::White } else { a(x, y) };
        let failed = |error| {
            Error::Refused(format!(
                "the driver of `{}` fails in mode `{}`: {error}",
                panel.id, mode.name
            ))
        };
        driver.show(mode, picture).map_err(failed)?;
    }
    Ok(sim)
}

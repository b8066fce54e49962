//! Running the pictures on the simulator, and saying what went wrong there.

use inkspec_codegen::picture::{Flaw, Flaws, compare};
use inkspec_photos::Bitmap;
use inkspec_sim::{MisuseKind, Picture, Simulator};

use super::slides::Slides;
use crate::console;
use crate::failure::{Failure, Result};

/// Shows every picture, and warns of misuse and of the first that comes out wrong.
pub fn simulate(slides: &Slides) -> Result<Simulator> {
    let sim = Simulator::from_panel(slides.panel);
    let mut first_wrong = None;
    let outcome = slides.run(sim.read_bus(), sim.reset(), sim.busy(), sim.delay(), |index| {
        if first_wrong.is_none() {
            let found = flaws(&slides.pictures[..=index], &sim.picture());
            first_wrong = found.map(|flaws| (index, flaws));
        }
        true
    });
    // The checker has judged opcodes and lengths already, and knows which are waived.
    let checked = [MisuseKind::UnknownCommand, MisuseKind::WrongLength];
    for misuse in sim.finish().iter().filter(|misuse| !checked.contains(&misuse.kind)) {
        console::note(format_args!("warning: {misuse}"));
    }
    outcome.map_err(Failure::input)?;

    let doubts = sim.doubts();
    for doubt in &doubts {
        console::note(format_args!("note: {doubt}"));
    }
    if let Some((index, flaws)) = first_wrong {
        let when = match slides.pictures.len() {
            1 => String::new(),
            count => format!("at refresh {} of {count}, ", index + 1),
        };
        console::note(match doubts.is_empty() {
            true => format!("warning: {when}{flaws}"),
            false => format!(
                "note: by its guess, {when}{flaws}; that may be no fault of the description"
            ),
        });
    }
    Ok(sim)
}

/// How the glass differs from the last of the pictures that have been sent.
fn flaws(sent: &[Bitmap], glass: &Picture) -> Option<Flaws> {
    let (drawn, earlier) = sent.split_last()?;
    let (width, height) = (glass.width(), glass.height());
    let flaws = compare(width, height, |x, y| drawn.ink(x, y), |x, y| glass.ink(x, y))?;
    let is_vague = matches!(flaws.0[..], [Flaw::Scrambled | Flaw::Incomplete]);
    let shows_through = |old: &Bitmap| {
        let mut points = (0..height).flat_map(|y| (0..width).map(move |x| (x, y)));
        points.all(|(x, y)| [drawn.ink(x, y), old.ink(x, y)].contains(&glass.ink(x, y)))
    };
    let is_stale = is_vague && earlier.last().is_some_and(shows_through);
    Some(if is_stale { Flaws(vec![Flaw::Stale]) } else { flaws })
}

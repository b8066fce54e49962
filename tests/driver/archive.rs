//! What users stored with a release: a description, its committed driver, a trace and saved state.
//!
//! Nothing in `archived/` is ever changed or made anew. A release that adds a form adds files.

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use inkspec::{Fallback, Outcome, State, TrackedState, checked, units::millivolts};
use inkspec_sim::{Ink, Picture, Simulator, Trace};

use crate::support::{FULL, PARTIAL, refreshes, sent};

pub const DESCRIPTION: &str = "tests/driver/archived/v0_1.toml";
/// After a full refresh of a white frame.
const STATE: [u8; State::SIZE] = [1, 3, 149, 0, 0, 0, 0, 0, 0, 0, 0, 199, 249, 28];
/// After a full refresh of the patched picture.
const TRACKED_STATE: [u8; 18] = *include_bytes!("archived/tracked_state_v1.bin");
const PATCH: Rectangle = Rectangle::new(Point::new(5, 3), Size::new(13, 6));

pub mod committed {
    include!("archived/v0_1.rs");
}
/// The same description's driver, in the form that says what each mode uses of the interpreter.
pub mod committed_with_uses {
    include!("archived/v0_2.rs");
}
inkspec::panel!(mod regenerated = "tests/driver/archived/v0_1.toml");

/// White glass of this width, with a black patch.
pub fn patched_on(width: u32) -> Picture {
    let is_black = |x, y| PATCH.contains(Point::new(x as i32, y as i32));
    Picture::from_fn(width, 16, |x, y| if is_black(x, y) { Ink::Black } else { Ink::White })
}

fn patched() -> Picture {
    patched_on(20)
}

macro_rules! resumes_with_a_partial_update {
    ($test:ident, $panel:ident) => {
        #[test]
        fn $test() {
            let sim = Simulator::new(DESCRIPTION).unwrap();
            sim.set_temperature(25);
            let display =
                || $panel::Display::with_bus(sim.read_bus(), sim.reset(), sim.busy(), sim.delay());
            let mut frame = $panel::Frame::new();
            display().show(&frame).unwrap();
            assert_eq!(refreshes(&sim), [FULL]);

            let mut display = display();
            display.resume(State::from_bytes(STATE));
            frame.fill_solid(&PATCH, $panel::Color::Black).unwrap();
            display.update($panel::modes::PARTIAL.area(&frame, PATCH)).unwrap();
            assert_eq!((sim.picture(), sim.finish()), (patched(), vec![]));
            assert_eq!(refreshes(&sim), [PARTIAL]);

            let vcom = checked!($panel::commands::Vcom { level: millivolts(-2000) });
            display.with_settings(vcom).show(&frame).unwrap();
            assert_eq!(sent(&sim, 0x2C), [[0x50]], "-2 V, by the SSD1680's datasheet");
        }
    };
}

resumes_with_a_partial_update!(the_committed_driver_resumes_from_saved_state, committed);
resumes_with_a_partial_update!(so_does_one_that_links_only_what_it_uses, committed_with_uses);
resumes_with_a_partial_update!(so_does_a_driver_made_now_from_the_description, regenerated);

mod format_2 {
    use inkspec_codegen::load::Loader;

    use super::*;

    const DESCRIPTION: &str = "tests/driver/archived/format_2.toml";
    inkspec::panel!(mod panel = "tests/driver/archived/format_2.toml");

    #[test]
    fn draws_no_finding_and_shows_its_picture() {
        assert_eq!(Loader::new().panel(DESCRIPTION, "".as_ref()).diagnostics, []);
        let sim = Simulator::new(DESCRIPTION).unwrap();
        let mut display =
            panel::Display::new(sim.spi(), sim.dc(), sim.reset(), sim.busy(), sim.delay());
        let mut frame = panel::Frame::new();
        frame.fill_solid(&PATCH, panel::Color::Black).unwrap();
        display.show(&frame).unwrap();
        assert_eq!((sim.picture(), sim.finish()), (patched(), vec![]));
        assert_eq!(sent(&sim, 0x3C), [[0x01], [0x81]], "`set` keeps `lut`");
    }
}

#[test]
fn tracked_state_still_knows_its_picture() {
    macro_rules! check {
        ($($panel:ident),+) => {$(
            let sim = Simulator::new(DESCRIPTION).unwrap();
            let (white, mut shown) = ($panel::Frame::new(), $panel::Frame::new());
            shown.fill_solid(&PATCH, $panel::Color::Black).unwrap();
            let wrong = Outcome::FellBack(Fallback::WrongOldFrame);
            for (old, outcome) in [(&shown, Outcome::Partial), (&white, wrong)] {
                let display =
                    || $panel::Display::with_bus(sim.read_bus(), sim.reset(), sim.busy(), sim.delay());
                display().show(&shown).unwrap();
                let mut display = display().tracked();
                display.resume_tracked(TrackedState::from_bytes(TRACKED_STATE));
                display.update($panel::modes::PARTIAL.changes(old, &white)).unwrap();
                assert_eq!(display.outcome(), Some(outcome));
                assert_eq!(sim.picture(), Picture::from_fn(20, 16, |_, _| Ink::White));
            }
        )+};
    }
    check!(committed, regenerated);
}

#[test]
fn the_trace_replays() {
    let sim = Simulator::new(DESCRIPTION).unwrap();
    sim.replay(&Trace::parse(include_str!("archived/v0_1.trace")).unwrap());
    assert_eq!((sim.picture(), sim.finish()), (patched(), vec![]));
}

//! A driver links only the parts of the interpreter that its programs use.

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use inkspec::Mode;
use inkspec_codegen::interpret::{Interpreter, Scope};
use inkspec_codegen::load::Loader;
use inkspec_runtime::__private::isa::uses;
use inkspec_sim::{Event, Simulator, block_on};

use crate::rough::{Habits, Rough};
use crate::support::sent;
use crate::{branching, cascade, crooked, winstar};

const SIZED: &str = "tests/driver/panels/sized.toml";

inkspec::panel!(mod halves = "gdey0579f51");
inkspec::panel!(mod inverted = "waveshare-2in13d");
inkspec::panel!(mod two_bits = "waveshare-1in54b");
inkspec::panel!(mod sized = "tests/driver/panels/sized.toml");

#[test]
fn a_plain_partial_update_needs_only_window_data_and_stored_rows() {
    assert_eq!(winstar::modes::Full::USES, 0);
    assert_eq!(winstar::modes::Partial::USES, uses::WINDOW_DATA | uses::PIXELS);
}

fn commands(sim: &Simulator) -> Vec<Event> {
    let is_command = |event: &&Event| matches!(event, Event::Command { .. });
    sim.take_trace().events().iter().filter(is_command).cloned().collect()
}

/// Sends noise through a compiled driver, and through the interpreter that has every part.
macro_rules! assert_sends_the_same {
    ($panel:ident, $id:literal, $mode:literal, |$old:ident, $new:ident| $update:expr) => {{
        let mut random = fastrand::Rng::with_seed(1);
        let bytes = [(); 2].map(|()| [0; $panel::FRAME_BYTES].map(|_| random.u8(..)));
        let [$old, $new] = bytes.each_ref().map($panel::Image::from_bytes);
        let sim = Simulator::new($id).unwrap();
        let mut display =
            $panel::Display::new(sim.spi(), sim.dc(), sim.reset(), sim.busy(), sim.delay());
        display.show(&$old).unwrap();
        display.update($update).unwrap();
        let compiled = commands(&sim);

        let panel = Loader::new().panel($id, "".as_ref()).value.unwrap();
        let mode = panel.modes.iter().find(|mode| mode.name == $mode).unwrap();
        let mut whole =
            Interpreter::new(&panel, sim.read_bus(), sim.reset(), sim.busy(), sim.delay());
        whole.update(&panel.modes[0], &bytes[0], Scope::Area(None)).unwrap();
        whole.update(mode, &bytes[1], Scope::Changes(&bytes[0])).unwrap();
        assert!(compiled.len() > 10 && compiled == commands(&sim), $id);
    }};
}

#[test]
fn what_is_left_out_changes_no_byte() {
    assert_sends_the_same!(halves, "gdey0579f51", "full", |old, new| halves::modes::FULL
        .frame(&new));
    assert_sends_the_same!(two_bits, "waveshare-1in54b", "full", |old, new| two_bits::modes::FULL
        .frame(&new));
    assert_sends_the_same!(inverted, "waveshare-2in13d", "partial", |old, new| {
        inverted::modes::PARTIAL.changes(&old, &new)
    });
}

#[test]
fn a_refresh_command_can_carry_the_windows_size_and_still_be_watched_through_a_stall() {
    let (sim, mut frame) = (Simulator::new(SIZED).unwrap(), sized::Frame::new());
    let spi = Rough::new(&sim, Habits { stalls_at_refresh: true, ..Habits::default() }, 0);
    let mut display = sized::AsyncDisplay::new(spi, sim.dc(), sim.reset(), sim.busy(), sim.delay());
    block_on(display.show(&frame)).unwrap();
    let old = frame.clone();
    frame
        .fill_solid(&Rectangle::new(Point::new(8, 5), Size::new(16, 270)), sized::Color::Black)
        .unwrap();
    block_on(display.update(sized::modes::PARTIAL.changes(&old, &frame))).unwrap();
    // The IL91874 takes x, y, width and height in two bytes each.
    assert_eq!(sent(&sim, 0x16), [[0, 8, 0, 5, 0, 16, 1, 14]]);
}

/// A part that is left out wrongly then fails a test.
#[test]
fn some_panel_of_these_tests_needs_each_part() {
    let needed = branching::modes::Full::USES
        | cascade::modes::Partial::USES
        | crooked::modes::Partial::USES
        | halves::modes::Full::USES
        | inverted::modes::Partial::USES
        | sized::modes::Partial::USES
        | two_bits::modes::Full::USES;
    assert_eq!(format!("{needed:b}"), format!("{:b}", 2 * uses::CLAMPED - 1));
}

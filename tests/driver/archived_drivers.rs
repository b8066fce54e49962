//! Drivers that release b227ec2 wrote, for the parts of the interpreter that `archive.rs` leaves out.

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use inkspec::bus::TwoSelects;
use inkspec::{Mode, Outcome};
use inkspec_codegen::load::Loader;
use inkspec_sim::{Ink, Trace};

use crate::archive::{committed_with_uses, patched_on};
use crate::support::{Glass, Sheet};

macro_rules! archived {
    ($name:ident $(, $ink:ident)?) => {
        mod $name {
            include!(concat!("archived/", stringify!($name), ".rs"));
        }

        impl Glass for $name::Color {
            const PANEL: &str = concat!("tests/driver/archived/", stringify!($name), ".toml");
            const INKS: &[(Self, Ink)] =
                &[(Self::Black, Ink::Black), (Self::White, Ink::White), $((Self::$ink, Ink::$ink))?];
        }
    };
}

archived!(clamped_windows);
archived!(converted_pixels, Red);
archived!(two_selects);
archived!(window_sizes);

#[test]
fn between_them_they_use_each_part_that_was_released() {
    let used = committed_with_uses::modes::Partial::USES
        | clamped_windows::modes::Partial::USES
        | converted_pixels::modes::Full::USES
        | two_selects::modes::Full::USES
        | window_sizes::modes::Partial::USES;
    assert_eq!(used, 0b11_1111_1111_1111);
}

#[test]
fn their_descriptions_draw_no_finding() {
    for path in [
        clamped_windows::Color::PANEL,
        converted_pixels::Color::PANEL,
        two_selects::Color::PANEL,
        window_sizes::Color::PANEL,
    ] {
        assert_eq!(Loader::new().panel(path, "".as_ref()).diagnostics, [], "{path}");
    }
}

#[test]
fn windows_land_on_either_side_of_the_middle_and_across_it() {
    macro_rules! check {
        ($($panel:ident),+) => {$(
            let (sim, mut sheet) = ($panel::Color::simulator(), Sheet::new($panel::Frame::new()));
            let mut display =
                $panel::Display::new(sim.spi(), sim.dc(), sim.reset(), sim.busy(), sim.delay())
                    .tracked();
            display.show(&sheet.frame).unwrap();
            for left in [2, 21, 41] {
                let old = sheet.frame.clone();
                let area = Rectangle::new(Point::new(left, 3), Size::new(13, 6));
                sheet.scribble(area, 2, &mut fastrand::Rng::with_seed(1));
                display.update($panel::modes::PARTIAL.changes(&old, &sheet.frame)).unwrap();
                assert_eq!(display.outcome(), Some(Outcome::Partial));
                sheet.assert_on(&sim);
            }
        )+};
    }
    check!(clamped_windows, window_sizes);
}

#[test]
fn each_chip_select_gets_its_half() {
    use two_selects::{Color, Display, Frame};
    let (sim, mut sheet) = (Color::simulator(), Sheet::new(Frame::new()));
    let [first, second] = sim.chip_selects();
    let bus = TwoSelects::new(sim.spi_bus(), first, second, sim.dc());
    sheet.scribble_all(1);
    Display::with_bus(bus, sim.reset(), sim.busy(), sim.delay()).show(&sheet.frame).unwrap();
    sheet.assert_on(&sim);
}

#[test]
fn a_trace_with_two_chip_selects_replays() {
    let sim = two_selects::Color::simulator();
    sim.replay(&Trace::parse(include_str!("archived/two_selects.trace")).unwrap());
    assert_eq!((sim.picture(), sim.finish()), (patched_on(48), vec![]));
}

#[test]
fn pixels_are_converted_for_the_wire() {
    use converted_pixels::{Color, Display, Frame};
    let (sim, mut sheet) = (Color::simulator(), Sheet::new(Frame::new()));
    let mut display = Display::new(sim.spi(), sim.dc(), sim.reset(), sim.busy(), sim.delay());
    sheet.scribble_all(1);
    display.show(&sheet.frame).unwrap();
    sheet.assert_on(&sim);
}

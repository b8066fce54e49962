//! One function for any panel, written with public names alone.

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use inkspec::bus::{Assumed, Bus, FourWire};
use inkspec::{
    AsyncSpiDisplay, AsyncSpiError, Display, Frame, Mode, Palette, Panel, PartialMode, SpiError,
    StorageMut,
};
use inkspec_sim::{Delay, Ink, Input, Output, Picture, Simulator, Spi, block_on};

use crate::archive::{self, committed};
use crate::support::{FULL, Glass, PARTIAL, refreshes};
use crate::{c38, seengreat, winstar};

const MARK: Rectangle = Rectangle::new(Point::new(2, 3), Size::new(9, 5));

fn mark<C: Palette>(frame: &mut Frame<C, impl StorageMut>) {
    let Ok(()) = frame.fill_solid(&MARK, BinaryColor::On.into());
}

#[track_caller]
fn assert_marked<P: Panel>(sim: &Simulator) {
    let is_black = |x, y| MARK.contains(Point::new(x as i32, y as i32));
    let ink = |x, y| if is_black(x, y) { Ink::Black } else { Ink::White };
    assert_eq!((sim.picture(), sim.finish()), (Picture::from_fn(P::WIDTH, P::HEIGHT, ink), vec![]));
}

/// The archived description reads the temperature.
fn display<P: Panel>(
    sim: &Simulator,
) -> Display<P, impl Bus<Error: std::fmt::Debug>, Output, Input, Delay> {
    let bus = Assumed::new(FourWire::new(sim.spi(), sim.dc()), 25);
    Display::with_bus(bus, sim.reset(), sim.busy(), sim.delay())
}

#[test]
fn one_function_draws_on_and_shows_any_panel() {
    fn check<P: Panel>(description: &str, mut frame: Frame<P::Color, impl StorageMut>) {
        let sim = Simulator::new(description).unwrap();
        mark(&mut frame);
        display::<P>(&sim).show(&frame).unwrap();
        assert_marked::<P>(&sim);

        let sim = Simulator::new(description).unwrap();
        #[expect(clippy::redundant_closure, reason = "`mark` alone would fix the page's lifetime")]
        display::<P>(&sim).update(P::FULL.paged(&mut [0; 256], |page| mark(page))).unwrap();
        assert_marked::<P>(&sim);
    }
    check::<winstar::Panel>(winstar::Color::PANEL, winstar::Frame::new());
    let mut buffer = [0; c38::FRAME_BYTES];
    check::<c38::Panel>(c38::Color::PANEL, c38::BorrowedFrame::in_buffer(&mut buffer));
    check::<committed::Panel>(archive::DESCRIPTION, committed::Frame::new());
}

#[test]
fn one_function_does_a_partial_refresh_on_any_panel_that_has_one() {
    fn check<P: Panel, const N: usize>(
        description: &str,
        mode: PartialMode<impl Mode<Panel = P, Color = P::Color>>,
        mut frame: Frame<P::Color, [u8; N]>,
    ) -> Vec<u8> {
        let sim = Simulator::new(description).unwrap();
        let mut display = display::<P>(&sim);
        display.show(&frame).unwrap();
        let old = frame.clone();
        mark(&mut frame);
        display.update(mode.changes(&old, &frame)).unwrap();
        assert_marked::<P>(&sim);
        refreshes(&sim)
    }
    let ran = check(winstar::Color::PANEL, winstar::modes::PARTIAL, winstar::Frame::new());
    assert_eq!(ran, [FULL, PARTIAL]);
    let ran = check(archive::DESCRIPTION, committed::modes::PARTIAL, committed::Frame::new());
    assert_eq!(ran, [FULL, PARTIAL]);
    check(seengreat::Color::PANEL, seengreat::modes::PARTIAL, seengreat::Frame::new());
}

#[test]
fn the_aliases_name_what_new_makes_and_its_errors() {
    let sim = winstar::Color::simulator();
    let mut frame = winstar::Frame::new();
    mark(&mut frame);
    let mut display: winstar::SpiDisplay<Spi, Output, Output, Input, Delay> =
        winstar::Display::new(sim.spi(), sim.dc(), sim.reset(), sim.busy(), sim.delay());
    let shown: Result<(), SpiError<Spi, Output, Output, Input>> = display.show(&frame);
    assert_eq!(shown, Ok(()));

    let mut display: AsyncSpiDisplay<winstar::Panel, Spi, Output, Output, Input, Delay> =
        winstar::AsyncSpiDisplay::new(sim.spi(), sim.dc(), sim.reset(), sim.busy(), sim.delay());
    let shown: Result<(), AsyncSpiError<Spi, Output, Output, Input>> =
        block_on(display.show(&frame));
    assert_eq!(shown, Ok(()));
    assert_marked::<winstar::Panel>(&sim);
}

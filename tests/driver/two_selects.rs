//! Panels whose two controllers have a chip select each.

use std::cell::RefCell;
use std::rc::Rc;

use embedded_hal::digital::{ErrorType, OutputPin};
use inkspec::Error;
use inkspec::bus::TwoSelects;
use inkspec_sim::{BareSpi, Event, Output, PartError, Simulator, Trace, block_on};

use crate::halves::{AsyncDisplay, Color, Display, Frame};
use crate::support::{Glass, Sheet, sent};

/// A chip select that keeps each change of its level.
struct Watched(Output, Levels);
type Levels = Rc<RefCell<Vec<bool>>>;

impl ErrorType for Watched {
    type Error = PartError;
}

impl OutputPin for Watched {
    fn set_low(&mut self) -> Result<(), PartError> {
        self.0.set_low().map(|()| self.1.borrow_mut().push(false))
    }

    fn set_high(&mut self) -> Result<(), PartError> {
        self.0.set_high().map(|()| self.1.borrow_mut().push(true))
    }
}

fn bus(sim: &Simulator) -> (TwoSelects<BareSpi, Watched, Watched, Output>, [Levels; 2]) {
    let levels = [Levels::default(), Levels::default()];
    let [first, second] = sim.chip_selects();
    let (first, second) = (Watched(first, levels[0].clone()), Watched(second, levels[1].clone()));
    (TwoSelects::new(sim.spi_bus(), first, second, sim.dc()), levels)
}

fn scribbled() -> Sheet<Color, 96> {
    let mut sheet = Sheet::new(Frame::new());
    sheet.scribble_all(1);
    sheet
}

#[test]
fn each_chip_gets_its_half_and_the_trace_says_which() {
    let (sim, sheet) = (Color::simulator(), scribbled());
    let mut display = Display::with_bus(bus(&sim).0, sim.reset(), sim.busy(), sim.delay());
    display.show(&sheet.frame).unwrap();
    sheet.assert_on(&sim);
    let text = sim.trace().to_string();
    assert_eq!(sent(&sim, 0x13).iter().map(Vec::len).collect::<Vec<_>>(), [48, 48]);

    let selects: Vec<&str> = text.lines().filter(|line| line.starts_with("cs")).collect();
    assert_eq!(selects, ["cs 1", "cs 2", "cs 1 2"]);
    let replayed = Color::simulator();
    replayed.replay(&Trace::parse(text).unwrap());
    sheet.assert_on(&replayed);
}

#[test]
fn the_async_driver_does_the_same() {
    let (sim, sheet) = (Color::simulator(), scribbled());
    let mut display = AsyncDisplay::with_bus(bus(&sim).0, sim.reset(), sim.busy(), sim.delay());
    block_on(display.show(&sheet.frame)).unwrap();
    sheet.assert_on(&sim);
}

/// Waveshare's 13.3 inch HAT has no D/C, and takes the first byte after each fall as a command.
#[test]
fn chip_select_falls_once_for_each_command() {
    let sim = Color::simulator();
    let (bus, levels) = bus(&sim);
    Display::with_bus(bus, sim.reset(), sim.busy(), sim.delay()).show(&Frame::new()).unwrap();
    let trace = sim.trace();
    let commands = trace.events().iter().filter(|event| matches!(event, Event::Command { .. }));
    // Each chip is spared the other's two planes.
    let own = commands.count() - 2;
    for levels in levels {
        let mut levels = levels.take();
        levels.dedup();
        assert_eq!(levels.iter().filter(|is_high| !**is_high).count(), own);
    }
}

#[test]
fn a_failure_anywhere_leaves_both_chip_selects_high_and_the_supplies_off() {
    for operations in 0.. {
        let sim = Color::simulator();
        let (bus, levels) = bus(&sim);
        sim.fail_after(operations);
        let result =
            Display::with_bus(bus, sim.reset(), sim.busy(), sim.delay()).show(&Frame::new());
        assert!(levels.iter().all(|levels| levels.borrow().last() != Some(&false)), "{operations}");
        assert!(!sim.supplies_on());
        if result.is_ok() {
            return assert!(operations > 50);
        }
    }
}

#[test]
fn a_bus_with_one_chip_select_is_refused_before_any_byte() {
    let sim = Color::simulator();
    let mut display = Display::new(sim.spi(), sim.dc(), sim.reset(), sim.busy(), sim.delay());
    assert_eq!(display.show(&Frame::new()), Err(Error::OneChipSelect));
    assert_eq!(sim.totals().bytes, 0);
}

#[test]
fn select_is_refused_where_it_cannot_work() {
    let text = include_str!("panels/halves.toml");
    for (from, to, words) in [
        ("chip_selects = 2", "", "needs a panel with two chip selects"),
        ("chip_selects = 2", "chip_selects = 3", "is 1 or 2"),
        ("\"first\"", "\"left\"", "`first`, `second` or `both`"),
        ("[[chips]]\ncolumns", "#", "need two `[[chips]]`"),
    ] {
        let error = Simulator::from_toml(&text.replace(from, to)).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}

//! The steps that choose at run time.

use inkspec::Error;
use inkspec::bus::{Assumed, FourWire};
use inkspec_sim::block_on;

use crate::branching::{AsyncDisplay, Display};
use crate::support::{bench, sent};

#[test]
fn a_reading_picks_a_setting() {
    let (sim, _, sheet) = bench!(branching);
    let mut display = Display::with_bus(sim.read_bus(), sim.reset(), sim.busy(), sim.delay());
    let mut asynch = AsyncDisplay::with_bus(sim.read_bus(), sim.reset(), sim.busy(), sim.delay());
    for (celsius, border) in [(-20_i8, 0), (-1, 0), (9, 0), (10, 1), (40, 1)] {
        sim.set_reply(0x1B, &[celsius as u8, 0]);
        display.show(&sheet.frame).unwrap();
        assert_eq!(sent(&sim, 0x3C).last(), Some(&vec![border]), "{celsius}");
        block_on(asynch.show(&sheet.frame)).unwrap();
        assert_eq!(sent(&sim, 0x3C).last(), Some(&vec![border]), "{celsius}");
        sheet.assert_on(&sim);
    }
    sim.set_reply(0x1B, &[41, 0]);
    assert_eq!(display.show(&sheet.frame), Err(Error::UnexpectedReading(41)));
}

#[test]
fn on_a_write_only_bus_the_caller_supplies_the_reading() {
    let (sim, mut display, sheet) = bench!(branching);
    assert_eq!(display.show(&sheet.frame), Err(Error::NoReading));

    let bus = Assumed::new(FourWire::new(sim.spi(), sim.dc()), 25);
    let mut display = Display::with_bus(bus, sim.reset(), sim.busy(), sim.delay());
    display.show(&sheet.frame).unwrap();
    assert_eq!(sent(&sim, 0x3C).last(), Some(&vec![1]));
    display.bus_mut().set_reading(5);
    display.show(&sheet.frame).unwrap();
    assert_eq!(sent(&sim, 0x3C).last(), Some(&vec![0]));
}

#[test]
fn alternate_changes_at_each_refresh_even_across_saved_state() {
    let (sim, _, sheet) = bench!(branching);
    let mut state = inkspec::State::default();
    for expected in [1, 0, 1, 0] {
        let mut display = Display::with_bus(sim.read_bus(), sim.reset(), sim.busy(), sim.delay());
        sim.set_reply(0x1B, &[25, 0]);
        display.resume(state);
        display.show(&sheet.frame).unwrap();
        state = display.state();
        assert_eq!(sent(&sim, 0x0F).len(), expected);
    }
}

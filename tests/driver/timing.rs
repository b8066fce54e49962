//! Delays that round up, tasks that stall, and timers that cannot count to zero.

use std::time::Duration;

use embedded_hal::digital::PinState;
use inkspec::lines::{NoPin, PowerEnable, ResetPulse};
use inkspec::{Error, TimeoutCause};
use inkspec_sim::{Simulator, block_on};

use crate::archive::{DESCRIPTION, committed};
use crate::rough::{Habits, Rough, TICK};
use crate::support::{Glass, Sheet, for_each};
use crate::{branching, c38, winstar};

/// Runs something on an exact delay, and holds it to 1.5 times as long on those of an RTOS.
fn assert_keeps_time(least: Duration, run: impl Fn(Habits) -> Simulator) {
    let exact = run(Habits::default()).totals().elapsed;
    assert!(exact >= least, "{exact:?}");
    for excess in [Duration::ZERO, TICK] {
        let coarse = run(Habits { tick: Some(TICK), excess, ..Habits::default() }).totals().elapsed;
        assert!(coarse <= exact * 3 / 2, "{coarse:?} for {exact:?}");
    }
}

#[test]
fn a_pause_in_place_of_busy_keeps_its_length_on_a_coarse_delay() {
    assert_keeps_time(Duration::from_secs(10), |habits| {
        let sim = c38::Color::simulator();
        let delay = Rough::new(&sim, habits, 0);
        let mut display = c38::Display::new(sim.spi(), sim.dc(), sim.reset(), NoPin, delay);
        display.show(&c38::Frame::new()).unwrap();
        sim
    });
}

#[test]
fn so_does_a_deadline_even_in_a_committed_driver() {
    // BUSY is stuck at idle for the deadline of a refresh, or at busy for the short one of a reset.
    for (level, least) in [(PinState::Low, 10), (PinState::High, 1)] {
        assert_keeps_time(Duration::from_secs(least), |habits| {
            let sim = Simulator::new(DESCRIPTION).unwrap();
            sim.hold_busy(Some(level));
            let delay = Rough::new(&sim, habits, 0);
            let mut display =
                committed::Display::with_bus(sim.read_bus(), sim.reset(), sim.busy(), delay);
            assert!(matches!(display.show(&committed::Frame::new()), Err(Error::Timeout(_))));
            sim
        });
    }
}

#[test]
fn async_sees_a_refresh_that_a_stall_outlasts_and_blocking_says_that_it_cannot() {
    for_each!(panel in [winstar, wide] {
        let sim = panel::Color::simulator();
        let spi = Rough::new(&sim, Habits { stalls_at_refresh: true, ..Habits::default() }, 0);
        let mut sheet = Sheet::new(panel::Frame::new());
        let mut display = panel::AsyncDisplay::new(spi.clone(), sim.dc(), sim.reset(), sim.busy(), sim.delay());
        for seed in 0..2 {
            let old = sheet.frame.clone();
            sheet.touch(seed);
            block_on(display.update(panel::modes::PARTIAL.changes(&old, &sheet.frame))).unwrap();
            sheet.assert_on(&sim);
        }

        sheet.touch(2);
        let mut display = panel::Display::new(spi, sim.dc(), sim.reset(), sim.busy(), sim.delay());
        let Err(Error::Timeout(timeout)) = display.show(&sheet.frame) else { panic!("no time-out") };
        assert!(timeout.may_have_missed_refresh() && timeout.to_string().contains("stalled"));
        assert_eq!((sim.picture(), sim.supplies_on()), (sheet.picture(), false));
    });
}

#[test]
fn async_knows_a_dead_line_from_a_stall() {
    let sim = winstar::Color::simulator();
    sim.hold_busy(Some(PinState::Low));
    let mut display =
        winstar::AsyncDisplay::new(sim.spi(), sim.dc(), sim.reset(), sim.busy(), sim.delay());
    let Err(Error::Timeout(timeout)) = block_on(display.show(&winstar::Frame::new())) else {
        panic!("no time-out")
    };
    assert_eq!(
        (timeout.cause(), timeout.may_have_missed_refresh()),
        (TimeoutCause::NeverMoved, false)
    );
}

/// [`Rough`] fails on a delay of zero.
#[test]
fn no_delay_is_zero() {
    let sim = branching::Color::simulator();
    sim.set_reply(0x1B, &[25, 0]);
    let delay = || Rough::new(&sim, Habits::default(), 0);
    let lines = || PowerEnable::new(ResetPulse::new(sim.reset(), 0), sim.power(), 0).cut_after(0);
    let frame = branching::Frame::new();
    branching::Display::with_bus(sim.read_bus(), lines(), sim.busy(), delay())
        .show(&frame)
        .unwrap();
    let mut display =
        branching::AsyncDisplay::with_bus(sim.read_bus(), lines(), sim.busy(), delay());
    block_on(display.show(&frame)).unwrap();
    assert_eq!(sim.totals().refreshes, 2);
}

//! After any fault the supplies are off, and the next call is right.

use std::pin::pin;
use std::task::{Context, Waker};
use std::time::Duration;

use embedded_hal::digital::PinState;
use inkspec::bus::BusError;
use inkspec::lines::NoPin;
use inkspec::{Error, TimeoutCause, TimeoutStep};
use inkspec_sim::{Line, MisuseKind, Simulator, block_on};

use crate::support::{Glass, Sheet, bench, for_each};
use crate::{c38, winstar};

/// A delay in which the panel's time passes faster than asked, so that a wait takes a few looks at
/// BUSY and not thousands. That makes it practical to fail each operation in turn.
struct Hurried(Simulator);

impl embedded_hal::delay::DelayNs for Hurried {
    fn delay_ns(&mut self, ns: u32) {
        self.0.advance(Duration::from_nanos(ns.into()) * 150);
    }
}

fn line_of<R, B>(
    error: Error<BusError<inkspec_sim::PartError, inkspec_sim::PartError>, R, B>,
) -> Option<Line> {
    match error {
        Error::Bus(BusError::Spi(error) | BusError::Pin(error)) => Some(error.line()),
        Error::Reset(_) => Some(Line::Reset),
        Error::Busy(_) => Some(Line::Busy),
        _ => None,
    }
}

/// Fails each operation of a call in turn, each time on a display that has just done `show`.
macro_rules! fail_each_operation {
    ($panel:ident, $reset:expr, |$display:ident, $frame:ident, $area:ident| $call:expr) => {{
        let sim = $panel::Color::simulator();
        let mut $display = $panel::Display::new(
            sim.spi(),
            sim.dc(),
            ($reset)(&sim),
            sim.busy(),
            Hurried(sim.clone()),
        );
        let mut sheet = Sheet::new($panel::Frame::new());
        $display.show(&sheet.frame).unwrap();
        let mut operation = 0;
        loop {
            let $area = sheet.touch(operation);
            let $frame = &sheet.frame;
            sim.fail_after(operation);
            let result = $call;
            let Err(error) = result else { break };
            assert_eq!(line_of(error), sim.failed(), "operation {operation}");
            assert!(!sim.supplies_on(), "operation {operation}");
            $display.show(&sheet.frame).unwrap();
            assert!(sim.picture() == sheet.picture(), "operation {operation}");
            sim.take_trace();
            operation += 1;
        }
        assert!(
            operation > 30 && sim.failed().is_none(),
            "a fault at operation {operation} was swallowed"
        );
    }};
}

#[test]
fn every_failed_operation_of_a_full_refresh_is_reported_and_recovered_from() {
    for_each!(panel in [winstar, seengreat, epa, c38, wide] {
        fail_each_operation!(panel, Simulator::reset, |display, frame, _area| display.show(frame));
    });
}

#[test]
fn the_same_goes_for_partial_updates_bursts_and_polling() {
    for_each!(panel in [winstar, epa] {
        use panel::modes::PARTIAL;
        fail_each_operation!(panel, Simulator::reset, |display, frame, area| display.update(PARTIAL.area(frame, area)));
        fail_each_operation!(panel, Simulator::reset, |display, frame, area| display.start(PARTIAL.area(frame, area)).and_then(|r| r.finish()));
        fail_each_operation!(panel, Simulator::reset, |display, frame, area| {
            let mut burst = display.burst(PARTIAL);
            burst.update(PARTIAL.area(frame, area)).and_then(|()| burst.finish())
        });
    });
}

#[test]
fn with_no_reset_line_the_sleep_sequence_gets_the_supplies_off() {
    for_each!(panel in [winstar, c38] {
        fail_each_operation!(panel, |_| NoPin, |display, frame, _area| display.show(frame));
    });
}

#[test]
fn a_partial_update_after_a_fault_does_not_trust_ram() {
    let (sim, mut display, mut sheet) = bench!(winstar);
    for operation in 0.. {
        display.show(&sheet.frame).unwrap();
        let area = sheet.touch(operation);
        sim.fail_after(operation);
        if display.update(winstar::modes::PARTIAL.area(&sheet.frame, area)).is_ok() {
            assert!(sim.failed().is_none() && operation > 90, "{operation}");
            break;
        }
        let area = sheet.touch(operation + 100);
        display.update(winstar::modes::PARTIAL.area(&sheet.frame, area)).unwrap();
        assert_eq!(sim.picture(), sheet.picture());
    }
}

#[test]
fn busy_stuck_at_either_level_times_out_and_blames_the_wiring() {
    for_each!(panel in [winstar, c38] {
        let idle = PinState::from(panel::Color::PANEL == "gdew0213c38");
        for (level, is_async) in [(idle, false), (!idle, false), (idle, true), (!idle, true)] {
            let sim = panel::Color::simulator();
            let mut display = panel::Display::new(sim.spi(), sim.dc(), sim.reset(), sim.busy(), sim.delay());
            let mut asynch = panel::AsyncDisplay::new(sim.spi(), sim.dc(), sim.reset(), sim.busy(), sim.delay());
            let mut sheet = Sheet::new(panel::Frame::new());
            sheet.scribble_all(1);
            let mut show = || if is_async { block_on(asynch.show(&sheet.frame)) } else { display.show(&sheet.frame) };

            sim.hold_busy(Some(level));
            let Err(Error::Timeout(timeout)) = show() else { panic!("no time-out") };
            assert_eq!(timeout.cause(), TimeoutCause::NeverMoved);
            assert_eq!(timeout.step() == TimeoutStep::Refresh, level == idle);
            assert!(timeout.to_string().contains("wiring") && !sim.supplies_on());
            // A refresh that could not be seen was still left to finish.
            assert!(sim.misuse().iter().all(|misuse| misuse.kind != MisuseKind::InterruptedRefresh));

            sim.hold_busy(None);
            show().unwrap();
            assert_eq!(sim.picture(), sheet.picture());
        }
    });
}

#[test]
fn a_polled_refresh_has_a_deadline_too() {
    let (sim, mut display, sheet) = bench!(c38);
    let mut refresh = display.start(c38::modes::FULL.frame(&sheet.frame)).unwrap();
    sim.hold_busy(Some(PinState::Low));
    let error = (0..1_000).find_map(|_| refresh.poll(Duration::from_secs(1)).err());
    let Some(Error::Timeout(timeout)) = error else { panic!("{error:?}") };
    assert_eq!((timeout.step(), timeout.cause()), (TimeoutStep::Refresh, TimeoutCause::StayedBusy));
    assert!(!sim.supplies_on());
}

/// Polls a future so many times and drops it. False if it finished first.
pub fn drop_after(polls: usize, future: impl Future) -> bool {
    let mut future = pin!(future);
    (0..polls).all(|_| future.as_mut().poll(&mut Context::from_waker(Waker::noop())).is_pending())
}

#[test]
fn a_future_dropped_at_each_await_leaves_the_supplies_off() {
    for_each!(panel in [winstar, epa, wide] {
        use panel::modes::PARTIAL;
        let sim = panel::Color::simulator();
        let mut display = panel::AsyncDisplay::new(sim.spi(), sim.dc(), sim.reset(), sim.busy(), sim.delay());
        let mut sheet = Sheet::new(panel::Frame::new());
        for in_burst in [false, true] {
            let mut polls = 0;
            loop {
                let area = sheet.touch(polls as u64);
                let work = async {
                    if !in_burst {
                        return display.show(&sheet.frame).await;
                    }
                    let mut burst = display.burst(PARTIAL);
                    burst.update(PARTIAL.area(&sheet.frame, area)).await?;
                    burst.finish().await
                };
                if !drop_after(polls, work) {
                    break;
                }
                assert!(!sim.supplies_on(), "after {polls} polls");
                block_on(display.update(PARTIAL.area(&sheet.frame, area))).unwrap();
                assert!(sim.picture() == sheet.picture(), "after {polls} polls");
                sim.take_trace();
                polls += 1;
            }
            assert!(polls > 20, "{polls}");
        }
    });
}

#[test]
fn every_failed_async_operation_is_reported_and_recovered_from() {
    let (sim, mut display, mut sheet) = bench!(c38, AsyncDisplay);
    for operation in 0.. {
        sheet.touch(operation);
        sim.fail_after(operation);
        let Err(error) = block_on(display.show(&sheet.frame)) else {
            return assert!(operation > 30 && sim.failed().is_none());
        };
        assert_eq!((line_of(error), sim.supplies_on()), (sim.failed(), false));
        block_on(display.show(&sheet.frame)).unwrap();
        assert_eq!(sim.picture(), sheet.picture());
    }
}

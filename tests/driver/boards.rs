//! Other buses, and boards that lack a line or have one more.

use std::cell::RefCell;
use std::convert::Infallible;
use std::time::Duration;

use embedded_hal::digital::{self, OutputPin};
use embedded_hal::spi::{self, SpiBus};
use inkspec::bus::{Bus, Capped, FourWire, HalfDuplex, Kind, ThreeWire, ViaRam};
use inkspec::lines::{NoPin, PowerEnable, ResetPulse};
use inkspec_sim::{Event, block_on};

use crate::support::{FULL, Glass, PARTIAL, Sheet, bench, for_each, refreshes};
use crate::{microtips, winstar};

#[test]
fn three_wire_spi_shows_the_same_picture() {
    for_each!(panel in [winstar, c38] {
        let sim = panel::Color::simulator();
        let mut sheet = Sheet::new(panel::Frame::new());
        sheet.scribble_all(1);
        panel::Display::with_bus(ThreeWire::new(sim.spi_3wire()), sim.reset(), sim.busy(), sim.delay()).show(&sheet.frame).unwrap();
        sheet.assert_on(&sim);
        sheet.scribble_all(2);
        let mut display = panel::AsyncDisplay::with_bus(ThreeWire::new(sim.spi_3wire()), sim.reset(), sim.busy(), sim.delay());
        block_on(display.show(&sheet.frame)).unwrap();
        sheet.assert_on(&sim);
    });
}

#[test]
fn transfers_keep_under_a_cap() {
    let sim = microtips::Color::simulator();
    let bus = Capped::new(FourWire::new(sim.spi(), sim.dc()), 4096);
    let mut sheet = Sheet::new(microtips::Frame::new());
    sheet.scribble_all(1);
    microtips::Display::with_bus(bus, sim.reset(), sim.busy(), sim.delay())
        .show(&sheet.frame)
        .unwrap();
    sheet.assert_on(&sim);
    assert_eq!(sim.totals().largest_transfer, 4096);
}

/// One D/C line that goes to two panels.
struct SharedLine([inkspec_sim::Output; 2]);

impl digital::ErrorType for SharedLine {
    type Error = <inkspec_sim::Output as digital::ErrorType>::Error;
}

impl OutputPin for SharedLine {
    fn set_low(&mut self) -> Result<(), Self::Error> {
        self.0.iter_mut().try_for_each(OutputPin::set_low)
    }

    fn set_high(&mut self) -> Result<(), Self::Error> {
        self.0.iter_mut().try_for_each(OutputPin::set_high)
    }
}

#[test]
fn another_panel_may_use_the_bus_and_its_dc_line_during_a_refresh() {
    let ((one, _, mut first), (other, _, mut second)) = (bench!(winstar), bench!(microtips));
    let dc = || SharedLine([one.dc(), other.dc()]);
    first.scribble_all(1);
    second.scribble_all(2);
    let mut display = winstar::Display::new(one.spi(), dc(), one.reset(), one.busy(), one.delay());
    let refresh = display.start(winstar::modes::FULL.frame(&first.frame)).unwrap();
    microtips::Display::new(other.spi(), dc(), other.reset(), other.busy(), other.delay())
        .show(&second.frame)
        .unwrap();
    refresh.finish().unwrap();
    first.assert_on(&one);
    second.assert_on(&other);
}

/// A bus whose DMA reaches nothing but the stack.
struct StackOnly<B>(B);

impl<B: Bus> Bus for StackOnly<B> {
    type Error = B::Error;

    fn write(&mut self, kind: Kind, bytes: &[u8]) -> Result<(), B::Error> {
        let here = 0_u8;
        assert!(
            (&raw const here).addr().abs_diff(bytes.as_ptr().addr()) < 1 << 20,
            "not on the stack"
        );
        self.0.write(kind, bytes)
    }
}

#[test]
fn via_ram_hands_the_hal_nothing_from_flash() {
    static WHITE: [u8; winstar::FRAME_BYTES] = [0xFF; winstar::FRAME_BYTES];
    let (sim, display, sheet) = bench!(winstar);
    let (bus, reset, busy, delay) = display.release();
    let mut display = winstar::Display::with_bus(ViaRam::new(StackOnly(bus)), reset, busy, delay);
    display.show(&winstar::Image::from_bytes(&WHITE)).unwrap();
    sheet.assert_on(&sim);
}

#[test]
fn a_board_may_lack_busy_or_reset_or_both() {
    for_each!(panel in [winstar, seengreat, epa, wide] {
        macro_rules! run {
            ($sim:ident, $reset:expr, $busy:expr, $sleeps:literal) => {{
                let $sim = panel::Color::simulator();
                let mut display = panel::Display::new($sim.spi(), $sim.dc(), $reset, $busy, $sim.delay());
                let mut sheet = Sheet::new(panel::Frame::new());
                for seed in 0..8 {
                    let old = sheet.frame.clone();
                    sheet.touch(seed);
                    display.update(panel::modes::PARTIAL.changes(&old, &sheet.frame)).unwrap();
                    assert_eq!($sim.picture(), sheet.picture());
                    assert_eq!(($sim.finish(), $sim.supplies_on(), $sim.is_asleep()), (vec![], false, $sleeps));
                }
            }};
        }
        run!(sim, sim.reset(), NoPin, true);
        run!(sim, NoPin, sim.busy(), false);
        run!(sim, NoPin, NoPin, false);
    });
}

#[test]
fn an_async_board_may_lack_busy() {
    let (sim, _, mut sheet) = bench!(winstar);
    sheet.scribble_all(1);
    block_on(
        winstar::AsyncDisplay::new(sim.spi(), sim.dc(), sim.reset(), NoPin, sim.delay())
            .show(&sheet.frame),
    )
    .unwrap();
    sheet.assert_on(&sim);
}

#[test]
fn a_power_enable_pin_cuts_the_power_and_so_ram_is_not_trusted() {
    let (sim, _, mut sheet) = bench!(winstar);
    let lines = PowerEnable::new(sim.reset(), sim.power(), 10_000);
    let mut display = winstar::Display::new(sim.spi(), sim.dc(), lines, sim.busy(), sim.delay());
    display.show(&sheet.frame).unwrap();
    assert_eq!(
        sim.trace().events().iter().rfind(|event| matches!(event, Event::Power(_))),
        Some(&Event::Power(false))
    );

    let area = sheet.touch(1);
    display.update(winstar::modes::PARTIAL.area(&sheet.frame, area)).unwrap();
    let old = sheet.frame.clone();
    sheet.touch(2);
    display.update(winstar::modes::PARTIAL.changes(&old, &sheet.frame)).unwrap();
    assert_eq!(refreshes(&sim), [FULL, FULL, PARTIAL]);
    assert_eq!((sim.picture(), sim.finish()), (sheet.picture(), vec![]));
}

#[test]
fn the_board_can_set_the_reset_pulse() {
    let (sim, _, sheet) = bench!(winstar);
    let reset = ResetPulse::new(sim.reset(), 1_234);
    winstar::Display::new(sim.spi(), sim.dc(), reset, sim.busy(), sim.delay())
        .show(&sheet.frame)
        .unwrap();
    let pulse =
        [Event::Reset(false), Event::Delay(Duration::from_micros(1_234)), Event::Reset(true)];
    assert!(sim.trace().events().windows(3).any(|events| events == pulse));
}

/// One wire of a logic analyser.
struct Probe<'a>(&'static str, &'a RefCell<Vec<String>>);

impl Probe<'_> {
    fn log(&self, what: impl std::fmt::Display) -> Result<(), Infallible> {
        self.1.borrow_mut().push(format!("{} {what}", self.0));
        Ok(())
    }
}

impl digital::ErrorType for Probe<'_> {
    type Error = Infallible;
}

impl OutputPin for Probe<'_> {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.log("low")
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.log("high")
    }
}

impl spi::ErrorType for Probe<'_> {
    type Error = Infallible;
}

impl SpiBus for Probe<'_> {
    fn read(&mut self, words: &mut [u8]) -> Result<(), Infallible> {
        words.fill(0x21);
        self.log("in")
    }

    fn write(&mut self, words: &[u8]) -> Result<(), Infallible> {
        self.log(format!("{words:02X?}"))
    }

    fn transfer(&mut self, _: &mut [u8], _: &[u8]) -> Result<(), Infallible> {
        panic!("one data pin cannot go both ways at once")
    }

    fn transfer_in_place(&mut self, _: &mut [u8]) -> Result<(), Infallible> {
        panic!("one data pin cannot go both ways at once")
    }

    fn flush(&mut self) -> Result<(), Infallible> {
        self.log("flush")
    }
}

#[test]
fn a_read_holds_chip_select_low_while_dc_rises() {
    let log = RefCell::new(Vec::new());
    let mut bus = HalfDuplex::new(Probe("spi", &log), Probe("cs", &log), Probe("dc", &log));
    let mut reply = [0];
    assert_eq!(bus.begin_read(0x2F), Ok(true));
    bus.finish_read(&mut reply).unwrap();
    // The read procedure of the EPA128296A101A datasheet, section 6.4.2.
    let expected = [
        "cs high",
        "dc low",
        "cs low",
        "spi [2F]",
        "spi flush",
        "dc high",
        "spi in",
        "spi flush",
        "cs high",
    ];
    assert_eq!((log.take(), reply), (expected.map(String::from).to_vec(), [0x21]));
}

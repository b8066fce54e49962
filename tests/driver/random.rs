//! Any order of operations leaves the right picture, whatever the chip does with its two RAMs.

use std::time::Duration;

use embedded_graphics::prelude::*;
use inkspec::State;
use inkspec_sim::Handover;

use crate::support::{Glass, Sheet};

/// A seeded run of so many operations under each handover. `$quick` is the panel's fastest whole mode.
macro_rules! random_run {
    ($panel:ident, $quick:ident, $operations:literal) => {
        #[test]
        fn $panel() {
            use crate::$panel::modes::{self, PARTIAL};
            use crate::$panel::{Color, Display, Frame};

            for (seed, handover) in (0..).zip([Handover::Swap, Handover::Copy, Handover::Neither]) {
                let sim = Color::simulator();
                sim.set_handover(handover);
                sim.set_busy_lag(Duration::from_micros(200));
                let new_display =
                    || Display::new(sim.spi(), sim.dc(), sim.reset(), sim.busy(), sim.delay());
                let (mut display, mut sheet) = (new_display(), Sheet::new(Frame::new()));
                let mut random = fastrand::Rng::with_seed(seed);
                for number in 0..$operations {
                    let old = sheet.frame.clone();
                    let area = sheet.random_area(&mut random);
                    let inks = if random.u8(..8) == 0 { Color::INKS.len() } else { 2 };
                    sheet.scribble(area, inks, &mut random);
                    let operation = random.u8(..16);
                    match operation {
                        0 => display.show(&sheet.frame).unwrap(),
                        1 => display.update(modes::$quick.frame(&sheet.frame)).unwrap(),
                        2..=5 => display.update(PARTIAL.changes(&old, &sheet.frame)).unwrap(),
                        6 => display
                            .start(PARTIAL.area(&sheet.frame, area))
                            .unwrap()
                            .finish()
                            .unwrap(),
                        7 | 8 => {
                            let mut burst = display.burst(PARTIAL);
                            burst.update(PARTIAL.changes(&old, &sheet.frame)).unwrap();
                            assert_eq!(sim.picture(), sheet.picture());
                            let area = sheet.random_area(&mut random);
                            sheet.scribble(area, 2, &mut random);
                            burst.update(PARTIAL.area(&sheet.frame, area)).unwrap();
                        }
                        9 => {
                            let saved = display.state().to_bytes();
                            display = new_display();
                            display.resume(State::from_bytes(saved));
                            display.set_partials_between_full(random.u16(..30));
                            display.update(PARTIAL.area(&sheet.frame, area)).unwrap();
                        }
                        10 => {
                            sheet.frame.clear(Color::White).unwrap();
                            sheet
                                .frame
                                .bounding_box()
                                .points()
                                .for_each(|point| sheet.expect(point, inkspec_sim::Ink::White));
                            display.update(PARTIAL.changes(&old, &sheet.frame)).unwrap();
                        }
                        _ => display.update(PARTIAL.area(&sheet.frame, area)).unwrap(),
                    }
                    assert!(
                        sim.picture() == sheet.picture(),
                        "operation {number} ({operation}) under {handover:?}"
                    );
                    assert!(sim.is_asleep() && !sim.supplies_on());
                    sim.take_trace();
                }
                assert_eq!(sim.finish(), []);
            }
        }
    };
}

// 10,200 operations in all.
random_run!(winstar, FAST, 1_000);
random_run!(seengreat, FAST, 500);
random_run!(epa, FULL, 400);
random_run!(wide, FULL, 1_000);
random_run!(crooked, FULL, 500);

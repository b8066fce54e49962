//! On any mix of a real HAL's habits, no pixel is wrong without an error, and the supplies end off.

use std::time::Duration;

use inkspec::Error;
use inkspec::bus::{Capped, FourWire};
use inkspec::lines::PowerEnable;
use inkspec_sim::{Simulator, block_on};

use crate::rough::{Habits, Rough, TICK};
use crate::support::{Glass, Sheet};

const SEEDS: u64 = 60;
const UPDATES: usize = 8;

fn random_habits(random: &mut fastrand::Rng) -> Habits {
    let tick = random.choice([None, Some(TICK / 10), Some(TICK)]).unwrap();
    Habits {
        tick,
        excess: tick.filter(|_| random.bool()).unwrap_or_default(),
        longest_transfer: random.choice([None, Some(4), Some(32), Some(255)]).unwrap(),
        stalls_at_refresh: random.u8(..8) == 0,
        stalls_once_in: random.choice([None, Some(3), Some(40)]).unwrap(),
    }
}

/// How many updates ended in each way, to show that a run reaches them all.
#[derive(Debug, Default)]
struct Endings {
    shown: u32,
    missed: u32,
    too_long: u32,
}

/// Runs random updates on a display. `$settle` takes the result out of a call.
macro_rules! run_updates {
    ($panel:ident, $display:expr, $settle:expr, $random:ident, $judge:ident) => {{
        use crate::$panel::modes::PARTIAL;
        let (mut display, mut sheet) = ($display, Sheet::new(crate::$panel::Frame::new()));
        for _ in 0..UPDATES {
            let (old, area) = (sheet.frame.clone(), sheet.random_area(&mut $random));
            sheet.scribble(area, 2, &mut $random);
            let result = match $random.u8(..4) {
                0 => $settle(display.show(&sheet.frame)),
                1 => $settle(display.update(PARTIAL.area(&sheet.frame, area))),
                2 => $settle(display.update(PARTIAL.changes(&old, &sheet.frame))),
                _ => {
                    let mut burst = display.burst(PARTIAL);
                    let first = $settle(burst.update(PARTIAL.changes(&old, &sheet.frame)));
                    let area = sheet.touch($random.u64(..99));
                    let second = $settle(burst.update(PARTIAL.area(&sheet.frame, area)));
                    $settle(burst.finish()).and(second).and(first)
                }
            };
            let missed = result.map_err(|error| match error {
                Error::Timeout(timeout) if timeout.may_have_missed_refresh() => true,
                Error::Bus(_) => false,
                other => panic!("{other}"),
            });
            $judge(missed, sheet.picture());
        }
    }};
}

macro_rules! rough_run {
    ($panel:ident, $reset:expr) => {
        #[test]
        fn $panel() {
            use crate::$panel::{AsyncDisplay, Color, Display};
            let mut endings = Endings::default();
            for seed in 0..SEEDS {
                let mut random = fastrand::Rng::with_seed(seed);
                let (sim, habits) = (Color::simulator(), random_habits(&mut random));
                let (is_async, is_capped) = (random.bool(), random.u8(..4) > 0);
                sim.set_busy_lag(Duration::from_micros(random.u64(..=400)));
                let cap = habits.longest_transfer.filter(|_| is_capped).unwrap_or(usize::MAX);
                let parts = Rough::new(&sim, habits.clone(), seed);
                let (bus, reset) =
                    (Capped::new(FourWire::new(parts.clone(), sim.dc()), cap), $reset(&sim));

                let mut judge = |result: Result<(), bool>, picture| {
                    let (count, is_excused) = match result {
                        Ok(()) => (&mut endings.shown, sim.picture() == picture),
                        Err(true) => {
                            let stalls =
                                habits.stalls_at_refresh || habits.stalls_once_in.is_some();
                            (&mut endings.missed, stalls && !is_async)
                        }
                        Err(false) => (&mut endings.too_long, !is_capped),
                    };
                    assert!(
                        is_excused && !sim.supplies_on(),
                        "seed {seed}: {result:?} on {habits:?}"
                    );
                    *count += 1;
                    sim.take_trace();
                };
                if is_async {
                    run_updates!(
                        $panel,
                        AsyncDisplay::with_bus(bus, reset, sim.busy(), parts),
                        block_on,
                        random,
                        judge
                    );
                } else {
                    run_updates!(
                        $panel,
                        Display::with_bus(bus, reset, sim.busy(), parts),
                        std::convert::identity,
                        random,
                        judge
                    );
                }
            }
            assert!(
                endings.shown > 200 && endings.missed > 5 && endings.too_long > 5,
                "{endings:?}"
            );
        }
    };
}

rough_run!(crooked, Simulator::reset);
rough_run!(wide, |sim: &Simulator| PowerEnable::new(sim.reset(), sim.power(), 10_000)
    .cut_after(2_000_000));

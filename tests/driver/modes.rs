//! Fast, partial and grey refreshes, and when the driver does a full one instead.

use std::time::Duration;

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use inkspec::State;
use inkspec_sim::{Handover, Ink, block_on};

use crate::support::{FAST, FULL, Glass, PARTIAL, Sheet, bench, for_each, refreshes, sent};
use crate::{c38, epa, seengreat, wide, winstar};

#[test]
fn the_sixth_quick_refresh_is_a_full_one_unless_the_caller_says_otherwise() {
    let (sim, mut display, mut sheet) = bench!(winstar);
    display.show(&sheet.frame).unwrap();
    for seed in 0..8 {
        let area = sheet.touch(seed);
        match seed % 2 {
            0 => display.update(winstar::modes::PARTIAL.area(&sheet.frame, area)).unwrap(),
            _ => display.update(winstar::modes::FAST.frame(&sheet.frame)).unwrap(),
        }
        sheet.assert_on(&sim);
    }
    assert_eq!(refreshes(&sim), [FULL, PARTIAL, FAST, PARTIAL, FAST, PARTIAL, FULL, PARTIAL, FAST]);

    display.set_partials_between_full(1);
    for seed in 0..3 {
        let area = sheet.touch(seed);
        display.update(winstar::modes::PARTIAL.area(&sheet.frame, area)).unwrap();
    }
    assert_eq!(refreshes(&sim), [FULL, PARTIAL, FULL]);
}

#[test]
fn a_partial_update_of_unknown_glass_is_a_full_one() {
    let (sim, mut display, mut sheet) = bench!(winstar);
    let old = sheet.frame.clone();
    sheet.touch(1);
    display.update(winstar::modes::PARTIAL.changes(&old, &sheet.frame)).unwrap();
    assert_eq!(refreshes(&sim), [FULL]);
    sheet.assert_on(&sim);
}

#[test]
fn no_change_sends_nothing() {
    let (sim, mut display, sheet) = bench!(winstar);
    display.show(&sheet.frame).unwrap();
    let before = sim.totals().operations;
    display.update(winstar::modes::PARTIAL.changes(&sheet.frame, &sheet.frame)).unwrap();
    display
        .update(
            winstar::modes::PARTIAL
                .area(&sheet.frame, Rectangle::new(Point::new(-9, 0), Size::new(9, 9))),
        )
        .unwrap();
    assert_eq!(sim.totals().operations, before);
}

#[test]
fn a_32_by_16_update_takes_under_450_bytes() {
    let (sim, mut display, mut sheet) = bench!(winstar);
    display.show(&sheet.frame).unwrap();
    let (before, area) =
        (sim.totals().bytes, Rectangle::new(Point::new(16, 48), Size::new(32, 16)));
    sheet.scribble(area, 2, &mut fastrand::Rng::with_seed(1));
    display.update(winstar::modes::PARTIAL.area(&sheet.frame, area)).unwrap();
    sheet.assert_on(&sim);
    assert!(sim.totals().bytes - before < 450, "{}", sim.totals().bytes - before);
}

#[test]
fn a_window_past_x_255_is_sent_in_two_bytes() {
    let (sim, mut display, mut sheet) = bench!(wide);
    sheet.scribble_all(1);
    display.show(&sheet.frame).unwrap();
    let old = sheet.frame.clone();
    sheet.scribble(
        Rectangle::new(Point::new(253, 3), Size::new(20, 5)),
        2,
        &mut fastrand::Rng::with_seed(2),
    );
    display.update(wide::modes::PARTIAL.changes(&old, &sheet.frame)).unwrap();
    assert_eq!(sent(&sim, 0x90)[0][..8], [0x00, 0xF8, 0x01, 0x17, 0, 3, 0, 7]);
    sheet.assert_on(&sim);
}

#[test]
fn glass_that_loses_its_ram_needs_the_old_frame_or_a_burst() {
    let partial_luts =
        |sim: &inkspec_sim::Simulator| sent(sim, 0x32).iter().filter(|lut| lut[7] == 0x20).count();
    let (sim, mut display, mut sheet) = bench!(epa);
    display.show(&sheet.frame).unwrap();
    let area = sheet.touch(1);
    display.update(epa::modes::PARTIAL.area(&sheet.frame, area)).unwrap();
    assert_eq!(partial_luts(&sim), 0);

    let old = sheet.frame.clone();
    sheet.touch(2);
    display.update(epa::modes::PARTIAL.changes(&old, &sheet.frame)).unwrap();
    assert_eq!(partial_luts(&sim), 1);
    sheet.assert_on(&sim);

    let mut burst = display.burst(epa::modes::PARTIAL);
    for seed in 3..7 {
        let area = sheet.touch(seed);
        burst.update(epa::modes::PARTIAL.area(&sheet.frame, area)).unwrap();
        assert!(sim.picture() == sheet.picture() && !sim.is_asleep());
    }
    drop(burst);
    // One full refresh, and then one wake for the three partial ones.
    assert_eq!(partial_luts(&sim), 1);
    sheet.assert_on(&sim);
}

#[test]
fn a_black_and_white_partial_leaves_red_alone_and_never_paints_over_it() {
    let (sim, mut display, mut sheet) = bench!(seengreat);
    let banner = Rectangle::new(Point::new(0, 200), Size::new(122, 20));
    sheet.scribble(banner, 3, &mut fastrand::Rng::with_seed(1));
    for (seed, area) in [None, None, Some(banner), None].into_iter().enumerate() {
        let area = area.unwrap_or_else(|| sheet.touch(seed as u64));
        sheet.scribble(area, 2, &mut fastrand::Rng::with_seed(9));
        display.update(seengreat::modes::PARTIAL.area(&sheet.frame, area)).unwrap();
        sheet.assert_on(&sim);
    }
    assert_eq!(refreshes(&sim), [FULL, PARTIAL, FULL, PARTIAL]);
}

#[test]
fn greys_have_a_frame_of_their_own_and_end_what_is_known() {
    let (sim, mut display, mut sheet) = bench!(wide);
    let mut greys = Sheet::new(wide::Gray4Frame::new());
    greys.scribble_all(1);
    display.show(&sheet.frame).unwrap();
    display.update(wide::modes::GRAY4.frame(&greys.frame)).unwrap();
    greys.assert_on(&sim);

    let old = sheet.frame.clone();
    sheet.touch(1);
    display.update(wide::modes::PARTIAL.changes(&old, &sheet.frame)).unwrap();
    sheet.assert_on(&sim);
}

#[test]
fn saved_state_resumes_with_a_partial_update_and_anything_else_with_a_full_one() {
    let (sim, mut display, mut sheet) = bench!(winstar);
    display.show(&sheet.frame).unwrap();
    let saved = display.state().to_bytes();
    let (_, mut other_panel, other_sheet) = bench!(seengreat);
    other_panel.show(&other_sheet.frame).unwrap();

    let flipped = (0..State::SIZE * 8).map(|bit| {
        std::array::from_fn(|index| saved[index] ^ u8::from(index == bit / 8) << (bit % 8))
    });
    let unknown = [[0; State::SIZE], [0xFF; State::SIZE], other_panel.state().to_bytes()]
        .into_iter()
        .chain(flipped);
    for (seed, (bytes, expected)) in
        (0..).zip([(saved, PARTIAL)].into_iter().chain(unknown.map(|bytes| (bytes, FULL))))
    {
        sim.take_trace();
        let mut display =
            winstar::Display::new(sim.spi(), sim.dc(), sim.reset(), sim.busy(), sim.delay());
        display.resume(State::from_bytes(bytes));
        let area = sheet.touch(seed);
        display.update(winstar::modes::PARTIAL.area(&sheet.frame, area)).unwrap();
        assert_eq!(refreshes(&sim), [expected], "{bytes:?}");
        sheet.assert_on(&sim);
    }
}

#[test]
fn a_refresh_can_be_polled_without_blocking() {
    let (sim, mut display, mut sheet) = bench!(c38);
    sheet.scribble_all(1);
    let mut refresh = display.start(c38::modes::FULL.frame(&sheet.frame)).unwrap();
    assert!(sim.is_busy() && sim.totals().elapsed < Duration::from_secs(1));
    let (tick, mut ticks) = (Duration::from_millis(100), 0);
    while !refresh.poll(tick).unwrap() {
        sim.advance(tick);
        ticks += 1;
    }
    assert!(ticks > 50, "{ticks}");
    sheet.assert_on(&sim);
    drop(refresh);

    sheet.scribble_all(2);
    drop(display.start(c38::modes::FULL.frame(&sheet.frame)).unwrap());
    sheet.assert_on(&sim);
}

#[test]
fn async_puts_the_same_bytes_on_the_wire_without_polling() {
    for_each!(panel in [winstar, seengreat, epa, wide, crooked] {
        let [one, other] = [(); 2].map(|()| panel::Color::simulator());
        one.set_handover(Handover::Swap);
        let mut blocking = panel::Display::new(one.spi(), one.dc(), one.reset(), one.busy(), one.delay());
        let mut asynch = panel::AsyncDisplay::new(other.spi(), other.dc(), other.reset(), other.busy(), other.delay());
        let mut sheet = Sheet::new(panel::Frame::new());
        sheet.touch(0);
        blocking.show(&sheet.frame).unwrap();
        block_on(asynch.show(&sheet.frame)).unwrap();
        assert!(other.totals().operations < 200 + 2 * other.totals().transactions);

        let (mut burst, mut async_burst) = (blocking.burst(panel::modes::PARTIAL), asynch.burst(panel::modes::PARTIAL));
        for seed in 1..8 {
            let area = sheet.touch(seed);
            burst.update(panel::modes::PARTIAL.area(&sheet.frame, area)).unwrap();
            block_on(async_burst.update(panel::modes::PARTIAL.area(&sheet.frame, area))).unwrap();
        }
        burst.finish().unwrap();
        block_on(async_burst.finish()).unwrap();
        assert_eq!(one.trace().events(), other.trace().events());
        sheet.assert_on(&other);
    });
}

#[test]
fn ratings_are_the_datasheets() {
    assert_eq!(c38::RATINGS.time_until_refresh(Duration::from_secs(100)), Duration::from_secs(80));
    assert_eq!(c38::RATINGS.time_until_refresh(Duration::from_secs(200)), Duration::ZERO);
    assert_eq!(
        [-1, 0, 50, 51].map(|celsius| epa::RATINGS.allows_temperature(celsius)),
        [false, true, true, false]
    );
    assert_eq!(epa::RATINGS.spi_hz, Some(20_000_000));
    assert_eq!(winstar::Color::INKS[1], (winstar::Color::default(), Ink::White));
}

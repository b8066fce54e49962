//! A display that knows its picture by a checksum, and tells what each update did.

use embedded_graphics::prelude::*;
use inkspec::Fallback::{Due, MissingInk, RamLost, UnknownPicture, WrongOldFrame};
use inkspec::Outcome::{FellBack, Partial, Unchanged, Whole};
use inkspec::{TrackedState, checked, units::millivolts};
use inkspec_sim::{Simulator, block_on};

use crate::support::{FAST, FULL, PARTIAL, bench, for_each, refreshes, sent};
use crate::{seengreat, winstar};

/// The display of an MCU that has just woken.
macro_rules! woken {
    ($panel:ident, $sim:expr, $bytes:expr) => {{
        let (sim, state) = (&$sim, TrackedState::from_bytes($bytes));
        let display =
            $panel::Display::new(sim.spi(), sim.dc(), sim.reset(), sim.busy(), sim.delay());
        let mut display = display.tracked();
        display.resume_tracked(state);
        display
    }};
}

#[test]
fn after_a_missed_wake_the_picture_is_still_right() {
    for_each!(panel in [winstar, epa, seengreat, crooked] {
        let sim = <panel::Color as crate::support::Glass>::simulator();
        let at = |minute: u64| {
            let mut sheet = crate::support::Sheet::new(panel::Frame::new());
            sheet.touch(minute);
            sheet
        };
        let mut saved = [0; TrackedState::SIZE];
        let (unknown, wrong) = (FellBack(UnknownPicture), FellBack(WrongOldFrame));
        // In the last, the two frames agree with each other, though not with the panel.
        for (old, new, outcome) in
            [(0, 1, unknown), (1, 2, Partial), (3, 4, wrong), (4, 5, Partial), (5, 5, Unchanged), (6, 6, wrong)]
        {
            let mut display = woken!(panel, sim, saved);
            display.update(panel::modes::PARTIAL.changes(&at(old).frame, &at(new).frame)).unwrap();
            assert_eq!(display.outcome(), Some(outcome), "from {old} to {new}");
            at(new).assert_on(&sim);
            saved = display.tracked_state().to_bytes();
        }
    });
}

#[test]
fn one_wrong_pixel_in_either_plane_is_noticed() {
    use seengreat::Color::{Black, Red};
    let (sim, display, sheet) = bench!(seengreat);
    let mut display = display.tracked();
    for (x, y, ink) in [(0, 0, Black), (0, 0, Red), (121, 249, Black), (121, 249, Red)] {
        display.show(&sheet.frame).unwrap();
        let mut old = sheet.frame.clone();
        Pixel(Point::new(x, y), ink).draw(&mut old).unwrap();
        display.update(seengreat::modes::PARTIAL.changes(&old, &sheet.frame)).unwrap();
        assert_eq!(display.outcome(), Some(FellBack(WrongOldFrame)));
    }
    sheet.assert_on(&sim);
}

#[test]
fn the_outcome_is_what_went_on_the_wire() {
    use winstar::modes;
    let (sim, display, mut sheet) = bench!(winstar);
    let mut display = display.tracked();
    display.set_partials_between_full(2);
    assert_eq!(display.outcome(), None);
    let area = sheet.touch(1);
    let frame = &sheet.frame;
    macro_rules! check {
        ($update:expr, $outcome:expr, $ran:expr) => {
            display.update($update).unwrap();
            assert_eq!((display.outcome(), refreshes(&sim)), (Some($outcome), $ran.to_vec()));
        };
    }
    check!(modes::PARTIAL.area(frame, area), FellBack(UnknownPicture), [FULL]);
    check!(modes::PARTIAL.area(frame, area), Partial, [PARTIAL]);
    check!(modes::PARTIAL.changes(frame, frame), Unchanged, []);
    check!(modes::FAST.frame(frame), Whole, [FAST]);
    check!(modes::FAST.frame(frame), FellBack(Due), [FULL]);
    display.note_power_loss();
    check!(modes::PARTIAL.area(frame, area), FellBack(RamLost), [FULL]);
    display.set_partials_between_full(0);
    check!(modes::PARTIAL.area(frame, area), FellBack(Due), [FULL]);
    check!(modes::FULL.frame(frame), Whole, [FULL]);

    let (_, display, mut sheet) = bench!(seengreat);
    let mut display = display.tracked();
    display.show(&sheet.frame).unwrap();
    let old = sheet.frame.clone();
    sheet.frame.fill_solid(&area, seengreat::Color::Red).unwrap();
    display.update(seengreat::modes::PARTIAL.changes(&old, &sheet.frame)).unwrap();
    assert_eq!(display.outcome(), Some(FellBack(MissingInk)));
}

#[test]
fn every_way_to_show_a_picture_records_it() {
    use winstar::modes;
    let (sim, display, mut sheet) = bench!(winstar);
    let mut display = display.tracked();
    display.set_partials_between_full(99);
    for way in 0..6 {
        let area = sheet.touch(way);
        let mut copy = sheet.frame.clone();
        let (frame, image) = (&sheet.frame, winstar::Image::from_bytes(copy.as_bytes()));
        let draw = |page: &mut winstar::Page| {
            let points = frame.bounding_box().points();
            page.draw_iter(points.map(|point| Pixel(point, frame.pixel(point).unwrap()))).unwrap();
        };
        match way {
            0 => display.show(&image),
            1 => display.update(modes::FAST.frame(frame)),
            2 => display.update(modes::FULL.paged(&mut [0; 99 * winstar::ROW_BYTES], draw)),
            3 => display.update(modes::PARTIAL.area(frame, area)),
            4 => display.start(modes::PARTIAL.area(frame, area)).unwrap().finish(),
            _ => display.burst(modes::PARTIAL).update(modes::PARTIAL.area(frame, area)),
        }
        .unwrap();
        display.update(modes::PARTIAL.changes(frame, frame)).unwrap();
        assert_eq!(display.outcome(), Some(Unchanged), "{way}");
        sheet.assert_on(&sim);
    }

    // A frame that nothing has drawn on has other bytes than one that was cleared.
    display.show(&winstar::Frame::new()).unwrap();
    sheet.frame.clear(winstar::Color::White).unwrap();
    display.update(modes::PARTIAL.changes(&sheet.frame, &sheet.frame)).unwrap();
    assert_eq!(display.outcome(), Some(Unchanged));
}

#[test]
fn a_burst_and_an_async_display_check_the_old_frame_too() {
    let (sim, display, mut sheet) = bench!(winstar, AsyncDisplay);
    let mut display = display.tracked();
    let white = sheet.frame.clone();
    sheet.touch(1);
    let first = sheet.frame.clone();
    sheet.touch(2);
    block_on(async {
        display.show(&white).await?;
        let mut burst = display.burst(winstar::modes::PARTIAL);
        burst.update(winstar::modes::PARTIAL.changes(&white, &first)).await?;
        burst.update(winstar::modes::PARTIAL.changes(&white, &sheet.frame)).await?;
        burst.finish().await
    })
    .unwrap();
    assert_eq!(refreshes(&sim), [FULL, PARTIAL, FULL]);
    assert_eq!(display.outcome(), Some(FellBack(WrongOldFrame)));
    sheet.assert_on(&sim);

    // This picture never reaches the panel, so it must not be taken for the old one.
    drop(display.show(&first));
    block_on(display.update(winstar::modes::PARTIAL.changes(&first, &first))).unwrap();
    assert_eq!(refreshes(&sim), [FULL]);
}

#[test]
fn state_that_is_damaged_foreign_or_from_a_failed_update_is_not_trusted() {
    let (sim, display, sheet) = bench!(winstar);
    let mut display = display.tracked();
    display.show(&sheet.frame).unwrap();
    let good = display.tracked_state().to_bytes();
    sim.fail_after(9);
    display.show(&sheet.frame).unwrap_err();
    let failed = display.tracked_state().to_bytes();

    let (_, other, other_sheet) = bench!(seengreat);
    let mut other = other.tracked();
    other.show(&other_sheet.frame).unwrap();

    let outcome = |sim: &Simulator, bytes| {
        let mut display = woken!(winstar, sim, bytes);
        display.update(winstar::modes::PARTIAL.changes(&sheet.frame, &sheet.frame)).unwrap();
        display.outcome()
    };
    assert_eq!(outcome(&sim, good), Some(Unchanged));
    let damaged = (0..TrackedState::SIZE).map(|index| {
        let mut bytes = good;
        bytes[index] ^= 1 << (index % 8);
        bytes
    });
    for bytes in damaged.chain([failed, other.tracked_state().to_bytes(), [0xFF; 18]]) {
        assert_eq!(outcome(&sim, bytes), Some(FellBack(UnknownPicture)), "{bytes:?}");
    }
}

#[test]
fn the_plain_state_and_settings_still_work() {
    let (sim, mut plain, mut sheet) = bench!(winstar);
    let vcom = checked!(winstar::commands::Vcom { level: millivolts(-2000) });
    let display = winstar::Display::new(sim.spi(), sim.dc(), sim.reset(), sim.busy(), sim.delay());
    let mut display = display.with_settings(vcom).tracked();
    display.show(&sheet.frame).unwrap();
    assert_eq!(sent(&sim, 0x2C), [[0x50]], "-2 V, by the SSD1680's datasheet");

    sheet.touch(1);
    plain.show(&sheet.frame).unwrap();
    let old = sheet.frame.clone();
    sheet.touch(2);
    display.resume(plain.state());
    display.update(winstar::modes::PARTIAL.changes(&old, &sheet.frame)).unwrap();
    assert_eq!(display.outcome(), Some(Partial));
    sheet.assert_on(&sim);
}

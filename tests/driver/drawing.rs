//! Whatever is drawn comes out on the glass, in every rotation.

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use inkspec::Rotation;
use inkspec_sim::Ink;

use crate::support::{Glass, ROTATIONS, bench, for_each};
use crate::{seengreat, winstar};

#[test]
fn a_random_picture_comes_out_pixel_for_pixel_in_every_rotation() {
    for_each!(panel in [winstar, seengreat, epa, microtips, c38, crooked] {
        let sim = panel::Color::simulator();
        let mut display = panel::Display::new(sim.spi(), sim.dc(), sim.reset(), sim.busy(), sim.delay());
        let mut sheet = crate::support::Sheet::new(panel::Frame::new());
        for (seed, rotation) in (0..8).zip(ROTATIONS.iter().cycle()) {
            sheet.frame.set_rotation(*rotation);
            sheet.frame.set_mirrored(seed >= 4);
            sheet.scribble_all(seed);
            display.show(&sheet.frame).unwrap();
            sheet.assert_on(&sim);
        }
    });
}

#[test]
fn the_origin_turns_clockwise_round_a_122_pixel_row() {
    for (rotation, (x, y)) in ROTATIONS.into_iter().zip([(0, 0), (121, 0), (121, 249), (0, 249)]) {
        let (sim, mut display, mut sheet) = bench!(winstar);
        sheet.frame.set_rotation(rotation);
        Pixel(Point::zero(), winstar::Color::Black).draw(&mut sheet.frame).unwrap();
        display.show(&sheet.frame).unwrap();
        assert_eq!(sim.picture().ink(x, y), Ink::Black, "{rotation:?}");
    }
}

#[test]
fn every_way_to_draw_clips_and_agrees() {
    for_each!(panel in [winstar, seengreat, crooked] {
        let sim = panel::Color::simulator();
        let mut display = panel::Display::new(sim.spi(), sim.dc(), sim.reset(), sim.busy(), sim.delay());
        let mut sheet = crate::support::Sheet::new(panel::Frame::new());
        let mut random = fastrand::Rng::with_seed(1);
        for round in 0..600 {
            let area = sheet.random_area(&mut random);
            let (colour, ink) = *random.choice(panel::Color::INKS).unwrap();
            match round % 3 {
                0 => sheet.frame.fill_solid(&area, colour).unwrap(),
                1 => sheet.frame.draw_iter(area.points().map(|point| Pixel(point, colour))).unwrap(),
                _ => sheet.frame.fill_contiguous(&area, std::iter::repeat(colour)).unwrap(),
            }
            for point in area.points() {
                sheet.expect(point, ink);
                assert_eq!(sheet.frame.pixel(point), sheet.frame.bounding_box().contains(point).then_some(colour));
            }
        }
        display.show(&sheet.frame).unwrap();
        sheet.assert_on(&sim);
    });
}

#[test]
fn extreme_coordinates_are_clipped() {
    let (sim, mut display, mut sheet) = bench!(seengreat);
    sheet.frame.set_rotation(Rotation::Deg180);
    let far = [i32::MIN, -1, 250, i32::MAX];
    for point in far.into_iter().flat_map(|x| far.map(|y| Point::new(x, y))) {
        Pixel(point, seengreat::Color::Red).draw(&mut sheet.frame).unwrap();
        sheet
            .frame
            .fill_solid(&Rectangle::new(point, Size::new(1, 1)), seengreat::Color::Red)
            .unwrap();
    }
    display.show(&sheet.frame).unwrap();
    sheet.assert_on(&sim);

    let everything = Rectangle::new(Point::new(i32::MIN, i32::MIN), Size::new(u32::MAX, u32::MAX));
    sheet.frame.fill_solid(&everything, seengreat::Color::Red).unwrap();
    assert!(
        sheet
            .frame
            .bounding_box()
            .points()
            .all(|point| sheet.frame.pixel(point) == Some(seengreat::Color::Red))
    );
}

#[test]
fn a_new_frame_is_white_and_clear_fills_it() {
    for_each!(panel in [winstar, seengreat, c38] {
        let sim = panel::Color::simulator();
        let mut display = panel::Display::new(sim.spi(), sim.dc(), sim.reset(), sim.busy(), sim.delay());
        let mut sheet = crate::support::Sheet::new(panel::Frame::new());
        display.show(&sheet.frame).unwrap();
        sheet.assert_on(&sim);
        for (colour, ink) in panel::Color::INKS {
            sheet.frame.clear(*colour).unwrap();
            sheet.frame.bounding_box().points().for_each(|point| sheet.expect(point, *ink));
            display.show(&sheet.frame).unwrap();
            sheet.assert_on(&sim);
        }
    });
}

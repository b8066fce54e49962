//! Showing a picture with little RAM.

use embedded_graphics::prelude::*;
use inkspec::Rotation;
use inkspec_sim::block_on;

use crate::support::{Glass, Sheet, bench, for_each};
use crate::{microtips, seengreat, wide, winstar};

#[test]
fn paged_drawing_needs_no_more_than_a_row() {
    for_each!(panel in [winstar, seengreat, epa, c38, crooked] {
        let sim = panel::Color::simulator();
        let mut display = panel::Display::new(sim.spi(), sim.dc(), sim.reset(), sim.busy(), sim.delay());
        let mut sheet = Sheet::new(panel::Frame::new());
        let mut random = fastrand::Rng::with_seed(1);
        let mut shapes = Vec::new();
        for _ in 0..30 {
            let (area, (colour, ink)) = (sheet.random_area(&mut random), random.choice(panel::Color::INKS).unwrap());
            area.points().for_each(|point| sheet.expect(point, *ink));
            shapes.push((sheet.frame.rotation(), sheet.frame.is_mirrored(), area, *colour));
        }
        let draw = |page: &mut panel::Page| {
            for (index, (rotation, mirrored, area, colour)) in shapes.iter().enumerate() {
                page.set_rotation(*rotation);
                page.set_mirrored(*mirrored);
                match index % 2 {
                    0 => page.fill_solid(area, *colour).unwrap(),
                    _ => page.fill_contiguous(area, std::iter::repeat(*colour)).unwrap(),
                }
            }
        };
        display.update(panel::modes::FULL.paged(&mut [0; panel::ROW_BYTES], draw)).unwrap();
        sheet.assert_on(&sim);
        display.show(&panel::Frame::new()).unwrap();
        display.update(panel::modes::FULL.paged(&mut [0; panel::ROW_BYTES * 7 + 3], draw)).unwrap();
        sheet.assert_on(&sim);
    });
}

#[test]
fn the_largest_panel_is_drawn_through_162_bytes() {
    let (sim, mut display, mut sheet) = bench!(microtips, AsyncDisplay);
    sheet.frame.set_rotation(Rotation::Deg270);
    let diagonal = || (0..480).map(|at| Point::new(at, at + 100));
    diagonal().for_each(|point| sheet.expect(point, inkspec_sim::Ink::Red));
    let draw = |page: &mut microtips::Page| {
        page.set_rotation(Rotation::Deg270);
        page.draw_iter(diagonal().map(|point| Pixel(point, microtips::Color::Red))).unwrap();
    };
    block_on(display.update(microtips::modes::FULL.paged(&mut [0; 162], draw))).unwrap();
    sheet.assert_on(&sim);
}

#[test]
fn greys_can_be_paged() {
    let (sim, mut display, _) = bench!(wide);
    let mut sheet = Sheet::new(wide::Gray4Frame::new());
    sheet.scribble_all(1);
    let area = sheet.frame.bounding_box();
    let copy = |page: &mut wide::Gray4Page| {
        page.fill_contiguous(&area, area.points().filter_map(|at| sheet.frame.pixel(at))).unwrap()
    };
    display.update(wide::modes::GRAY4.paged(&mut [0; wide::GRAY4_ROW_BYTES], copy)).unwrap();
    sheet.assert_on(&sim);
}

#[test]
fn an_image_is_sent_from_where_it_lies() {
    let (sim, mut display, mut sheet) = bench!(seengreat);
    sheet.scribble_all(1);
    let stored = *sheet.frame.as_bytes();
    display.show(&seengreat::Image::from_bytes(&stored)).unwrap();
    sheet.assert_on(&sim);
}

#[test]
fn a_frame_can_live_in_a_static_or_in_a_used_buffer() {
    static FRAME: winstar::Frame = winstar::Frame::new();
    let (sim, mut display, mut sheet) = bench!(winstar);
    display.show(&FRAME).unwrap();
    sheet.assert_on(&sim);

    let mut buffer = [0x5A; winstar::FRAME_BYTES];
    let mut frame = winstar::BorrowedFrame::in_buffer(&mut buffer);
    Pixel(Point::new(7, 9), winstar::Color::Black).draw(&mut frame).unwrap();
    sheet.expect(Point::new(7, 9), inkspec_sim::Ink::Black);
    display.show(&frame).unwrap();
    sheet.assert_on(&sim);
}

//! What `logo!` and `screen!` put on the glass. This package is the one that has their feature on.

use embedded_graphics::image::{Image, ImageDrawableExt};
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use inkspec::{Logo, Rotation};
use inkspec_sim::{Ink, Simulator};

inkspec::panel!(mod red = "seengreat-2in13-rbw");
inkspec::panel!(mod grey = "waveshare-4in2");

/// `flag.png` is 3 x 2: black, red and transparent, above white, transparent and black.
const FLAG: Logo<red::Color> = inkspec::logo!(red = "seengreat-2in13-rbw", "tests/flag.png");

/// The initials of the inks under a rectangle, row after row.
fn initials(frame: &red::Frame, left: i32, top: i32, size: (u32, u32)) -> String {
    let points = Rectangle::new(Point::new(left, top), size.into()).points();
    points.map(|point| format!("{:?}", frame.pixel(point).unwrap()).remove(0)).collect()
}

fn on_red(logo: &impl ImageDrawable<Color = red::Color>, at: Point, turn: Rotation) -> red::Frame {
    let mut frame = red::Frame::new();
    let Ok(()) = frame.clear(red::Color::Red);
    frame.set_rotation(turn);
    let Ok(()) = Image::new(logo, at).draw(&mut frame);
    frame.set_rotation(Rotation::Deg0);
    frame
}

#[test]
fn a_logo_draws_anywhere_and_leaves_what_is_under_its_transparent_pixels() {
    let mut frame = red::Frame::new();
    let Ok(()) = Image::new(&FLAG, Point::new(7, 3)).draw(&mut frame);
    assert_eq!(initials(&frame, 7, 3, (3, 2)), "BRWWWB");
    assert_eq!(initials(&on_red(&FLAG, Point::new(7, 3), Rotation::Deg0), 7, 3, (3, 2)), "BRRWRB");
    assert_eq!(initials(&on_red(&FLAG, Point::new(-1, -1), Rotation::Deg0), 0, 0, (3, 1)), "RBR");

    let corner = FLAG.sub_image(&Rectangle::new(Point::new(2, 1), Size::new(5, 5)));
    assert_eq!(initials(&on_red(&corner, Point::zero(), Rotation::Deg0), 0, 0, (2, 2)), "BRRR");
}

#[test]
fn a_logo_turns_with_the_frame_or_at_build_time() {
    let turned = inkspec::logo!(red = "seengreat-2in13-rbw", "tests/flag.png", rotate = 90);
    assert_eq!(initials(&on_red(&turned, Point::zero(), Rotation::Deg0), 0, 0, (2, 3)), "WBRRBR");
    assert_eq!(initials(&on_red(&FLAG, Point::zero(), Rotation::Deg90), 120, 0, (2, 3)), "WBRRBR");
}

#[test]
fn a_logo_for_any_panel_is_scaled_with_no_fringe() {
    // The file's transparent pixels hold black, which must not darken the white beside them.
    const LARGE: Logo<BinaryColor> = inkspec::logo!("tests/flag.png", width = 60, height = 100);
    assert_eq!(LARGE.size(), Size::new(60, 40));
    let mut frame = red::Frame::new();
    let Ok(()) = frame.clear(red::Color::Red);
    let Ok(()) = Image::new(&LARGE, Point::zero()).draw(&mut frame.color_converted());
    let row = initials(&frame, 0, 39, (60, 1));
    let gap = row.trim_start_matches('W').trim_end_matches('B');
    assert!(gap.chars().all(|ink| ink == 'R') && gap.len().abs_diff(20) <= 1, "{row}");
}

#[test]
fn a_screen_is_sent_from_where_it_lies() {
    const SCREEN: red::Image =
        inkspec::screen!(red = "seengreat-2in13-rbw", "tests/flag.png", dither = false);
    let sim = Simulator::new("seengreat-2in13-rbw").unwrap();
    let mut display = red::Display::new(sim.spi(), sim.dc(), sim.reset(), sim.busy(), sim.delay());
    display.show(&SCREEN).unwrap();
    // It is turned to suit the panel, and is 183 pixels high between white margins.
    let glass = sim.picture();
    let inks = [(30, 64), (90, 64), (90, 125), (30, 186), (90, 20)].map(|(x, y)| glass.ink(x, y));
    assert_eq!(inks, [Ink::White, Ink::Black, Ink::Red, Ink::Black, Ink::White]);
}

#[test]
fn a_mode_with_other_inks_has_its_own_types() {
    let logo: Logo<grey::Gray4Color> =
        inkspec::logo!(grey = "waveshare-4in2", "tests/flag.png", mode = "gray4");
    let mut frame = grey::Gray4Frame::new();
    let Ok(()) = Image::new(&logo, Point::zero()).draw(&mut frame);
    assert_eq!(frame.pixel(Point::new(1, 0)), Some(grey::Gray4Color::Dark));
}

#[test]
fn a_screen_takes_its_rotation_its_crop_and_its_mode() {
    const SCREEN: grey::Gray4Image = inkspec::screen!(
        grey = "waveshare-4in2",
        "tests/flag.png",
        rotate = 180,
        crop = true,
        dither = false,
        mode = "gray4",
    );
    // Without the crop, the first and last rows would be white margins.
    let inks = [(10, 0), (390, 0), (200, 299), (390, 299)].map(|at| SCREEN.pixel(at.into()));
    use grey::Gray4Color::{Black, Dark, White};
    assert_eq!(inks, [Black, White, Dark, Black].map(Some));
}

#[test]
fn a_logo_mixes_inks_only_when_it_is_asked_to() {
    // The middle of the flag's red, which lies between black and white.
    let inks_of_red = |logo: Logo<BinaryColor>| {
        let mut frame = red::Frame::new();
        let Ok(()) = Image::new(&logo, Point::zero()).draw(&mut frame.color_converted());
        let inks = initials(&frame, 27, 2, (6, 6));
        ['B', 'W'].into_iter().filter(|ink| inks.contains(*ink)).count()
    };
    assert_eq!(inks_of_red(inkspec::logo!("tests/flag.png", width = 60)), 1);
    assert_eq!(inks_of_red(inkspec::logo!("tests/flag.png", width = 60, dither = true)), 2);
}

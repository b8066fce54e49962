//! Other people's drivers, which are known to work on real glass.

use display_interface_spi::SPIInterface;
use embedded_graphics::prelude::*;
use epd_waveshare::prelude::{WaveshareDisplay, WaveshareThreeColorDisplay};
use inkspec_sim::{Ink, MisuseKind, Picture, Simulator, block_on};

use crate::bench::{BLACK_WHITE, WITH_RED, description, kinds};
use crate::pictures::{picture_a, picture_b};

const TWO: [Ink; 2] = [Ink::Black, Ink::White];
const THREE: [Ink; 3] = [Ink::Black, Ink::White, Ink::Red];

/// Draws a picture through a driver's own frame buffer. `colours` are black, white and any other.
fn draw<D: DrawTarget>(target: &mut D, picture: &Picture, colours: &[D::Color]) {
    let pixel = |x: u32, y: u32| {
        let index = TWO.iter().position(|ink| *ink == picture.ink(x, y)).unwrap_or(2);
        Pixel(Point::new(x as i32, y as i32), colours[index])
    };
    let rows = (0..picture.height()).map(|y| (0..picture.width()).map(move |x| pixel(x, y)));
    assert!(target.draw_iter(rows.flatten()).is_ok());
}

fn panel(controller: &str, size: (u32, u32), inks: &str) -> Simulator {
    Simulator::from_toml(&description(controller, size, inks, "")).unwrap()
}

/// Makes an epd-waveshare driver, and gives it with the bus and the delay that its calls take.
macro_rules! waveshare {
    ($driver:ty, $simulator:expr) => {{
        let (mut spi, mut delay) = ($simulator.spi(), $simulator.delay());
        let (busy, dc, reset) = ($simulator.busy(), $simulator.dc(), $simulator.reset());
        (<$driver>::new(&mut spi, busy, dc, reset, &mut delay, Some(1000)).unwrap(), spi, delay)
    }};
}

#[test]
fn epd_waveshare_draws_black_and_white_on_an_ssd1680() {
    use epd_waveshare::color::Color;
    use epd_waveshare::epd2in9_v2::{Display2in9, Epd2in9};

    let simulator = panel("ssd1680", (128, 296), BLACK_WHITE);
    let (mut epd, mut spi, mut delay) = waveshare!(Epd2in9<_, _, _, _, _>, simulator);
    let (picture, mut frame) = (picture_a(128, 296, &TWO), Display2in9::default());
    draw(&mut frame, &picture, &[Color::Black, Color::White]);
    epd.update_and_display_frame(&mut spi, frame.buffer(), &mut delay).unwrap();
    epd.sleep(&mut spi, &mut delay).unwrap();
    assert_eq!((simulator.picture(), simulator.finish()), (picture, vec![]));
}

#[test]
fn epd_waveshare_draws_three_colours_on_an_ssd1680() {
    use epd_waveshare::color::TriColor;
    use epd_waveshare::epd2in66b::{Display2in66b, Epd2in66b};

    let simulator = panel("ssd1680", (152, 296), WITH_RED);
    let (mut epd, mut spi, mut delay) = waveshare!(Epd2in66b<_, _, _, _, _>, simulator);
    let (picture, mut frame) = (picture_a(152, 296, &THREE), Display2in66b::default());
    draw(&mut frame, &picture, &[TriColor::Black, TriColor::White, TriColor::Chromatic]);
    epd.update_color_frame(&mut spi, &mut delay, frame.bw_buffer(), frame.chromatic_buffer())
        .unwrap();
    epd.display_frame(&mut spi, &mut delay).unwrap();
    epd.sleep(&mut spi, &mut delay).unwrap();
    assert_eq!((simulator.picture(), simulator.finish()), (picture, vec![]));
}

#[test]
fn epd_waveshare_draws_three_colours_on_a_uc8179c() {
    use epd_waveshare::color::TriColor;
    use epd_waveshare::epd5in83b_v2::{Display5in83, Epd5in83};

    let simulator = Simulator::new("mt-depg0583rwu790f2").unwrap();
    let (mut epd, mut spi, mut delay) = waveshare!(Epd5in83<_, _, _, _, _>, simulator);
    let (picture, mut frame) = (picture_a(648, 480, &THREE), Box::<Display5in83>::default());
    draw(&mut *frame, &picture, &[TriColor::Black, TriColor::White, TriColor::Chromatic]);
    let (black, colour) = (frame.bw_buffer(), frame.chromatic_buffer());
    epd.update_color_frame(&mut spi, &mut delay, black, colour).unwrap();
    epd.display_frame(&mut spi, &mut delay).unwrap();
    epd.sleep(&mut spi, &mut delay).unwrap();
    assert_eq!((simulator.picture(), simulator.finish()), (picture, vec![]));
}

/// The driver sends CDI 77, with which a 0 is colour, and its own `clear_frame` agrees by sending
/// FF. Its frame buffer has a 1 for colour.
#[test]
fn epd_waveshare_draws_on_a_uc8151c_once_its_colour_plane_is_inverted() {
    use epd_waveshare::color::TriColor;
    use epd_waveshare::epd2in13bc::{Display2in13bc, Epd2in13bc};

    let simulator = Simulator::new("gdew0213c38").unwrap();
    let (mut epd, mut spi, mut delay) = waveshare!(Epd2in13bc<_, _, _, _, _>, simulator);
    let picture = picture_a(104, 212, &[Ink::Black, Ink::White, Ink::Yellow]);
    let mut frame = Display2in13bc::default();
    draw(&mut frame, &picture, &[TriColor::Black, TriColor::White, TriColor::Chromatic]);
    let mut show = |colour: &[u8]| {
        epd.update_color_frame(&mut spi, &mut delay, frame.bw_buffer(), colour).unwrap();
        epd.display_frame(&mut spi, &mut delay).unwrap();
        simulator.picture()
    };
    assert_eq!(show(frame.chromatic_buffer()).ink(50, 100), Ink::Yellow);
    let inverted: Vec<u8> = frame.chromatic_buffer().iter().map(|byte| !byte).collect();
    assert_eq!(show(&inverted), picture);

    epd.clear_frame(&mut spi, &mut delay).unwrap();
    epd.display_frame(&mut spi, &mut delay).unwrap();
    epd.sleep(&mut spi, &mut delay).unwrap();
    assert_eq!(simulator.picture(), Picture::from_fn(104, 212, |_, _| Ink::White));
    assert_eq!(simulator.finish(), []);
}

#[test]
fn weact_draws_a_full_and_then_a_fast_update_with_async_parts() {
    use weact_studio_epd::graphics::Display213BlackWhite;
    use weact_studio_epd::{Color, WeActStudio213BlackWhiteDriver};

    let simulator = Simulator::new("waa0213a2aaa6nxxx000").unwrap();
    let bus = SPIInterface::new(simulator.spi(), simulator.dc());
    let (busy, reset, delay) = (simulator.busy(), simulator.reset(), simulator.delay());
    let mut epd = WeActStudio213BlackWhiteDriver::new(bus, busy, reset, delay);
    let mut frame = Display213BlackWhite::new();
    let (a, b) = (picture_a(122, 250, &TWO), picture_b(122, 250, &TWO));

    block_on(epd.init()).unwrap();
    draw(&mut frame, &b, &[Color::Black, Color::White]);
    block_on(epd.full_update(&frame)).unwrap();
    assert_eq!((simulator.picture(), simulator.finish()), (b, vec![]));

    draw(&mut frame, &a, &[Color::Black, Color::White]);
    block_on(epd.fast_update(&frame)).unwrap();
    block_on(epd.sleep()).unwrap();
    assert_eq!(simulator.picture(), a);
    // Its fast update is 22 CC, and nothing stops the supplies before deep sleep.
    assert_eq!(kinds(&simulator), [MisuseKind::SuppliesLeftOn]);
}

#[test]
fn weact_draws_three_colours() {
    use weact_studio_epd::graphics::Display213TriColor;
    use weact_studio_epd::{TriColor, WeActStudio213TriColorDriver};

    let simulator = Simulator::new("seengreat-2in13-rbw").unwrap();
    let bus = SPIInterface::new(simulator.spi(), simulator.dc());
    let (busy, reset, delay) = (simulator.busy(), simulator.reset(), simulator.delay());
    let mut epd = WeActStudio213TriColorDriver::new(bus, busy, reset, delay);
    let (picture, mut frame) = (picture_a(122, 250, &THREE), Display213TriColor::new());
    draw(&mut frame, &picture, &[TriColor::Black, TriColor::White, TriColor::Red]);
    block_on(epd.init()).unwrap();
    block_on(epd.full_update(&frame)).unwrap();
    block_on(epd.sleep()).unwrap();
    assert_eq!((simulator.picture(), simulator.finish()), (picture, vec![]));
}

#[test]
fn epdsi_draws_three_colours_on_an_ssd1681() {
    use epdsi::prelude::*;

    let simulator = panel("ssd1681", (200, 200), WITH_RED);
    let bus =
        SpiBusWrapper::new(simulator.spi(), simulator.dc(), simulator.reset(), simulator.busy());
    let mut epd = EpdBuilder::<_, GDEM0154Z90>::new(Ssd1681Controller::new(200, 200)).build(bus);
    let (mut black, mut red) = ([0xFF; 5000], [0x00; 5000]);
    let mut frame = PageBufferPair::new(&mut black, &mut red, 200, 200, 0, PlanePolarity::SSD168X);
    let picture = picture_a(200, 200, &THREE);
    draw(&mut frame, &picture, &[TriColor::Black, TriColor::White, TriColor::Accent]);

    epd.init(&mut simulator.delay()).unwrap();
    epd.write_frame(ColorChannel::BlackWhite, frame.bw().as_slice()).unwrap();
    epd.write_frame(ColorChannel::RedYellow, frame.accent().as_slice()).unwrap();
    epd.refresh(&mut simulator.delay()).unwrap();
    epd.sleep(&mut simulator.delay()).unwrap();
    assert_eq!((simulator.picture(), simulator.finish()), (picture, vec![]));
}

#[test]
fn epdsi_draws_black_and_white_on_an_ssd1680() {
    use embedded_graphics::pixelcolor::BinaryColor;
    use epdsi::prelude::*;

    let simulator = Simulator::new("waa0213a2aaa6nxxx000").unwrap();
    let bus =
        SpiBusWrapper::new(simulator.spi(), simulator.dc(), simulator.reset(), simulator.busy());
    let mut epd = EpdBuilder::<_, GDEM0213B74>::new(Ssd1680Controller::new(122, 250)).build(bus);
    let mut bytes = [0xFF; 4000];
    let mut frame = PageBuffer::new(&mut bytes, 122, 250, 0);
    let picture = picture_a(122, 250, &TWO);
    draw(&mut frame, &picture, &[BinaryColor::On, BinaryColor::Off]);

    epd.init(&mut simulator.delay()).unwrap();
    epd.write_frame(ColorChannel::BlackWhite, frame.as_slice()).unwrap();
    epd.refresh(&mut simulator.delay()).unwrap();
    epd.sleep(&mut simulator.delay()).unwrap();
    assert_eq!((simulator.picture(), simulator.finish()), (picture, vec![]));
}

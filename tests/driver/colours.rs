//! Drawing in grey and RGB, through `nearest` and `dithered`.

use std::io::Cursor;

use embedded_graphics::image::Image;
use embedded_graphics::mono_font::{MonoTextStyle, ascii::FONT_6X10};
use embedded_graphics::pixelcolor::{BinaryColor, Gray2, Gray4, Gray8, Rgb565, Rgb888};
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use embedded_text::TextBox;
use inkspec::{Frame, Palette, StorageMut};
use inkspec_sim::Ink;
use tinybmp::Bmp;
use u8g2_fonts::types::{FontColor, VerticalPosition};
use u8g2_fonts::{FontRenderer, fonts};

use crate::archive::committed;
use crate::support::{Glass, ROTATIONS, bench};
use crate::{c38, seengreat, wide, winstar};

inkspec::panel!(mod acep = "waveshare-4in01f");

const TILE: Rectangle = Rectangle::new(Point::new(3, 5), Size::new(8, 8));

fn nearest<C: Palette>(frame: &mut Frame<C, impl StorageMut>, colour: Rgb888) -> C {
    frame.nearest().fill_solid(&TILE, colour).unwrap();
    frame.pixel(TILE.top_left).unwrap()
}

/// How many of a dithered tile's 64 pixels have each of these inks.
fn shares<C: Palette, const INKS: usize>(
    frame: &mut Frame<C, impl StorageMut>,
    colour: impl PixelColor + Into<Rgb888>,
    inks: [C; INKS],
) -> [usize; INKS] {
    frame.dithered().fill_solid(&TILE, colour).unwrap();
    inks.map(|ink| TILE.points().filter(|point| frame.pixel(*point) == Some(ink)).count())
}

/// A colour type with only the items that the first release generated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct Released<C>(C);

impl<C: Palette> PixelColor for Released<C> {
    type Raw = ();
}

impl<C: Palette> From<BinaryColor> for Released<C> {
    fn from(colour: BinaryColor) -> Self {
        Self(colour.into())
    }
}

impl<C: Palette> Palette for Released<C> {
    type Panel = C::Panel;
    const FORMAT: inkspec::__v1::Format = C::FORMAT;
    const WHITE: &[[u8; 16]] = C::WHITE;

    fn value(self) -> u8 {
        self.0.value()
    }

    fn from_value(value: u8) -> Self {
        Self(C::from_value(value))
    }
}

#[test]
fn an_ink_s_own_colour_gives_that_ink_in_new_and_archived_drivers() {
    fn check<C: Palette>(frame: &mut Frame<C, impl StorageMut>, inks: &[Ink]) {
        for ink in inks {
            let [r, g, b] = inkspec_sim::Palette::Pure.rgb(*ink);
            let found = nearest(frame, Rgb888::new(r, g, b));
            assert!(format!("{found:?}").contains(&format!("{ink:?}")), "{found:?} for {ink:?}");
            assert_eq!(shares(frame, Rgb888::new(r, g, b), [found]), [64], "{ink:?}");
        }
    }
    use Ink::*;
    let seven = [Black, White, Red, Yellow, Green, Blue, Orange];
    check(&mut acep::Frame::new(), &seven);
    check(&mut committed::Frame::new(), &[Black, White]);
    check(&mut Frame::<Released<acep::Color>, [u8; acep::FRAME_BYTES]>::new(), &seven);
    let greys = [Black, Dark, Light, White];
    check(&mut Frame::<Released<wide::Gray4Color>, [u8; wide::GRAY4_FRAME_BYTES]>::new(), &greys);
    check(&mut wide::Gray4Frame::new(), &greys);
    check(&mut c38::Frame::new(), &[Black, White, Yellow]);
    check(&mut winstar::Frame::new(), &[Black, White]);
}

#[test]
fn a_grey_keeps_its_brightness_and_takes_no_colour() {
    use acep::Color::{Black, White};
    use wide::Gray4Color as Grey;
    let (mut colour, mut greys) = (acep::Frame::new(), wide::Gray4Frame::new());
    for level in 0..=255 {
        let grey = Gray8::new(level);
        assert_eq!(nearest(&mut colour, grey.into()), if level < 128 { Black } else { White });
        let [black, white] = shares(&mut colour, grey, [Black, White]);
        assert_eq!(black + white, 64);
        assert!((white * 255 / 64).abs_diff(level.into()) <= 3, "{level}: {white}");

        let counts = shares(&mut greys, grey, [Grey::Black, Grey::Dark, Grey::Light, Grey::White]);
        let mean = (85 * counts[1] + 170 * counts[2] + 255 * counts[3]) / 64;
        assert!(mean.abs_diff(level.into()) <= 1, "{level}: {counts:?}");
        assert!(counts.iter().filter(|count| **count > 0).count() <= 2);
    }
    assert_eq!(shares(&mut greys, Gray2::new(1), [Grey::Dark]), [64]);
    assert_eq!(shares(&mut greys, Gray4::new(10), [Grey::Light]), [64]);
}

#[test]
fn a_colour_that_is_no_ink_goes_by_hue_and_brightness() {
    use seengreat::Color::{Black, Red, White};
    let frame = &mut seengreat::Frame::new();
    for (colour, ink) in [
        (Rgb888::CSS_CRIMSON, Red),
        (Rgb888::CSS_ORANGE, Red),
        (Rgb888::CSS_NAVY, Black),
        (Rgb888::BLUE, Black),
        (Rgb888::YELLOW, White),
        (Rgb888::CYAN, White),
    ] {
        assert_eq!(nearest(frame, colour), ink, "{colour:?}");
    }
    assert_eq!(shares(frame, Rgb888::new(255, 128, 128), [Red, White]), [32, 32]);
    assert_eq!(shares(frame, Rgb888::new(128, 0, 0), [Red, Black]), [32, 32]);
    // By Rec. 601, green has 59 % of white's brightness.
    assert_eq!(shares(frame, Rgb565::GREEN, [White, Black]), [37, 27]);

    use acep::Color::{Blue, Green};
    assert_eq!(shares(&mut acep::Frame::new(), Rgb888::CYAN, [Green, Blue]), [32, 32]);
}

/// A gradient as a BMP file, and a fill that reaches as far as coordinates can.
fn shade<C: Palette>(frame: &mut Frame<C, impl StorageMut>) {
    let below = Rectangle::new(Point::new(i32::MIN, 37), Size::new(u32::MAX, u32::MAX));
    frame.dithered().fill_solid(&below, Rgb888::new(200, 90, 90)).unwrap();
    let pixel = |x, y| image::Rgb([255, (x * 6) as u8, (y * 6) as u8]);
    let mut file = Cursor::new(Vec::new());
    image::RgbImage::from_fn(40, 40, pixel).write_to(&mut file, image::ImageFormat::Bmp).unwrap();
    let bmp = Bmp::<Rgb888>::from_slice(file.get_ref()).unwrap();
    Image::new(&bmp, Point::new(-3, -2)).draw(&mut frame.dithered()).unwrap();
}

#[test]
fn a_dithered_picture_is_the_same_when_paged() {
    let (sim, mut display, _) = bench!(seengreat);
    for rotation in ROTATIONS {
        let mut frame = seengreat::Frame::new();
        frame.set_rotation(rotation);
        shade(&mut frame);
        display.show(&frame).unwrap();
        let whole = sim.picture();
        let inks =
            || (0..122).flat_map(|x| (0..250).map(move |y| (x, y))).map(|(x, y)| whole.ink(x, y));
        assert!(seengreat::Color::INKS.iter().all(|(_, ink)| inks().any(|found| found == *ink)));

        display.show(&seengreat::Frame::new()).unwrap();
        let mut rows = [0; 61 * seengreat::ROW_BYTES];
        let draw = |page: &mut seengreat::Page| {
            page.set_rotation(rotation);
            shade(page);
        };
        display.update(seengreat::modes::FULL.paged(&mut rows, draw)).unwrap();
        assert_eq!(sim.picture(), whole, "{rotation:?}");
    }
}

/// A 1-bit BMP of one row, whose first four pixels take the palette's first entry.
fn one_bit_bmp(palette: [u32; 2]) -> Vec<u8> {
    // The size, reserved, the pixels' offset; the header's size, 8 x 1, one plane of one bit.
    let header = [66, 0, 62, 40, 8, 1, 0x0001_0001, 0, 4, 0, 0, 2, 0];
    let words = header.into_iter().chain(palette).chain([0x0F]);
    b"BM".iter().copied().chain(words.flat_map(u32::to_le_bytes)).collect()
}

#[test]
fn a_one_bit_bmp_is_no_negative() {
    use winstar::Color::{Black, White};
    fn ends<T: PixelColor + Into<Rgb888>>(
        bmp: impl ImageDrawable<Color = T>,
    ) -> [winstar::Color; 2] {
        let mut frame = winstar::Frame::new();
        Image::new(&bmp, Point::zero()).draw(&mut frame.nearest::<T>()).unwrap();
        [0, 7].map(|x| frame.pixel(Point::new(x, 0)).unwrap())
    }
    for (palette, inks) in [([0, 0xFF_FFFF], [Black, White]), ([0xFF_FFFF, 0], [White, Black])] {
        let file = one_bit_bmp(palette);
        assert_eq!(ends(Bmp::<Rgb888>::from_slice(&file).unwrap()), inks);
        assert_eq!(ends(Bmp::<Gray8>::from_slice(&file).unwrap()), inks);
        assert_eq!(ends(Bmp::<BinaryColor>::from_slice(&file).unwrap()), inks);
    }
}

#[test]
fn text_in_rgb_matches_text_in_the_panel_s_own_ink() {
    fn write<D: DrawTarget<Error: std::fmt::Debug, Color: From<Rgb888>>>(
        target: &mut D,
        red: D::Color,
    ) {
        let font = FontRenderer::new::<fonts::u8g2_font_helvB12_tr>();
        let (top, colour) = (VerticalPosition::Top, FontColor::Transparent(red));
        font.render("Frost", Point::new(2, 2), top, colour, target).unwrap();
        let bounds = Rectangle::new(Point::new(2, 30), Size::new(60, 60));
        let style = MonoTextStyle::new(&FONT_6X10, red);
        TextBox::new("Bring the plants in tonight", bounds, style).draw(target).unwrap();
    }
    let [mut own, mut near, mut dithered] = [const { seengreat::Frame::new() }; 3];
    write(&mut own, seengreat::Color::Red);
    write(&mut near.nearest::<Rgb565>(), Rgb565::CSS_CRIMSON);
    write(&mut dithered.dithered::<Rgb888>(), Rgb888::RED);
    assert_ne!(own.as_bytes(), seengreat::Frame::new().as_bytes());
    assert_eq!(near.as_bytes(), own.as_bytes());
    assert_eq!(dithered.as_bytes(), own.as_bytes());
}

/// A user's own conversion, which must not clash with anything generated. embedded-text needs one.
impl From<Rgb888> for seengreat::Color {
    fn from(_: Rgb888) -> Self {
        Self::Black
    }
}

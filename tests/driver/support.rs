//! What the tests share. Expected pictures are worked out here, apart from any frame.

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use inkspec::__v1::Palette;
use inkspec::{Frame, Rotation};
use inkspec_sim::{Event, Ink, Picture, Simulator};

pub const ROTATIONS: [Rotation; 4] =
    [Rotation::Deg0, Rotation::Deg90, Rotation::Deg180, Rotation::Deg270];

/// A generated colour type, with the panel that it was generated from.
pub trait Glass: Palette + std::fmt::Debug {
    const PANEL: &str;
    const INKS: &[(Self, Ink)];

    fn simulator() -> Simulator {
        Simulator::new(Self::PANEL).unwrap()
    }
}

macro_rules! glass {
    ($($colour:ty, $panel:literal, [$($ink:ident),*];)*) => {$(
        impl Glass for $colour {
            const PANEL: &str = $panel;
            const INKS: &[(Self, Ink)] = &[(Self::Black, Ink::Black), (Self::White, Ink::White), $((Self::$ink, Ink::$ink)),*];
        }
    )*};
}

glass! {
    crate::winstar::Color, "waa0213a2aaa6nxxx000", [];
    crate::seengreat::Color, "seengreat-2in13-rbw", [Red];
    crate::epa::Color, "epa128296a101a", [];
    crate::microtips::Color, "mt-depg0583rwu790f2", [Red];
    crate::c38::Color, "gdew0213c38", [Yellow];
    crate::wide::Color, "tests/driver/panels/wide.toml", [];
    crate::wide::Gray4Color, "tests/driver/panels/wide.toml", [Dark, Light];
    crate::bytewise::Color, "tests/driver/panels/bytewise.toml", [];
    crate::carried::Color, "tests/driver/panels/carried.toml", [];
    crate::cascade::Color, "tests/driver/panels/cascade.toml", [];
    crate::crooked::Color, "tests/driver/panels/crooked.toml", [];
    crate::halves::Color, "tests/driver/panels/halves.toml", [];
    crate::branching::Color, "tests/driver/panels/branching.toml", [];
}

/// A simulator, a display of this type on it, and a white sheet.
macro_rules! bench {
    ($panel:ident) => {
        $crate::support::bench!($panel, Display)
    };
    ($panel:ident, $display:ident) => {{
        let sim = <$crate::$panel::Color as $crate::support::Glass>::simulator();
        let display = $crate::$panel::$display::new(
            sim.spi(),
            sim.dc(),
            sim.reset(),
            sim.busy(),
            sim.delay(),
        );
        (sim, display, $crate::support::Sheet::new($crate::$panel::Frame::new()))
    }};
}
pub(crate) use bench;

/// Runs a block once for each of these panels, with `panel` as its module.
macro_rules! for_each {
    ($alias:ident in [$($name:ident),+] $body:block) => {$({
        use $crate::$name as $alias;
        println!("{}", stringify!($name));
        $body
    })+};
}
pub(crate) use for_each;

/// A frame, and the picture that it ought to hold.
#[derive(Clone)]
pub struct Sheet<C, const N: usize> {
    pub frame: Frame<C, [u8; N]>,
    inks: Vec<Ink>,
    size: Size,
}

impl<C: Glass, const N: usize> Sheet<C, N> {
    pub fn new(frame: Frame<C, [u8; N]>) -> Self {
        let size = frame.size();
        Self { frame, inks: vec![Ink::White; (size.width * size.height) as usize], size }
    }

    pub fn picture(&self) -> Picture {
        Picture::from_fn(self.size.width, self.size.height, |x, y| {
            self.inks[(y * self.size.width + x) as usize]
        })
    }

    /// Notes that a point ought to have an ink, by the definition of rotation and mirroring.
    pub fn expect(&mut self, point: Point, ink: Ink) {
        let (right, bottom) = (self.size.width as i32 - 1, self.size.height as i32 - 1);
        let is_turned = matches!(self.frame.rotation(), Rotation::Deg90 | Rotation::Deg270);
        let x = if self.frame.is_mirrored() {
            (if is_turned { bottom } else { right }) - point.x
        } else {
            point.x
        };
        let (x, y) = match self.frame.rotation() {
            Rotation::Deg0 => (x, point.y),
            Rotation::Deg90 => (right - point.y, x),
            Rotation::Deg180 => (right - x, bottom - point.y),
            Rotation::Deg270 => (point.y, bottom - x),
        };
        if (0..=right).contains(&x) && (0..=bottom).contains(&y) {
            self.inks[(y * (right + 1) + x) as usize] = ink;
        }
    }

    /// Covers an area with noise in the first so many inks.
    pub fn scribble(&mut self, area: Rectangle, inks: usize, random: &mut fastrand::Rng) {
        let chosen: Vec<(C, Ink)> = area.points().map(|_| C::INKS[random.usize(..inks)]).collect();
        self.frame.fill_contiguous(&area, chosen.iter().map(|pair| pair.0)).unwrap();
        area.points().zip(chosen).for_each(|(point, (_, ink))| self.expect(point, ink));
    }

    pub fn scribble_all(&mut self, seed: u64) {
        self.scribble(
            self.frame.bounding_box(),
            C::INKS.len(),
            &mut fastrand::Rng::with_seed(seed),
        );
    }

    /// Scribbles in black and white on an unaligned area, which it returns.
    pub fn touch(&mut self, seed: u64) -> Rectangle {
        let area =
            Rectangle::new(Point::new(3 + seed as i32 % 9, 5 + seed as i32 % 4), Size::new(21, 9));
        self.scribble(area, 2, &mut fastrand::Rng::with_seed(seed));
        area
    }

    /// Turns the frame at random, and picks an area that may hang over its edges.
    pub fn random_area(&mut self, random: &mut fastrand::Rng) -> Rectangle {
        self.frame.set_rotation(ROTATIONS[random.usize(..4)]);
        self.frame.set_mirrored(random.bool());
        let size = self.frame.size();
        let corner =
            Point::new(random.i32(-9..size.width as i32), random.i32(-9..size.height as i32));
        Rectangle::new(corner, Size::new(random.u32(..50), random.u32(..30)))
    }

    /// The glass shows this sheet, and the chip was used properly and is safely asleep.
    #[track_caller]
    pub fn assert_on(&self, sim: &Simulator) {
        assert_eq!(sim.picture(), self.picture());
        assert_eq!(sim.finish(), []);
        assert!(sim.is_asleep() && !sim.supplies_on());
    }
}

/// The data of each use of a command since the trace was last taken.
pub fn sent(sim: &Simulator, wanted: u8) -> Vec<Vec<u8>> {
    let data = |event: &Event| match event {
        Event::Command { opcode, data } if *opcode == wanted => Some(data.clone()),
        _ => None,
    };
    sim.take_trace().events().iter().filter_map(data).collect()
}

/// The update options of each SSD16xx refresh since the trace was last taken.
pub fn refreshes(sim: &Simulator) -> Vec<u8> {
    sent(sim, 0x22).concat().into_iter().filter(|options| options & 0x04 != 0).collect()
}

/// What the Waveshare 2.13" V4 driver starts each kind of refresh with.
pub const FULL: u8 = 0xF7;
pub const FAST: u8 = 0xC7;
pub const PARTIAL: u8 = 0xFF;

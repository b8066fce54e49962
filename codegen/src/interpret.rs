//! Runs a description without compiling it, on the bytes and the interpreter that firmware gets.

use embedded_hal::delay::DelayNs;
use inkspec_runtime::__private::{Area, PixelSource, plan_partial, plan_whole};
use inkspec_runtime::__v1::Format;
use inkspec_runtime::bus::{Bus, Capped};
use inkspec_runtime::lines::{BusyLine, ResetLine};
use inkspec_runtime::{Display, Error};

use crate::lower::{self, Driver, FrameLayout};
use crate::model::{Ink, Mode, ModeKind, Panel};

type Shown<BUS, RST, BUSY> = Result<(), Error<BUS, RST, BUSY>>;

/// A driver for a loaded panel.
pub struct Interpreter<'p, BUS, RST, BUSY, DELAY> {
    panel: &'p Panel,
    driver: Driver,
    display: Display<(), Capped<BUS>, RST, BUSY, DELAY>,
    /// The last frame that was shown.
    shown: Vec<u8>,
}

impl<'p, BUS: Bus, RST: ResetLine, BUSY: BusyLine, DELAY: DelayNs>
    Interpreter<'p, BUS, RST, BUSY, DELAY>
{
    pub fn new(panel: &'p Panel, bus: BUS, reset: RST, busy: BUSY, delay: DELAY) -> Self {
        let bus = Capped::new(bus, if panel.controller.select_each_byte { 1 } else { usize::MAX });
        let display = Display::untyped(bus, reset, busy, delay, panel.partials_between_full.into());
        Self { panel, driver: lower::driver(panel), display, shown: Vec::new() }
    }

    /// Shows a picture, given as the ink at each x and y, in one of the panel's modes.
    ///
    /// A partial mode updates what has changed since the last picture, so its first is a full
    /// refresh. An ink that the mode's frame lacks is shown as white.
    pub fn show(
        &mut self,
        mode: &Mode,
        picture: impl Fn(u32, u32) -> Ink,
    ) -> Shown<BUS::Error, RST::Error, BUSY::Error> {
        let layout = &self.driver.frames[self.driver.modes[self.index_of(mode)].frame];
        self.show_frame(mode, pack(layout, picture))
    }

    /// The same for a picture that is [packed](pack) already.
    pub fn show_frame(
        &mut self,
        mode: &Mode,
        new: Vec<u8>,
    ) -> Shown<BUS::Error, RST::Error, BUSY::Error> {
        let old = std::mem::take(&mut self.shown);
        let result = self.update(mode, &new, Scope::Changes(&old));
        self.shown = new;
        result
    }

    /// The same for a frame's bytes, which the caller keeps.
    pub fn update(
        &mut self,
        mode: &Mode,
        new: &[u8],
        scope: Scope,
    ) -> Shown<BUS::Error, RST::Error, BUSY::Error> {
        let lowered = &self.driver.modes[self.index_of(mode)];
        let (spec, full) = (lowered.spec(), self.driver.modes[0].spec());
        let format = self.driver.frames[lowered.frame].format;
        let frames = |old| Frames { format, old, new };
        let (area, old) = match scope {
            _ if mode.kind != ModeKind::Partial => {
                return self
                    .display
                    .run(|context| plan_whole(context, &spec, &full, frames(new), None));
            }
            Scope::Changes(old) => (format.difference(old, new), Some(old)),
            Scope::Area(area) => (area, None),
        };
        let (has_old, frames) = (old.is_some(), frames(old.unwrap_or(new)));
        self.display.run(|context| plan_partial(context, &spec, &full, area, has_old, frames, None))
    }

    fn index_of(&self, mode: &Mode) -> usize {
        self.panel.modes.iter().position(|other| other.name == mode.name).unwrap_or(0)
    }
}

/// What a partial refresh covers.
#[derive(Clone, Copy)]
pub enum Scope<'a> {
    /// Whatever differs from this frame, which is on the glass.
    Changes(&'a [u8]),
    Area(Option<Area>),
}

/// The bytes of a frame that holds a picture.
pub fn pack(layout: &FrameLayout, picture: impl Fn(u32, u32) -> Ink) -> Vec<u8> {
    pack_pixels(layout, &picture)
}

/// Not generic, so that the loop is compiled here, optimised, and not in each unoptimised test.
fn pack_pixels(layout: &FrameLayout, picture: &dyn Fn(u32, u32) -> Ink) -> Vec<u8> {
    let format = &layout.format;
    let white =
        |plane: u8| std::iter::repeat_n(format.pattern(plane, format.white), format.plane_bytes());
    let mut bytes: Vec<u8> = (0..format.planes).flat_map(white).collect();
    for y in 0..format.height {
        for x in 0..format.width {
            let ink = picture(x.into(), y.into());
            if let Some((_, value)) = layout.values.iter().find(|(other, _)| *other == ink) {
                let place = format.place(x.into(), y.into());
                format.put(&mut bytes, format.plane_bytes(), place, *value);
            }
        }
    }
    bytes
}

struct Frames<'a> {
    format: Format,
    old: &'a [u8],
    new: &'a [u8],
}

impl PixelSource for Frames<'_> {
    fn format(&self) -> &Format {
        &self.format
    }

    fn bytes(&mut self, old: bool, offset: usize) -> &[u8] {
        if old { self.old } else { self.new }.get(offset..).unwrap_or_default()
    }

    fn row(&mut self, old: bool, row: usize) -> [&[u8]; 2] {
        self.format.rows_from(if old { self.old } else { self.new }, self.format.plane_bytes(), row)
    }

    fn forget_old(&mut self) {
        self.old = self.new;
    }
}

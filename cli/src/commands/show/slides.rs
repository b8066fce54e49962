//! The pictures that are to be shown, on any board.

use std::path::PathBuf;

use embedded_hal::delay::DelayNs;
use inkspec_codegen::interpret::Interpreter;
use inkspec_codegen::model::{Mode, ModeKind, Mounting, Panel};
use inkspec_photos::{Bitmap, before_partial, test_card};
use inkspec_runtime::Error;
use inkspec_runtime::bus::Bus;
use inkspec_runtime::lines::{BusyLine, ResetLine};

use crate::console;
use crate::failure::Result;
use crate::fitting::FittingFlags;

pub struct Slides<'p> {
    pub panel: &'p Panel,
    pub mode: &'p Mode,
    /// In the panel's own orientation.
    pub pictures: Vec<Bitmap>,
}

impl<'p> Slides<'p> {
    /// With no images, it shows the test card. Each picture is upright where the panel is mounted so.
    pub fn new(
        panel: &'p Panel,
        mode: &'p Mode,
        mounting: Mounting,
        images: &[PathBuf],
        fitting: FittingFlags,
    ) -> Result<Self> {
        let is_partial = mode.kind == ModeKind::Partial;
        let upright: Vec<Bitmap> = if images.is_empty() {
            let (width, height) = mounting.upright_size(panel);
            let card = test_card(width, height, &mode.inks);
            is_partial.then(|| before_partial(&card)).into_iter().chain([card]).collect()
        } else {
            let prepare = |path: &PathBuf| fitting.picture(path, panel, mode, mounting);
            images.iter().map(prepare).collect::<Result<_>>()?
        };
        if is_partial && images.len() == 1 {
            console::note(format_args!(
                "warning: one image is a full refresh; give a second to see a `{}` update",
                mode.name
            ));
        }
        Ok(Self { panel, mode, pictures: upright.iter().map(|it| it.mounted(mounting)).collect() })
    }

    /// Shows each picture in turn. `go_on` is told the index of each that has been shown.
    #[expect(clippy::type_complexity, reason = "each part of the board has a type")]
    pub fn run<BUS: Bus, RST: ResetLine, BUSY: BusyLine>(
        &self,
        bus: BUS,
        reset: RST,
        busy: BUSY,
        delay: impl DelayNs,
        mut go_on: impl FnMut(usize) -> bool,
    ) -> std::result::Result<(), Error<BUS::Error, RST::Error, BUSY::Error>> {
        let mut driver = Interpreter::new(self.panel, bus, reset, busy, delay);
        for (index, picture) in self.pictures.iter().enumerate() {
            driver.show(self.mode, |x, y| picture.ink(x, y))?;
            if !go_on(index) {
                break;
            }
        }
        Ok(())
    }
}

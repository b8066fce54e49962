//! `inkspec show`.

#[cfg(target_os = "linux")]
mod linux;
mod wiring;

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use embedded_hal::delay::DelayNs;
use inkspec_codegen::interpret::Interpreter;
use inkspec_codegen::model::{Mode, Panel};
use inkspec_photos::Fitting;
use inkspec_runtime::Rotation;
use inkspec_runtime::bus::Bus;
use inkspec_runtime::lines::{BusyLine, ResetLine};
use inkspec_sim::{MisuseKind, Palette, Picture, Simulator};

use crate::failure::{Failure, Result};
use crate::output::{self, Force, Outputs};
use crate::{catalogue, console};

/// Run a panel's driver on the simulator, or on a Linux SPI device
#[derive(clap::Args)]
#[command(after_help = "Examples:
  inkspec show my-panel.toml --out card.png
  inkspec show gdew0213c38 photo.jpg --crop --out glass.png --trace bus.trace
  inkspec show waa0213a2aaa6nxxx000 a.png b.png --mode partial --out glass.png
  inkspec show my-panel.toml photo.jpg --board waveshare-hat
  inkspec show my-panel.toml --spi /dev/spidev0.0 --dc 25 --reset 17 --busy 24

No panel has been tried on hardware.")]
pub struct Args {
    /// An id, an alias, or a path that ends in .toml
    panel: String,
    /// PNG, JPEG, BMP or GIF files, shown in turn [default: a test card]
    #[arg(value_name = "IMAGE")]
    images: Vec<PathBuf>,
    /// full, fast, partial, gray4 or another of the panel's. With partial, the first image is a
    /// full refresh and each later one an update of what changed
    #[arg(long, default_value = "full")]
    mode: String,
    /// Write what the simulated glass shows at the end, in pure inks
    #[arg(short, long, value_name = "PNG")]
    out: Option<PathBuf>,
    /// Write what the driver put on the simulator's wires
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
    /// Turn each image clockwise [default: 90 where that suits the panel's shape]
    #[arg(long, value_name = "DEGREES", value_parser = rotation())]
    rotate: Option<Rotation>,
    /// Fill the panel and lose the image's edges, instead of leaving white margins
    #[arg(long)]
    crop: bool,
    /// Take the nearest ink for each pixel, which suits text and drawings
    #[arg(long)]
    no_dither: bool,
    #[command(flatten)]
    force: Force,
    #[command(flatten)]
    wiring: wiring::Flags,
}

fn rotation() -> impl TypedValueParser<Value = Rotation> {
    PossibleValuesParser::new(["0", "90", "180", "270"]).map(|degrees| match degrees.as_str() {
        "90" => Rotation::Deg90,
        "180" => Rotation::Deg180,
        "270" => Rotation::Deg270,
        _ => Rotation::Deg0,
    })
}

impl Args {
    pub fn run(self) -> Result {
        let (panel, descriptions) = catalogue::panel(&self.panel)?;
        let mode = find_mode(&panel, &self.mode)?;
        let wiring = self.wiring.resolve(&panel, mode)?;
        let show = Show { panel: &panel, mode, pictures: self.pictures(&panel, mode)? };

        // A real panel gets only what has run to the end on the simulator.
        let sim = show.simulate()?;
        let mut outputs = Outputs::new(self.force, descriptions.iter().chain(&self.images));
        if let Some(path) = &self.out {
            outputs.add(path, output::PNG, sim.picture().to_png(Palette::Pure))?;
        }
        if let Some(path) = &self.trace {
            outputs.add(path, output::TRACE, sim.trace().to_string())?;
        }
        if let Some(wiring) = &wiring {
            wiring.drive(&show)?;
        }
        outputs.commit()?;

        let totals = sim.totals();
        console::note(format_args!(
            "{}: {} bytes and {:.1} s on the simulator",
            panel.id,
            totals.bytes,
            totals.elapsed.as_secs_f32()
        ));
        if self.out.is_none() && self.trace.is_none() && wiring.is_none() {
            console::note("help: add `--out glass.png` to see the picture");
        }
        Ok(())
    }

    fn pictures(&self, panel: &Panel, mode: &Mode) -> Result<Vec<Picture>> {
        if self.images.is_empty() {
            return Ok(vec![inkspec_photos::test_card(
                panel.width.into(),
                panel.height.into(),
                &mode.inks,
            )]);
        }
        let fitting = Fitting { rotation: self.rotate, crop: self.crop, dither: !self.no_dither };
        let prepare = |path: &PathBuf| {
            let image =
                inkspec_photos::read(path).map_err(|error| Failure::Input(error.to_string()))?;
            Ok(inkspec_photos::prepare(&image, panel, mode, fitting))
        };
        self.images.iter().map(prepare).collect()
    }
}

fn find_mode<'p>(panel: &'p Panel, name: &str) -> Result<&'p Mode> {
    panel.mode(name).ok_or_else(|| {
        let names: Vec<&str> = panel.modes.iter().map(|mode| mode.name.as_str()).collect();
        let message = format!("`{}` has no `{name}` mode; it has {}", panel.id, names.join(", "));
        match ["fast", "partial", "gray4"].contains(&name.to_lowercase().as_str()) {
            true => Failure::Input(message),
            false => Failure::Usage(message),
        }
    })
}

/// What is to be shown, on any board.
struct Show<'p> {
    panel: &'p Panel,
    mode: &'p Mode,
    pictures: Vec<Picture>,
}

impl Show<'_> {
    fn simulate(&self) -> Result<Simulator> {
        let sim = Simulator::from_panel(self.panel);
        let outcome = self.run(sim.read_bus(), sim.reset(), sim.busy(), sim.delay(), || false);
        // The checker has judged opcodes and lengths already, and knows which are waived.
        let checked = [MisuseKind::UnknownCommand, MisuseKind::WrongLength];
        for misuse in sim.finish().iter().filter(|misuse| !checked.contains(&misuse.kind)) {
            console::note(format_args!("warning: {misuse}"));
        }
        outcome?;
        if self.pictures.last() != Some(&sim.picture()) {
            console::note("warning: the simulated glass does not show the picture that was sent");
        }
        Ok(sim)
    }

    /// Shows each picture, unless `is_interrupted` before it.
    fn run(
        &self,
        bus: impl Bus<Error: std::fmt::Debug>,
        reset: impl ResetLine<Error: std::fmt::Debug>,
        busy: impl BusyLine<Error: std::fmt::Debug>,
        delay: impl DelayNs,
        is_interrupted: impl Fn() -> bool,
    ) -> Result {
        let mut driver = Interpreter::new(self.panel, bus, reset, busy, delay);
        self.pictures.iter().try_for_each(|picture| {
            if is_interrupted() {
                return Err(Failure::Input("interrupted".into()));
            }
            let shown = driver.show(self.mode, |x, y| picture.ink(x, y));
            shown.map_err(|error| Failure::Input(error.to_string()))
        })
    }
}

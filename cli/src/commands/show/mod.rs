//! `inkspec show`.

mod flags;
mod inky;
mod product;
mod simulate;
mod slides;
#[cfg_attr(target_os = "linux", path = "linux/mod.rs")]
#[cfg_attr(not(target_os = "linux"), path = "elsewhere.rs")]
mod system;
mod wiring;

use std::path::PathBuf;

use inkspec_codegen::choice;
use inkspec_codegen::model::Panel;
use inkspec_photos::Colours;
use inkspec_sim::{Palette, Picture};

use self::flags::WiringFlags;
use self::product::{Product, names_a_panel};
use self::simulate::simulate;
use self::slides::Slides;
use crate::console;
use crate::failure::{Failure, Result};
use crate::fitting::FittingFlags;
use crate::output::{self, Force, Outputs};

/// Run a panel's driver on the simulator, or on a Linux SPI device
#[derive(clap::Args)]
#[command(after_help = "Examples:
  inkspec show my-panel.toml --out card.png
  inkspec show gdew0213c38 photo.jpg --crop --paper --out glass.png --trace bus.trace
  inkspec show waa0213a2aaa6nxxx000 a.png b.png --mode partial --out glass.png
  inkspec show my-panel.toml photo.jpg --board waveshare-hat
  inkspec show --board inky photo.jpg
  inkspec show my-panel.toml --spi /dev/spidev0.0 --dc 25 --reset 17 --busy 24

No panel has been tried on hardware.")]
pub struct Args {
    /// An id, an alias, or a path that ends in .toml. Leave it out if --board tells the panel
    #[arg(required_unless_present = "board")]
    panel: Option<PathBuf>,
    /// PNG, JPEG, BMP, GIF, WebP or TIFF files, shown in turn [default: a test card]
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
    /// Write --out in the colours of real glass, in place of pure inks
    #[arg(long, requires = "out")]
    paper: bool,
    #[command(flatten)]
    fitting: FittingFlags,
    #[command(flatten)]
    force: Force,
    #[command(flatten)]
    wiring: WiringFlags,
}

impl Args {
    pub fn run(mut self) -> Result {
        if let Some(first) = &self.panel
            && self.wiring.board.is_some()
            && !names_a_panel(first)?
        {
            self.images.splice(..0, self.panel.take());
        }
        let name = self.panel.as_ref().map(|name| name.to_string_lossy());
        let Product { board, panel, mounting, files } =
            Product::find(name.as_deref(), &self.wiring)?;
        let mode = &panel.modes[choice::mode_index(&panel, &self.mode)?];
        let wiring = self.wiring.resolve(board.as_ref(), &panel, mode)?;
        let slides = Slides::new(&panel, mode, mounting, &self.images, self.fitting)?;

        // A real panel gets only what has run to the end on the simulator.
        let sim = simulate(&slides)?;
        let mut outputs = Outputs::new(self.force, files.iter().chain(&self.images));
        if let Some(path) = &self.out {
            outputs.add(path, output::PNG, self.png(&panel, &sim.picture())?)?;
        }
        if let Some(path) = &self.trace {
            outputs.add(path, output::TRACE, sim.trace().to_string())?;
        }
        if let Some(wiring) = &wiring {
            system::drive(wiring, &slides)?;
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

    fn png(&self, panel: &Panel, glass: &Picture) -> Result<Vec<u8>> {
        if !self.paper {
            return Ok(glass.to_png(Palette::Pure));
        }
        let png = Colours::of(panel).png(glass.width(), glass.height(), |x, y| glass.ink(x, y));
        png.map_err(|cause| Failure::Input(format!("cannot make the PNG: {cause}")))
    }
}

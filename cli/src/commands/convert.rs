//! `inkspec convert`.

use std::path::PathBuf;

use inkspec_codegen::model::Mounting;
use inkspec_codegen::{choice, interpret, lower};

use crate::catalogue;
use crate::failure::Result;
use crate::fitting::FittingFlags;
use crate::output::{FileKind, Force, Outputs};

/// A frame has no header, so nothing tells it from a file that the user would miss.
const FRAME: FileKind = FileKind { name: "the same frame", recognises: |_| false };

/// Write an image as the bytes of a frame, which firmware shows with `Image::from_bytes`
#[derive(clap::Args)]
#[command(after_help = "Examples:
  inkspec convert gdep073e01 photo.jpg --crop -o screen.bin
  inkspec convert my-panel.toml chart.png --no-dither -o screen.bin --force

The bytes are those of `inkspec::screen!`. `inkspec show` takes the same flags, and previews them.")]
pub struct Args {
    /// An id, an alias, or a path that ends in .toml
    panel: String,
    /// A PNG, JPEG, BMP, GIF, WebP or TIFF file
    image: PathBuf,
    /// The file to write, or - for standard output
    #[arg(short, long, value_name = "FILE")]
    out: PathBuf,
    /// The mode that will show it, such as gray4
    #[arg(long, default_value = "full")]
    mode: String,
    #[command(flatten)]
    fitting: FittingFlags,
    #[command(flatten)]
    force: Force,
}

impl Args {
    pub fn run(self) -> Result {
        let (panel, descriptions) = catalogue::panel(&self.panel)?;
        let index = choice::mode_index(&panel, &self.mode)?;
        let picture =
            self.fitting.picture(&self.image, &panel, &panel.modes[index], Mounting::default())?;

        let driver = lower::driver(&panel);
        let layout = &driver.frames[driver.modes[index].frame];
        let bytes = interpret::pack(layout, |x, y| picture.ink(x, y));
        let outputs = Outputs::new(self.force, descriptions.iter().chain([&self.image]));
        outputs.write_one(Some(&self.out), FRAME, bytes)
    }
}

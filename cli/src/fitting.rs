//! What `show` and `convert` share: the mode, and how an image is made to fit the panel.

use std::path::Path;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use inkspec_codegen::model::{Mode, Panel};
use inkspec_photos::{Bitmap, Fitting};
use inkspec_runtime::Rotation;

use crate::failure::{Failure, Result};

#[derive(Clone, Copy, clap::Args)]
pub struct FittingFlags {
    /// Turn each image clockwise [default: 90 where that suits the panel's shape]
    #[arg(long, value_name = "DEGREES", value_parser = degrees())]
    rotate: Option<Rotation>,
    /// Fill the panel and lose the image's edges, instead of leaving white margins
    #[arg(long)]
    crop: bool,
    /// Take the nearest ink for each pixel, which suits text and drawings
    #[arg(long)]
    no_dither: bool,
}

fn degrees() -> impl TypedValueParser<Value = Rotation> {
    PossibleValuesParser::new(["0", "90", "180", "270"])
        .map(|degrees| rotation(degrees.parse().unwrap_or_default()))
}

pub fn rotation(degrees: u16) -> Rotation {
    match degrees {
        90 => Rotation::Deg90,
        180 => Rotation::Deg180,
        270 => Rotation::Deg270,
        _ => Rotation::Deg0,
    }
}

impl FittingFlags {
    /// Reads an image, and makes it a picture of this width and height in the mode's inks.
    pub fn picture(
        self,
        path: &Path,
        size: (u32, u32),
        panel: &Panel,
        mode: &Mode,
    ) -> Result<Bitmap> {
        let image =
            inkspec_photos::read(path).map_err(|error| Failure::Input(error.to_string()))?;
        let fitting = Fitting { rotation: self.rotate, crop: self.crop, dither: !self.no_dither };
        Ok(inkspec_photos::prepare_at(size, image, panel, mode, fitting))
    }
}

pub fn find_mode<'p>(panel: &'p Panel, name: &str) -> Result<&'p Mode> {
    panel.mode(name).ok_or_else(|| {
        let names: Vec<&str> = panel.modes.iter().map(|mode| mode.name.as_str()).collect();
        let message = format!("`{}` has no `{name}` mode; it has {}", panel.id, names.join(", "));
        match ["fast", "partial", "gray4"].contains(&name.to_lowercase().as_str()) {
            true => Failure::Input(message),
            false => Failure::Usage(message),
        }
    })
}

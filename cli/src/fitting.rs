//! What `show` and `convert` share: how an image is made to fit the panel.

use std::path::Path;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use inkspec_codegen::model::{Mode, Mounting, Panel};
use inkspec_photos::{Bitmap, Fitting, rotation};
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
        .try_map(|degrees| degrees.parse().ok().and_then(rotation).ok_or("not a quarter turn"))
}

impl FittingFlags {
    /// Reads an image, and makes it a picture in the mode's inks, of the panel's upright size.
    pub fn picture(
        self,
        path: &Path,
        panel: &Panel,
        mode: &Mode,
        mounting: Mounting,
    ) -> Result<Bitmap> {
        let image = inkspec_photos::read(path).map_err(Failure::input)?;
        let fitting = Fitting { rotation: self.rotate, crop: self.crop, dither: !self.no_dither };
        Ok(inkspec_photos::prepare(image, panel, mode, mounting, fitting))
    }
}

//! What the glass shows.

use std::io::Write;
use std::path::Path;
use std::{env, fmt, fs, io};

use image::codecs::png::PngEncoder;
use image::{ExtendedColorType, ImageEncoder};

use crate::{Error, Ink};

/// While this variable is set, snapshots are written instead of compared.
const UPDATE_SNAPSHOTS: &str = "INKSPEC_UPDATE_SNAPSHOTS";

/// The colours that stand for the inks in an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Palette {
    /// Saturated colours, for comparing.
    Pure,
    /// Muted colours that suggest real glass. They are not measured.
    Paper,
}

impl Palette {
    /// The red, green and blue of an ink.
    pub fn rgb(self, ink: Ink) -> [u8; 3] {
        let (pure, paper) = ink.colours();
        let [_, rgb @ ..] = if self == Self::Pure { pure } else { paper }.to_be_bytes();
        rgb
    }
}

/// An ink for each pixel of a panel, in its native orientation.
#[derive(Clone, PartialEq, Eq)]
pub struct Picture {
    width: u32,
    height: u32,
    inks: Vec<Ink>,
}

impl Picture {
    /// Makes a picture from the ink at each `x` and `y`.
    pub fn from_fn(width: u32, height: u32, mut ink: impl FnMut(u32, u32) -> Ink) -> Self {
        let mut inks = Vec::with_capacity(width as usize * height as usize);
        for y in 0..height {
            inks.extend((0..width).map(|x| ink(x, y)));
        }
        Self { width, height, inks }
    }

    pub(crate) fn white(width: u16, height: u16) -> Self {
        let inks = [Ink::White].repeat(usize::from(width) * usize::from(height));
        Self { width: width.into(), height: height.into(), inks }
    }

    /// Pixels in a row.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The number of rows.
    pub fn height(&self) -> u32 {
        self.height
    }

    /// The ink of one pixel.
    ///
    /// # Panics
    /// If the pixel is outside the picture.
    pub fn ink(&self, x: u32, y: u32) -> Ink {
        assert!(x < self.width && y < self.height, "({x}, {y}) is outside the picture");
        self.inks[y as usize * self.width as usize + x as usize]
    }

    pub(crate) fn row_mut(&mut self, y: usize) -> &mut [Ink] {
        &mut self.inks[y * self.width as usize..][..self.width as usize]
    }

    /// Leaves each pixel that was on its way to `goal` in a grey that is neither picture's.
    pub(crate) fn stop_short_of(&mut self, goal: &Self) {
        for (ink, goal) in self.inks.iter_mut().zip(&goal.inks).filter(|(ink, goal)| ink != goal) {
            *ink = if *goal == Ink::Dark { Ink::Light } else { Ink::Dark };
        }
    }

    /// The bytes of a PNG file, with one pixel for each of the panel's.
    ///
    /// # Panics
    /// If the picture has no pixels, which a panel's never does.
    pub fn to_png(&self, palette: Palette) -> Vec<u8> {
        let mut png = Vec::new();
        PngEncoder::new(&mut png)
            .write_image(&self.rgb(palette), self.width, self.height, ExtendedColorType::Rgb8)
            .expect("a picture with pixels can be encoded");
        png
    }

    /// Writes a PNG file, whole or not at all.
    pub fn save_png(&self, path: impl AsRef<Path>, palette: Palette) -> Result<(), Error> {
        let path = path.as_ref();
        write_whole(path, &self.to_png(palette))
            .map_err(|cause| Error::Io { path: path.into(), cause })
    }

    /// Compares the picture with a PNG file in pure inks.
    ///
    /// With `INKSPEC_UPDATE_SNAPSHOTS=1` in the environment, it writes the file instead.
    ///
    /// # Panics
    /// If the file is missing or differs. The picture is then saved beside it, as `NAME.new.png`.
    #[track_caller]
    pub fn assert_snapshot(&self, path: impl AsRef<Path>) {
        let path = path.as_ref();
        let save = |path: &Path| {
            // A folder that cannot be made shows as a file that cannot be written.
            let _ = path.parent().map(fs::create_dir_all);
            self.save_png(path, Palette::Pure)
        };
        if env::var_os(UPDATE_SNAPSHOTS).is_some_and(|value| !value.is_empty() && value != "0") {
            return save(path).expect("cannot update the snapshot");
        }
        if let Some(difference) = self.difference_from(path) {
            let new = path.with_extension("new.png");
            let saved = match save(&new) {
                Ok(()) => format!("The picture is in {}", new.display()),
                Err(error) => format!("The picture could not be saved: {error}"),
            };
            panic!("{}: {difference}\n{saved}; {UPDATE_SNAPSHOTS}=1 accepts it.", path.display());
        }
    }

    fn difference_from(&self, path: &Path) -> Option<String> {
        let snapshot = match image::open(path) {
            Ok(image) => image.into_rgb8(),
            Err(error) => return Some(format!("cannot read the snapshot: {error}")),
        };
        let (width, height) = snapshot.dimensions();
        if (width, height) != (self.width, self.height) {
            let size = format!("{} x {}", self.width, self.height);
            return Some(format!("the snapshot is {width} x {height}, and the picture {size}"));
        }
        let mut wrong = snapshot
            .enumerate_pixels()
            .filter(|(x, y, pixel)| pixel.0 != Palette::Pure.rgb(self.ink(*x, *y)));
        let (x, y, _) = wrong.next()?;
        let count = wrong.count() + 1;
        Some(format!(
            "{count} of its pixels differ; the first, ({x}, {y}), is now {}",
            self.ink(x, y)
        ))
    }

    fn rgb(&self, palette: Palette) -> Vec<u8> {
        self.inks.iter().map(|ink| palette.rgb(*ink)).collect::<Vec<_>>().into_flattened()
    }
}

fn write_whole(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut name = path.as_os_str().to_owned();
    name.push(format!(".{}.part", std::process::id()));
    let mut file = fs::File::create_new(&name)?;
    let written = file.write_all(bytes);
    drop(file);
    written.and_then(|()| fs::rename(&name, path)).inspect_err(|_| drop(fs::remove_file(&name)))
}

/// The size and a count of each ink, since a failed `assert_eq!` should not print every pixel.
impl fmt::Debug for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut counts = std::collections::BTreeMap::<Ink, usize>::new();
        for ink in &self.inks {
            *counts.entry(*ink).or_default() += 1;
        }
        write!(f, "Picture {} x {} {counts:?}", self.width, self.height)
    }
}

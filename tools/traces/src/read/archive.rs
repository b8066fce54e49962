//! The zip archive that sigrok and DSView both save, and the settings file in it.

use std::collections::BTreeMap;
use std::io::{self, BufReader, Read, Seek};

use inkspec_codegen::text;
use inkspec_sim::capture;
use zip::ZipArchive;

/// A minute of six channels at 25 MHz is half of this. More would take minutes to refuse or to read.
const LARGEST_CONTENT: u64 = 2 << 30;
const LARGEST_SETTINGS: u64 = 1 << 20;
/// No analyser has more.
const MOST_CHANNELS: usize = 256;

pub struct Archive<R> {
    zip: ZipArchive<BufReader<R>>,
    /// The unpacked size of each file, as the archive states it.
    sizes: BTreeMap<String, u64>,
}

impl<R: Read + Seek> Archive<R> {
    /// Reads only the directory, so a bad archive is refused before anything is unpacked.
    pub fn open(mut input: R) -> Result<Self, String> {
        input.rewind().map_err(|_| "an archive cannot be read from a pipe: give its file")?;
        let broken =
            |cause| format!("the archive is truncated or damaged ({cause}): save or copy it again");
        let mut zip = ZipArchive::new(BufReader::new(input)).map_err(broken)?;
        let mut sizes = BTreeMap::new();
        for index in 0..zip.len() {
            let file = zip.by_index_raw(index).map_err(broken)?;
            sizes.insert(file.name().to_owned(), file.size());
        }
        let total = sizes.values().fold(0_u64, |total, size| total.saturating_add(*size));
        if total > LARGEST_CONTENT {
            return Err(format!(
                "the archive is too large: it unpacks to {} MiB, and the limit is {} MiB. Save only the part with the update",
                total >> 20,
                LARGEST_CONTENT >> 20
            ));
        }
        Ok(Self { zip, sizes })
    }

    pub fn size(&self, name: &str) -> Option<u64> {
        self.sizes.get(name).copied()
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.sizes.keys().map(String::as_str)
    }

    /// Unpacks a file in pieces, and stops as soon as it outgrows its stated size.
    pub fn stream(
        &mut self,
        name: &str,
        mut take: impl FnMut(&[u8]) -> Result<(), String>,
    ) -> Result<(), String> {
        let damaged = |cause: &dyn std::fmt::Display| {
            format!("the archive is damaged in `{}`: {cause}", name.escape_debug())
        };
        let mut file = self.zip.by_name(name).map_err(|cause| damaged(&cause))?;
        let (mut left, mut piece) = (file.size(), vec![0; 1 << 16]);
        loop {
            let count = match file.read(&mut piece) {
                Ok(0) if left == 0 => return Ok(()),
                Ok(0) => return Err(damaged(&"it is shorter than stated")),
                Ok(count) => count,
                Err(cause) if cause.kind() == io::ErrorKind::Interrupted => continue,
                Err(cause) => return Err(damaged(&cause)),
            };
            left = left
                .checked_sub(count as u64)
                .ok_or_else(|| damaged(&"it is longer than stated"))?;
            take(&piece[..count])?;
        }
    }

    /// Unpacks a whole file.
    pub fn load(&mut self, name: &str, most: u64) -> Result<Vec<u8>, String> {
        let size = self.size(name).unwrap_or(0);
        if size > most {
            return Err(format!(
                "`{name}` in the archive is too large: it is over {} MiB",
                most >> 20
            ));
        }
        let mut bytes = Vec::with_capacity(size as usize);
        self.stream(name, |piece| {
            bytes.extend_from_slice(piece);
            Ok(())
        })?;
        Ok(bytes)
    }

    pub fn settings(&mut self, name: &str) -> Result<Settings, String> {
        let bytes = self.load(name, LARGEST_SETTINGS)?;
        let mut settings = BTreeMap::new();
        for (key, value) in text::decode(&bytes).lines().filter_map(|line| line.split_once('=')) {
            settings.entry(key.trim().into()).or_insert(value.trim().into());
        }
        Ok(Settings(settings))
    }
}

/// The keys of a session's first device.
pub struct Settings(BTreeMap<String, String>);

impl Settings {
    pub fn text(&self, key: &str) -> Option<&str> {
        self.0.get(key).map(String::as_str)
    }

    pub fn number(&self, key: &str) -> Result<u64, String> {
        let number = self.text(key).and_then(|text| text.parse().ok());
        number.ok_or_else(|| format!("the archive is damaged: it has no number for `{key}`"))
    }

    /// The seconds from one sample to the next.
    pub fn period(&self) -> Result<f64, String> {
        let rate = self.text("samplerate").and_then(capture::hertz);
        Ok(1.0 / rate.ok_or("the archive does not give its sample rate")?)
    }

    /// The name of each channel, from the one numbered `first`. One that was off has none.
    pub fn channels(&self, first: usize) -> Vec<String> {
        let name = |number| self.text(&format!("probe{number}")).unwrap_or_default().to_owned();
        (first..first + MOST_CHANNELS).map(name).collect()
    }
}

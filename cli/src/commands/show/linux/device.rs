//! What goes wrong with a device, put as advice.

use std::os::unix::fs::FileTypeExt;
use std::path::Path;
use std::{fs, io};

use embedded_hal::{digital, spi};
use inkspec_runtime::bus::BusError;
use inkspec_runtime::lines::PowerEnableError;

use crate::failure::Failure;

/// A kind of device file, and what to do when it cannot be used.
pub struct Device {
    /// Completes "it is not ...".
    pub name: &'static str,
    /// The group that owns it on Raspberry Pi OS.
    pub group: &'static str,
    pub if_missing: &'static str,
}

impl Device {
    pub fn failure(&self, path: &Path, cause: &io::Error) -> Failure {
        let Self { name, group, if_missing } = self;
        let is_device = fs::metadata(path).map(|found| found.file_type().is_char_device());
        let advice = match cause.kind() {
            io::ErrorKind::NotFound => format!("it does not exist; {if_missing}"),
            _ if matches!(is_device, Ok(false)) => "it is not a device".into(),
            io::ErrorKind::PermissionDenied => format!(
                "permission denied; join its group (`sudo usermod -aG {group} $USER` on a \
                 Raspberry Pi), and log in again"
            ),
            io::ErrorKind::ResourceBusy => "a kernel driver or another program has it".into(),
            _ => format!("it does not answer as {name}: {cause}"),
        };
        Failure::file("use", path, advice)
    }
}

// A line and the SPI device have `Failure` as their error, so an update fails with their advice.
impl digital::Error for Failure {
    fn kind(&self) -> digital::ErrorKind {
        digital::ErrorKind::Other
    }
}

impl spi::Error for Failure {
    fn kind(&self) -> spi::ErrorKind {
        spi::ErrorKind::Other
    }
}

impl From<BusError<Failure, Failure>> for Failure {
    fn from((BusError::Spi(failure) | BusError::Pin(failure)): BusError<Failure, Failure>) -> Self {
        failure
    }
}

impl From<PowerEnableError<Failure, Failure>> for Failure {
    fn from(error: PowerEnableError<Failure, Failure>) -> Self {
        let (PowerEnableError::Reset(failure) | PowerEnableError::Power(failure)) = error;
        failure
    }
}

//! The spidev device.

use std::path::{Path, PathBuf};
use std::{fs, io};

use embedded_hal::spi::{ErrorType, SpiBus};
use linux_embedded_hal::spidev::{SpiModeFlags, Spidev, SpidevOptions, SpidevTransfer};

use super::device::Device;
use crate::failure::{Failure, Result};

const SPIDEV: Device = Device {
    name: "an SPI device",
    group: "spi",
    if_missing: "turn SPI on (`dtparam=spi=on` in config.txt on a Raspberry Pi), and reboot",
};
/// Holds the most bytes that spidev takes in one transfer.
const BUFSIZ: &str = "/sys/module/spidev/parameters/bufsiz";
const USUAL_BUFSIZ: usize = 4096;
/// spidev rounds a transfer up to its DMA alignment, which is at most this, before it checks the size.
const DMA_ALIGNMENT: usize = 128;
/// `EMSGSIZE`, for which `io::ErrorKind` has no name.
const TOO_LONG: i32 = 90;

/// A bus that only writes, since the panel has no data output.
pub struct Spi {
    device: Spidev,
    path: PathBuf,
    most_bytes: usize,
}

impl Spi {
    pub fn open(path: &Path, hertz: u32) -> Result<Self> {
        let mut options = SpidevOptions::new();
        options.mode(SpiModeFlags::SPI_MODE_0).bits_per_word(8).max_speed_hz(hertz);
        let device = Spidev::open(path)
            .and_then(|mut device| device.configure(&options).map(|()| device))
            .map_err(|cause| SPIDEV.failure(path, &cause))?;

        let bufsiz = fs::read_to_string(BUFSIZ).ok().and_then(|text| text.trim().parse().ok());
        let most_bytes = match bufsiz.unwrap_or(USUAL_BUFSIZ).clamp(1, USUAL_BUFSIZ) {
            few @ ..DMA_ALIGNMENT => few,
            many => many - many % DMA_ALIGNMENT,
        };
        Ok(Self { device, path: path.into(), most_bytes })
    }

    fn failure(&self, count: usize, cause: &io::Error) -> Failure {
        let path = self.path.display();
        Failure::Input(match cause.raw_os_error() {
            Some(TOO_LONG) => format!(
                "`{path}` refuses a transfer of {count} bytes\nhelp: spidev's `bufsiz` is too small; \
                 put `spidev.bufsiz={USUAL_BUFSIZ}` on the kernel's command line (cmdline.txt on a \
                 Raspberry Pi), and reboot"
            ),
            _ => format!(
                "cannot write to `{path}`: {cause}\nhelp: `dmesg` may say why; try a lower --spi-hz"
            ),
        })
    }

    fn cannot_read(&self) -> Failure {
        Failure::Input(format!("`{}` cannot read from a panel", self.path.display()))
    }
}

impl ErrorType for Spi {
    type Error = Failure;
}

impl SpiBus for Spi {
    fn write(&mut self, bytes: &[u8]) -> Result {
        bytes.chunks(self.most_bytes).try_for_each(|part| {
            let sent = self.device.transfer(&mut SpidevTransfer::write(part));
            sent.map_err(|cause| self.failure(part.len(), &cause))
        })
    }

    /// A transfer has ended by the time that it returns.
    fn flush(&mut self) -> Result {
        Ok(())
    }

    fn read(&mut self, _: &mut [u8]) -> Result {
        Err(self.cannot_read())
    }

    fn transfer(&mut self, _: &mut [u8], _: &[u8]) -> Result {
        Err(self.cannot_read())
    }

    fn transfer_in_place(&mut self, _: &mut [u8]) -> Result {
        Err(self.cannot_read())
    }
}

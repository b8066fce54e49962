//! A real panel, through spidev and the GPIO character device.

use std::fmt::Debug;
use std::os::unix::fs::FileTypeExt;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::{fs, io};

use inkspec_runtime::bus::{Assumed, Capped, FourWire};
use inkspec_runtime::lines::{PowerEnable, ResetLine, ResetPulse};
use linux_embedded_hal::gpio_cdev::{Chip, LineRequestFlags};
use linux_embedded_hal::spidev::{SpiModeFlags, Spidev, SpidevOptions};
use linux_embedded_hal::{CdevPin, Delay, SpidevDevice};
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

use super::slides::Slides as Show;
use super::wiring::Wiring;
use crate::console;
use crate::failure::{Failure, Result};

/// The default of spidev's `bufsiz`.
const LARGEST_TRANSFER: usize = 4096;
/// What the SSD16xx datasheets allow for the supply to rise.
const POWER_RISE_MICROS: u32 = 10_000;

/// All but the reset line, whose type depends on the flags.
struct Parts {
    spi: SpidevDevice,
    dc: CdevPin,
    busy: CdevPin,
    power: Option<CdevPin>,
}

impl Wiring {
    pub(super) fn drive(&self, show: &Show) -> Result {
        require_device(&self.spi, "turn SPI on (`dtparam=spi=on` on a Raspberry Pi)")?;
        require_device(&self.gpio_chip, "`gpiodetect` lists the chips")?;
        let spi =
            self.open_spi().map_err(|cause| Failure::file("use", &self.spi, advise(cause)))?;
        let mut chip = Chip::new(&self.gpio_chip)
            .map_err(|cause| Failure::file("use", &self.gpio_chip, cause))?;
        let mut claim = |flag: &str, line: u32, direction: LineRequestFlags, level: u8| {
            let handle = chip.get_line(line).and_then(|it| it.request(direction, level, "inkspec"));
            handle.and_then(CdevPin::new).map_err(|cause| {
                Failure::file(&format!("claim line {line} ({flag}) of"), &self.gpio_chip, cause)
            })
        };
        let busy = claim("--busy", self.busy, LineRequestFlags::INPUT, 0)?;
        let mut output = |flag, line, level| claim(flag, line, LineRequestFlags::OUTPUT, level);
        let dc = output("--dc", self.dc, 0)?;
        // A high line would feed a chip that has no power yet.
        let reset = output("--reset", self.reset, self.power.is_none().into())?;
        let power = self.power.map(|line| output("--power", line, 0)).transpose()?;

        let parts = Parts { spi, dc, busy, power };
        match self.reset_micros {
            Some(micros) => self.run(show, parts, ResetPulse::new(reset, micros)),
            None => self.run(show, parts, reset),
        }
    }

    fn open_spi(&self) -> io::Result<SpidevDevice> {
        let mut spi = Spidev::open(&self.spi)?;
        let mut options = SpidevOptions::new();
        options.mode(SpiModeFlags::SPI_MODE_0).bits_per_word(8).max_speed_hz(self.spi_hz);
        spi.configure(&options)?;
        Ok(SpidevDevice(spi))
    }

    fn run(&self, show: &Show, parts: Parts, reset: impl ResetLine<Error: Debug>) -> Result {
        // Dying in a refresh would leave the high voltages on, so a signal waits for its end.
        let signalled = Arc::new(AtomicBool::new(false));
        for signal in [SIGHUP, SIGINT, SIGTERM] {
            signal_hook::flag::register(signal, Arc::clone(&signalled))
                .map_err(|cause| Failure::Input(format!("cannot hold signals back: {cause}")))?;
        }
        let is_interrupted = || signalled.load(Ordering::Relaxed);
        console::note(format_args!(
            "refreshing on {}; Ctrl-C stops once the supplies are off",
            self.spi.display()
        ));

        let go_on = |_| !is_interrupted();
        let Parts { spi, dc, busy, power } = parts;
        let bus = Assumed::new(Capped::new(FourWire::new(spi, dc), LARGEST_TRANSFER), self.reading);
        match power {
            Some(power) => {
                let reset = PowerEnable::new(reset, power, POWER_RISE_MICROS);
                show.run(bus, reset, busy, Delay, go_on)
                    .map_err(|e| Failure::Input(e.to_string()))?
            }
            None => show
                .run(bus, reset, busy, Delay, go_on)
                .map_err(|e| Failure::Input(e.to_string()))?,
        }
        if is_interrupted() { Err(Failure::Input("interrupted".into())) } else { Ok(()) }
    }
}

fn require_device(path: &Path, if_missing: &str) -> Result {
    let cause = match fs::metadata(path) {
        Ok(found) if found.file_type().is_char_device() => return Ok(()),
        Ok(_) => "it is not a device".into(),
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => {
            format!("it does not exist; {if_missing}")
        }
        Err(cause) => cause.to_string(),
    };
    Err(Failure::file("use", path, cause))
}

fn advise(cause: io::Error) -> String {
    match cause.kind() {
        io::ErrorKind::PermissionDenied => format!("{cause}; join the `spi` and `gpio` groups"),
        _ => format!("it does not take SPI settings: {cause}"),
    }
}

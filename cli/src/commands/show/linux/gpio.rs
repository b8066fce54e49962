//! Finding the GPIO chip, and claiming its lines.

use std::error::Error as _;
use std::io;
use std::path::{Path, PathBuf};

use embedded_hal::digital::{ErrorType, InputPin, OutputPin};
use linux_embedded_hal::gpio_cdev::{self, Chip, LineHandle, LineRequestFlags};

use super::device::Device;
use crate::failure::{Failure, Result};

const GPIO_CHIP: Device =
    Device { name: "a GPIO chip", group: "gpio", if_missing: "`gpiodetect` lists the chips" };
/// The chips behind the 40-pin header: on a Raspberry Pi 5, a 4, and the older ones.
const HEADER_LABELS: [&str; 3] = ["pinctrl-rp1", "pinctrl-bcm2711", "pinctrl-bcm2835"];
/// How the labels of a Raspberry Pi 5's other chips begin. Their lines run the board itself.
const INTERNAL_LABEL: &str = "gpio-brcmstb";
/// The kernel numbers its chips with gaps, and a Raspberry Pi 5 goes up to 13.
const MOST_CHIPS: u32 = 64;
/// `GPIOHANDLE_REQUEST_BIAS_PULL_UP`, from Linux 5.5.
const PULL_UP: LineRequestFlags = LineRequestFlags::from_bits_retain(1 << 5);

pub struct Gpio(Chip);

impl Gpio {
    /// `name` is a path or a label. With none, it is a Raspberry Pi's header, or else the first chip.
    pub fn open(name: Option<&Path>) -> Result<Self> {
        let labelled = match name {
            None => find(|label| HEADER_LABELS.contains(&label)),
            Some(name) if name.is_relative() && !name.exists() => {
                find(|label| name == Path::new(label))
            }
            Some(_) => None,
        };
        if let Some(chip) = labelled {
            return Ok(Self(chip));
        }
        let path = name.map_or_else(|| numbered(0), PathBuf::from);
        let chip = Chip::new(&path).map_err(|error| {
            let cause = error.source().and_then(|source| source.downcast_ref::<io::Error>());
            let kind = cause.map_or(io::ErrorKind::Other, io::Error::kind);
            GPIO_CHIP.failure(&path, &io::Error::new(kind, error.to_string()))
        })?;
        if name.is_none() && chip.label().starts_with(INTERNAL_LABEL) {
            let advice = "it is not the header, and no chip that can be opened is; see \
                `gpiodetect`, and give --gpio-chip";
            return Err(Failure::file("use", &path, advice));
        }
        Ok(Self(chip))
    }

    /// Whether this is a Raspberry Pi's header, and neither the kernel nor a program has the line.
    pub fn is_free_on_raspberry_pi(&mut self, number: u32) -> bool {
        let info = self.0.get_line(number).and_then(|line| line.info());
        HEADER_LABELS.contains(&self.0.label()) && info.is_ok_and(|info| !info.is_kernel())
    }

    pub fn input(&mut self, role: &'static str, number: u32, pull_up: bool) -> Result<Line> {
        // An older kernel refuses the pull-up, and a fitted panel drives the line without it.
        if pull_up
            && let Ok(line) = self.claim(role, number, LineRequestFlags::INPUT | PULL_UP, false)
        {
            return Ok(line);
        }
        self.claim(role, number, LineRequestFlags::INPUT, false)
    }

    pub fn output(&mut self, role: &'static str, number: u32, is_high: bool) -> Result<Line> {
        self.claim(role, number, LineRequestFlags::OUTPUT, is_high)
    }

    /// An output that starts off, and that `set_high` turns on whichever level that takes.
    pub fn switch(&mut self, role: &'static str, number: u32, is_on_high: bool) -> Result<Line> {
        Ok(Line { is_inverted: !is_on_high, ..self.output(role, number, !is_on_high)? })
    }

    fn claim(
        &mut self,
        role: &'static str,
        number: u32,
        flags: LineRequestFlags,
        is_high: bool,
    ) -> Result<Line> {
        let line = self.0.get_line(number);
        let handle = line.and_then(|line| line.request(flags, is_high.into(), "inkspec"));
        let handle = handle.map_err(|error| {
            let advice = self.advice(number, &error);
            Failure::file(&format!("claim line {number} ({role}) of"), self.0.path(), advice)
        })?;
        Ok(Line { handle, role, is_inverted: false })
    }

    fn advice(&mut self, number: u32, error: &gpio_cdev::Error) -> String {
        let Ok(line) = self.0.get_line(number) else {
            let (label, count) = (self.0.label(), self.0.num_lines());
            return format!(
                "`{label}` has only {count} lines; give GPIO numbers and not the header's pin \
                 numbers, or another --gpio-chip"
            );
        };
        let info = line.info().ok().filter(|info| info.is_kernel());
        match info.as_ref().map(|info| info.consumer().unwrap_or("the kernel")) {
            Some(owner) if owner.starts_with("spi0 CS") => format!(
                "`{owner}` has it; add `dtoverlay=spi0-0cs` to config.txt, and reboot, so that the \
                 kernel leaves the chip selects to programs"
            ),
            Some(owner) => format!(
                "`{owner}` has it; stop that program, or take out the overlay that uses the line"
            ),
            None => error.to_string(),
        }
    }
}

fn numbered(number: u32) -> PathBuf {
    format!("/dev/gpiochip{number}").into()
}

fn find(is_wanted: impl Fn(&str) -> bool) -> Option<Chip> {
    let mut chips = (0..MOST_CHIPS).filter_map(|number| Chip::new(numbered(number)).ok());
    chips.find(|chip| is_wanted(chip.label()))
}

/// A line that is ours until it is dropped.
pub struct Line {
    handle: LineHandle,
    /// The flag that names it.
    role: &'static str,
    is_inverted: bool,
}

impl Line {
    fn set(&self, is_high: bool) -> Result {
        let level = is_high != self.is_inverted;
        self.handle.set_value(level.into()).map_err(|cause| self.failure("set", &cause))
    }

    fn failure(&self, verb: &str, cause: &gpio_cdev::Error) -> Failure {
        let (number, role) = (self.handle.line().offset(), self.role);
        Failure::Input(format!("cannot {verb} line {number} ({role}): {cause}"))
    }
}

impl ErrorType for Line {
    type Error = Failure;
}

impl OutputPin for Line {
    fn set_low(&mut self) -> Result {
        self.set(false)
    }

    fn set_high(&mut self) -> Result {
        self.set(true)
    }
}

impl InputPin for Line {
    fn is_high(&mut self) -> Result<bool> {
        self.handle
            .get_value()
            .map(|level| level != 0)
            .map_err(|cause| self.failure("read", &cause))
    }

    fn is_low(&mut self) -> Result<bool> {
        self.is_high().map(|is_high| !is_high)
    }
}

//! The flags that say how a real panel is wired.
#![cfg_attr(not(target_os = "linux"), allow(dead_code))]

use std::path::PathBuf;

use clap::{ArgGroup, value_parser};
use inkspec_codegen::model::{Action, Mode, Panel, Quantity, Rating};

use crate::failure::{Failure, Result};

/// The clock that Waveshare's own programs use.
const USUAL_SPI_HZ: u32 = 4_000_000;

#[derive(Clone, Default, clap::Args)]
#[command(next_help_heading = "A real panel (Linux)")]
#[command(group(ArgGroup::new("device").args(["board", "spi"]).multiple(true)))]
pub struct Flags {
    /// Take a known board's wiring. The flags below change parts of it
    #[arg(long)]
    board: Option<Board>,
    /// The SPI device, such as /dev/spidev0.0
    #[arg(long, value_name = "DEVICE")]
    spi: Option<PathBuf>,
    /// The GPIO chip that has the lines [default: /dev/gpiochip0]
    #[arg(long, value_name = "DEVICE", requires = "device")]
    gpio_chip: Option<PathBuf>,
    /// The data/command line. On a Raspberry Pi, lines go by their BCM numbers
    #[arg(long, value_name = "LINE", requires = "device")]
    dc: Option<u32>,
    /// The reset line
    #[arg(long, value_name = "LINE", requires = "device")]
    reset: Option<u32>,
    /// The BUSY line
    #[arg(long, value_name = "LINE", requires = "device")]
    busy: Option<u32>,
    /// A line that powers the panel while it is high
    #[arg(long, value_name = "LINE", requires = "device")]
    power: Option<u32>,
    /// The SPI clock [default: 4000000, or the panel's limit if that is lower]
    #[arg(long, value_name = "HZ", requires = "device", value_parser = value_parser!(u32).range(1..))]
    spi_hz: Option<u32>,
    /// How long reset is held low [default: as the description says]
    #[arg(long, value_name = "MICROSECONDS", requires = "device", value_parser = value_parser!(u32).range(1..=10_000_000))]
    reset_pulse: Option<u32>,
    /// The byte, in decimal, to assume where the description reads from the chip
    #[arg(long, value_name = "BYTE", requires = "device", allow_negative_numbers = true, value_parser = value_parser!(i16).range(-128..=255))]
    reading: Option<i16>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Board {
    /// Waveshare's e-Paper HATs on a Raspberry Pi: /dev/spidev0.0, D/C 25, reset 17 with a 2 ms
    /// pulse, BUSY 24, power 18
    WaveshareHat,
}

impl Board {
    fn flags(self) -> Flags {
        match self {
            // From epdconfig.py in Waveshare's e-Paper repository.
            Self::WaveshareHat => Flags {
                spi: Some("/dev/spidev0.0".into()),
                dc: Some(25),
                reset: Some(17),
                busy: Some(24),
                power: Some(18),
                reset_pulse: Some(2000),
                ..Flags::default()
            },
        }
    }
}

/// A whole and consistent set of connections.
pub struct Wiring {
    pub spi: PathBuf,
    pub spi_hz: u32,
    pub gpio_chip: PathBuf,
    pub dc: u32,
    pub reset: u32,
    pub busy: u32,
    pub power: Option<u32>,
    pub reset_micros: Option<u32>,
    pub reading: u8,
}

impl Flags {
    /// `None` when no real panel is asked for.
    pub fn resolve(&self, panel: &Panel, mode: &Mode) -> Result<Option<Wiring>> {
        let preset = self.board.map(Board::flags).unwrap_or_default();
        let Some(spi) = self.spi.clone().or(preset.spi) else { return Ok(None) };
        let lines = [
            ("--dc", self.dc.or(preset.dc)),
            ("--reset", self.reset.or(preset.reset)),
            ("--busy", self.busy.or(preset.busy)),
            ("--power", self.power.or(preset.power)),
        ];
        let [Some(dc), Some(reset), Some(busy), power] = lines.map(|(_, line)| line) else {
            return Err(Failure::Usage(
                "--spi needs --dc, --reset and --busy, or a --board".into(),
            ));
        };
        for (index, (flag, line)) in lines.iter().enumerate() {
            let earlier = lines[..index].iter().find(|(_, other)| other == line);
            if let (Some((other, _)), Some(line)) = (earlier, line) {
                return Err(Failure::Usage(format!("{other} and {flag} are both line {line}")));
            }
        }
        Ok(Some(Wiring {
            spi,
            spi_hz: self.spi_hz(panel)?,
            gpio_chip: self.gpio_chip.clone().unwrap_or_else(|| "/dev/gpiochip0".into()),
            dc,
            reset,
            busy,
            power,
            reset_micros: self.reset_pulse.or(preset.reset_pulse),
            reading: self.reading(panel, mode)?,
        }))
    }

    fn spi_hz(&self, panel: &Panel) -> Result<u32> {
        let limit = panel.rating("spi_write").and_then(Rating::most);
        let limit = limit.and_then(|clock| u32::try_from(clock.nanos / Quantity::ONE).ok());
        match (self.spi_hz, limit.unwrap_or(u32::MAX)) {
            (Some(asked), limit) if asked > limit => Err(Failure::Input(format!(
                "--spi-hz {asked} is past the {limit} Hz that `{}` is rated for",
                panel.id
            ))),
            (asked, limit) => Ok(asked.unwrap_or(USUAL_SPI_HZ.min(limit))),
        }
    }

    fn reading(&self, panel: &Panel, mode: &Mode) -> Result<u8> {
        // Any mode may fall back on the full one.
        let mut steps = panel.mode("full").into_iter().chain([mode]).flat_map(Mode::all_steps);
        match self.reading {
            None if steps.any(|step| matches!(step.action, Action::Read(_))) => {
                Err(Failure::Usage(format!(
                    "`{}` reads from its chip, which spidev cannot do: give the byte with --reading",
                    panel.id
                )))
            }
            reading => Ok(reading.unwrap_or(0) as u8),
        }
    }
}

#[cfg(not(target_os = "linux"))]
impl Wiring {
    pub(super) fn drive(&self, _: &super::slides::Slides) -> Result {
        Err(Failure::Usage("only Linux can drive a real panel".into()))
    }
}

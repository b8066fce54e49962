//! The flags that say how a real panel is wired.

use std::ffi::OsStr;
use std::path::PathBuf;

use clap::builder::{PossibleValue, StringValueParser, TypedValueParser};
use clap::{Arg, ArgGroup, Command, value_parser};

/// The `--board` that stands for whichever Inky is fitted.
pub const ANY_INKY: &str = "inky";

#[derive(clap::Args)]
#[command(next_help_heading = "A real panel (Linux)")]
#[command(group(ArgGroup::new("device").args(["board", "spi"]).multiple(true)))]
pub struct WiringFlags {
    /// Take the wiring, and the panel if it has only one, from a board: a HAT from `inkspec boards`,
    /// a path that ends in .toml, or one of these. The flags below change parts of it
    #[arg(long, value_parser = BoardName)]
    pub board: Option<String>,
    /// Which of the board's revisions it is [default: what an Inky's EEPROM says]
    #[arg(long, requires = "board")]
    pub revision: Option<String>,
    /// The I2C bus that has an Inky's EEPROM [default: /dev/i2c-1]
    #[arg(long, value_name = "DEVICE", requires = "board")]
    pub i2c: Option<PathBuf>,
    /// The SPI device, such as /dev/spidev0.0
    #[arg(long, value_name = "DEVICE")]
    pub spi: Option<PathBuf>,
    /// The GPIO chip that has the lines, by path or by label [default: a Raspberry Pi's header, or
    /// else /dev/gpiochip0]
    #[arg(long, value_name = "DEVICE", requires = "device")]
    pub gpio_chip: Option<PathBuf>,
    /// The data/command line. On a Raspberry Pi, lines go by their BCM numbers
    #[arg(long, value_name = "LINE", requires = "device")]
    pub dc: Option<u32>,
    /// The reset line
    #[arg(long, value_name = "LINE", requires = "device")]
    pub reset: Option<u32>,
    /// The BUSY line
    #[arg(long, value_name = "LINE", requires = "device")]
    pub busy: Option<u32>,
    /// A line to drive as chip select [default: spidev drives it]
    #[arg(long, value_name = "LINE", requires = "device")]
    pub cs: Option<u32>,
    /// The second chip select, on a panel that has two
    #[arg(long, value_name = "LINE", requires = "device")]
    pub cs2: Option<u32>,
    /// A line that powers the panel while it is high
    #[arg(long, value_name = "LINE", requires = "device")]
    pub power: Option<u32>,
    /// How long the power stays on after the panel is shut down [default: the board's time, or 0]
    #[arg(long, value_name = "MILLISECONDS", requires = "device", value_parser = value_parser!(u32).range(..=60_000))]
    pub power_off_delay: Option<u32>,
    /// The SPI clock [default: the board's or 4000000, or the panel's limit if that is lower]
    #[arg(long, value_name = "HZ", requires = "device", value_parser = value_parser!(u32).range(1..))]
    pub spi_hz: Option<u32>,
    /// How long reset is held low [default: as the description says]
    #[arg(long, value_name = "MICROSECONDS", requires = "device", value_parser = value_parser!(u32).range(1..=10_000_000))]
    pub reset_pulse: Option<u32>,
    /// The byte, in decimal, to assume where the description reads from the chip
    #[arg(long, value_name = "BYTE", requires = "device", allow_negative_numbers = true, value_parser = value_parser!(i16).range(-128..=255))]
    pub reading: Option<i16>,
}

/// Takes any name, and offers the commonest to the help and to shell completion.
#[derive(Clone)]
struct BoardName;

impl TypedValueParser for BoardName {
    type Value = String;

    fn parse_ref(
        &self,
        command: &Command,
        arg: Option<&Arg>,
        value: &OsStr,
    ) -> Result<String, clap::Error> {
        StringValueParser::new().parse_ref(command, arg, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(
            [
                PossibleValue::new("waveshare-hat")
                    .help("Waveshare's e-Paper HATs, with any panel"),
                PossibleValue::new(ANY_INKY).help("Any Pimoroni Inky, as its EEPROM names it"),
            ]
            .into_iter(),
        ))
    }
}

//! The section that describes a product.

use serde::Deserialize;

use super::loose::Quantity;
use super::probe::ProbeSection;
use super::value::{At, Int, Value, Word};
use crate::model::{Basis, PinLevel};

/// A product with a panel, or with a connector for one.
#[derive(Debug, Default, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct BoardSection {
    /// The name that `inkspec init` and `inkspec show --board` know it by.
    pub id: Option<At<String>>,
    /// Its name on the box, without the maker.
    pub name: Option<String>,
    /// Who makes it.
    pub maker: String,
    /// Other names, and product numbers.
    pub aliases: Vec<String>,
    /// What it is, and its quirks.
    pub doc: String,
    /// Such as `RP2040`, `ESP32-S3`, `Raspberry Pi` or `Linux`. A module for any MCU has none.
    pub mcu: String,
    /// On an nRF52840, the address at which its UF2 bootloader expects the firmware.
    pub uf2_start: Option<At<Int<u32>>>,
    /// On Linux, the spidev device. Default `/dev/spidev0.0`.
    pub spi_device: Option<At<String>>,
    /// On Linux, the chip that has the lines. Default `/dev/gpiochip0`.
    pub gpio_chip: Option<At<String>>,
    /// The SPI clock. Default 4 MHz. The panel's rating limits it.
    pub spi_clock: Option<Quantity>,
    /// How long reset is held low, on a board that cuts the power on a longer pulse.
    pub reset_pulse: Option<Quantity>,
    /// How the panel is mounted. Leave it out when no source says.
    pub mounting: Option<MountingEntry>,
    /// The MCU's pins, each as a GPIO number or a label such as `"P0.31"`.
    pub pins: Option<At<PinsSection>>,
    /// The pin that switches the panel's supply.
    pub power: Option<PowerEntry>,
    /// Pins that must stay at one level.
    pub held: Vec<HeldEntry>,
    /// Where sources disagree.
    pub conflicts: Vec<String>,
    /// Its builds, oldest first. A board that takes any panel has none.
    pub revisions: Vec<RevisionEntry>,
    /// How firmware asks the chip which revision this is.
    pub probe: Option<At<ProbeSection>>,
}

/// The lines between the MCU and the panel.
#[derive(Debug, Default, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct PinsSection {
    /// The SPI clock.
    pub clock: Option<At<Value>>,
    /// SPI data to the panel (MOSI).
    pub data: Option<At<Value>>,
    /// Chip select.
    pub cs: Option<At<Value>>,
    /// The second chip select, for a panel that has two.
    pub cs2: Option<At<Value>>,
    /// Data or command.
    pub dc: Option<At<Value>>,
    /// Reset. Leave it out when it does not reach the MCU.
    pub reset: Option<At<Value>>,
    /// BUSY. Leave it out when it does not reach the MCU.
    pub busy: Option<At<Value>>,
    /// Whether BUSY needs the MCU's pull-up.
    pub busy_pull_up: bool,
}

/// A pin that switches the panel's supply.
#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct PowerEntry {
    /// The pin.
    pub pin: At<Value>,
    /// The level that turns the supply on.
    pub on: Word<PinLevel>,
    /// The time that the supply takes to settle. Default 10 ms.
    pub rise: Option<Quantity>,
    /// The pause between the end of an update and cutting the supply. Default none.
    pub off_delay: Option<Quantity>,
}

/// A pin that stays at one level, such as a power latch or another device's chip select.
#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct HeldEntry {
    /// The pin.
    pub pin: At<Value>,
    /// Its level.
    pub level: Word<PinLevel>,
    /// What that does.
    pub doc: String,
}

/// What a frame needs so that its picture is upright on the product.
#[derive(Debug, Default, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct MountingEntry {
    /// 0, 90, 180 or 270 degrees clockwise.
    pub rotation: Option<At<Int<u16>>>,
    /// Whether the picture must also be mirrored.
    pub mirrored: bool,
}

/// One build of a product.
#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct RevisionEntry {
    /// The name that `--revision` knows it by.
    pub id: At<String>,
    /// How to tell that a board is this one.
    #[serde(default)]
    pub doc: String,
    /// The id, alias or path of its panel. Leave it out when there is no description of it.
    pub panel: Option<At<String>>,
    /// Why it points at that panel.
    pub basis: Option<At<Word<Basis>>>,
    /// The panel's part number, where a source gives one.
    #[serde(default)]
    pub glass: String,
    /// What is printed on its cable.
    #[serde(default)]
    pub markings: Vec<String>,
    /// How the panel is mounted, where that differs from the board's.
    pub mounting: Option<MountingEntry>,
    /// What a Pimoroni Inky's EEPROM holds.
    pub eeprom: Option<At<EepromEntry>>,
}

/// What a Pimoroni Inky's EEPROM holds on one revision.
#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct EepromEntry {
    /// The values of the variant byte.
    pub variants: Vec<Int<u8>>,
    /// The ink byte, where it matters: 1 black, 2 red, 3 yellow.
    pub ink: Option<Int<u8>>,
}

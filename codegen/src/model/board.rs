//! A product: its MCU, how the panel is wired to it, and the panels that it has shipped with.

use std::fmt;
use std::path::PathBuf;
use std::time::Duration;

use super::{Panel, Probe, Quantity, Source, keywords};
use crate::diagnostic::Span;

/// A product with an e-paper panel, or with a connector for one.
#[derive(Clone, Debug)]
pub struct Board {
    pub id: String,
    /// As on the box, without the maker.
    pub name: String,
    pub maker: String,
    pub aliases: Vec<String>,
    pub doc: String,
    /// As written. Empty for a module that is wired to any MCU.
    pub mcu: String,
    pub platform: Option<Platform>,
    /// Where a UF2 bootloader expects the firmware.
    pub uf2_start: Option<u32>,
    /// Only on Linux.
    pub spidev: Option<Spidev>,
    pub spi_clock: Option<Quantity>,
    /// How long reset is held low, whatever the panel says.
    pub reset_pulse: Option<Duration>,
    pub wires: Wires,
    pub power: Option<Power>,
    pub held: Vec<HeldPin>,
    /// For a panel that no revision names. Each revision has its own.
    pub mounting: Option<Mounting>,
    /// Oldest first. Empty when the board takes any panel.
    pub revisions: Vec<Revision>,
    /// How firmware tells the revisions apart, where a source gives the rule.
    pub probe: Option<Probe>,
    /// Where sources disagree.
    pub conflicts: Vec<String>,
    pub sources: Vec<Source>,
    /// Where `id` is given.
    pub span: Span,
}

impl Board {
    /// The maker and the name.
    pub fn title(&self) -> String {
        format!("{} {}", self.maker, self.name).trim().into()
    }

    pub fn revision(&self, id: &str) -> Option<&Revision> {
        self.revisions.iter().find(|revision| revision.id.eq_ignore_ascii_case(id))
    }

    pub fn only_revision(&self) -> Option<&Revision> {
        self.revisions.first().filter(|_| self.revisions.len() == 1)
    }

    /// The oldest revision that has this panel.
    pub fn revision_with(&self, panel: &Panel) -> Option<&Revision> {
        self.revisions.iter().find(|revision| revision.panel().is_some_and(|it| it.id == panel.id))
    }

    /// The revision that these bytes of an Inky's EEPROM name.
    pub fn revision_in_eeprom(&self, record: &[u8]) -> Option<&Revision> {
        let &[.., ink, _, variant] = record.first_chunk::<{ InkyEeprom::TELLING_BYTES }>()?;
        let is_named = |eeprom: &InkyEeprom| eeprom.matches(variant, ink);
        self.revisions.iter().find(|revision| revision.eeprom.as_ref().is_some_and(is_named))
    }

    pub fn mounting_of(&self, revision: Option<&Revision>) -> Option<Mounting> {
        revision.map_or(self.mounting, |revision| revision.mounting)
    }

    /// The second chip select, if the panel has a use for it.
    pub fn second_select(&self, panel: &Panel) -> Option<&Gpio> {
        self.wires.cs2.as_ref().filter(|_| panel.has_two_selects)
    }

    /// Every pin that the board names.
    pub fn pins(&self) -> Vec<(PinUse, &Gpio)> {
        let Wires { clock, data, cs, cs2, dc, reset, busy, .. } = &self.wires;
        let wires = [
            (PinUse::Clock, Some(clock)),
            (PinUse::Data, Some(data)),
            (PinUse::Cs, Some(cs)),
            (PinUse::Cs2, cs2.as_ref()),
            (PinUse::Dc, Some(dc)),
            (PinUse::Reset, reset.as_ref()),
            (PinUse::Busy, busy.as_ref()),
            (PinUse::Power, self.power.as_ref().map(|power| &power.pin)),
        ];
        let held = self.held.iter().map(|held| (PinUse::Held, &held.pin));
        wires.into_iter().filter_map(|(usage, pin)| Some((usage, pin?))).chain(held).collect()
    }
}

keywords! {
    /// An MCU whose pins inkspec can check, and for which `inkspec init` writes a crate.
    Platform {
        Rp2040 = "RP2040",
        Nrf52840 = "nRF52840",
        Esp32C3 = "ESP32-C3",
        RaspberryPi = "Raspberry Pi",
        Linux = "Linux",
    }
}

/// The devices of a Linux board.
#[derive(Clone, Debug)]
pub struct Spidev {
    pub device: String,
    pub gpio_chip: String,
    /// False when the program must drive each chip select as a GPIO line.
    pub drives_cs: bool,
}

/// A pin of the MCU.
#[derive(Clone, Debug)]
pub struct Gpio {
    /// As its maker writes it: `18`, `P0.31` or `D8`.
    pub label: String,
    /// The GPIO number, where the label gives one. `P1.02` is 34. Always there on a [`Platform`].
    pub number: Option<u32>,
    pub span: Span,
}

impl fmt::Display for Gpio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.label)
    }
}

keywords! {
    /// What a board uses a pin for.
    PinUse {
        Clock = "clock",
        Data = "data",
        Cs = "cs",
        Cs2 = "cs2",
        Dc = "dc",
        Reset = "reset",
        Busy = "busy",
        Power = "power",
        Held = "held",
    }
}

/// The lines between the MCU and the panel.
#[derive(Clone, Debug)]
pub struct Wires {
    pub clock: Gpio,
    pub data: Gpio,
    pub cs: Gpio,
    pub cs2: Option<Gpio>,
    pub dc: Gpio,
    pub reset: Option<Gpio>,
    pub busy: Option<Gpio>,
    pub busy_pull_up: bool,
}

keywords! {
    /// The level of a pin.
    PinLevel {
        High = "high",
        Low = "low",
    }
}

/// A pin that switches the panel's supply.
#[derive(Clone, Debug)]
pub struct Power {
    pub pin: Gpio,
    /// The level that turns the supply on.
    pub on: PinLevel,
    /// The time that the supply takes to settle.
    pub rise: Duration,
    /// The pause between the end of an update and cutting the supply.
    pub off_delay: Duration,
}

impl Power {
    /// What the SSD16xx datasheets allow their supply to settle.
    pub const USUAL_RISE: Duration = Duration::from_millis(10);
}

/// A pin that stays at one level, such as a power latch or another device's chip select.
#[derive(Clone, Debug)]
pub struct HeldPin {
    pub pin: Gpio,
    pub level: PinLevel,
    pub doc: String,
}

/// What a frame needs so that its picture is upright on the product.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Mounting {
    /// Degrees clockwise, as `set_rotation` takes them.
    pub rotation: u16,
    pub is_mirrored: bool,
}

impl Mounting {
    /// The width and the height of a picture that is upright.
    pub fn upright_size(self, panel: &Panel) -> (u32, u32) {
        let (width, height) = (panel.width.into(), panel.height.into());
        if self.rotation % 180 == 90 { (height, width) } else { (width, height) }
    }
}

/// One build of a product.
#[derive(Clone, Debug)]
pub struct Revision {
    pub id: String,
    /// How to tell that a board is this one.
    pub doc: String,
    /// The part number that a source gives. Empty when none does.
    pub glass: String,
    pub markings: Vec<String>,
    /// `None` when the catalogue has nothing for it.
    pub fitted: Option<Fitted>,
    /// `None` when no source says.
    pub mounting: Option<Mounting>,
    pub eeprom: Option<InkyEeprom>,
    pub span: Span,
}

impl Revision {
    /// Its panel, unless that is merely similar. Nothing may drive a similar one unasked.
    pub fn panel(&self) -> Option<&Panel> {
        let known = self.fitted.as_ref().filter(|fitted| fitted.basis != Basis::Similar);
        known.map(|fitted| &fitted.panel)
    }
}

/// The description that a revision points at.
#[derive(Clone, Debug)]
pub struct Fitted {
    pub panel: Panel,
    /// The panel's own file, unless it is built in.
    pub file: Option<PathBuf>,
    pub basis: Basis,
    /// Where the revision names it.
    pub span: Span,
}

keywords! {
    /// Why a revision points at its panel.
    Basis {
        /// The description was made from this product's own driver.
        OwnDriver = "own-driver",
        /// A source names that part, or drives the product as that part.
        Named = "named",
        /// This product's driver sends the same voltages, booster settings and waveforms.
        SameSettings = "same-settings",
        /// It has the size and the controller, and nothing more is known.
        Similar = "similar",
    }
}

/// What the EEPROM of a Pimoroni Inky holds on one revision.
#[derive(Clone, Debug)]
pub struct InkyEeprom {
    pub variants: Vec<u8>,
    /// `None` when the ink byte does not matter.
    pub ink: Option<u8>,
}

impl InkyEeprom {
    /// How much of the EEPROM tells a revision, as `eeprom.py` in Pimoroni's inky library lays it out.
    pub const TELLING_BYTES: usize = 7;

    pub fn matches(&self, variant: u8, ink: u8) -> bool {
        self.variants.contains(&variant) && self.ink.is_none_or(|own| own == ink)
    }
}

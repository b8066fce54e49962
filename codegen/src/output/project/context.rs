//! What the templates of a crate see.

use minijinja::value::Serde;
use minijinja::{Value, context};

use crate::choice::{self, PanelChoice};
use crate::lower::FrameLayout;
use crate::model::{Board, Gpio, Keyword, PinLevel, Platform, Power, Spidev};
use crate::text::one_line;

/// A larger frame is drawn a band at a time, so that it fits on any of the MCUs' stacks.
const MOST_FRAME_BYTES: usize = 64_000;

/// What to write a crate for.
pub struct Project<'a> {
    /// The package's name.
    pub name: String,
    pub board: &'a Board,
    pub choice: &'a PanelChoice,
    /// What `panel!` is given: an id, or a path from the crate's root.
    pub panel_name: String,
    /// What to assume where the description reads from the chip.
    pub reading: Option<u8>,
    pub inkspec: InkspecOrigin,
}

/// Where the crate gets inkspec from.
pub enum InkspecOrigin {
    /// The root of a clone.
    Folder(String),
    Git(String),
    Registry,
}

impl Project<'_> {
    /// Text is ready to stand in Rust or TOML: on one line, and quoted where it is a string.
    pub(super) fn context(&self) -> Value {
        let Self { board, choice: PanelChoice { panel, mounting, .. }, .. } = *self;
        let wires = &board.wires;
        let (platform, target) = match board.platform {
            Some(Platform::Rp2040) => ("rp2040", "thumbv6m-none-eabi"),
            Some(Platform::Nrf52840) => ("nrf52840", "thumbv7em-none-eabihf"),
            Some(Platform::Esp32C3) => ("esp32c3", "riscv32imc-unknown-none-elf"),
            Some(Platform::RaspberryPi) => ("raspberry-pi", ""),
            Some(Platform::Linux) => ("linux", ""),
            None => ("", ""),
        };
        // `PowerEnable` takes a pin that is high for on.
        let switched = board.power.as_ref().filter(|power| power.on == PinLevel::High);
        let unswitched = board.power.as_ref().filter(|power| power.on == PinLevel::Low);
        let held = board.held.iter().map(|held| held_pin(&held.pin, held.level, &held.doc));
        let supply = unswitched.map(|power| held_pin(&power.pin, power.on, "Powers the panel."));
        let device = |path: fn(&Spidev) -> &str| quoted(board.spidev.as_ref().map_or("", path));
        let frame_bytes = FrameLayout::new(panel, &panel.modes[0]).format.frame_bytes();
        context! {
            name => &self.name,
            title => one_line(&board.title()),
            doc => one_line(&board.doc),
            conflicts => Value::from_iter(board.conflicts.iter().map(|text| one_line(text))),
            wiring => Serde(board.wiring()),
            platform,
            target,
            is_async => board.platform == Some(Platform::Rp2040),
            inkspec => self.inkspec.dependency(""),
            inkspec_sim => self.inkspec.dependency("/sim"),
            panel_id => &panel.id,
            panel_name => quoted(&self.panel_name),
            summary => panel.summary(),
            inks => Value::from_iter(panel.inks.iter().map(|ink| ink.name())),
            is_paged => frame_bytes > MOST_FRAME_BYTES,
            reading => self.reading,
            rotation => mounting.unwrap_or_default().rotation,
            is_mirrored => mounting.unwrap_or_default().is_mirrored,
            knows_mounting => mounting.is_some(),
            spi_hz => choice::spi_hz(panel, Some(board)),
            clock => number(&wires.clock),
            data => number(&wires.data),
            cs => number(&wires.cs),
            cs2 => board.second_select(panel).map(number),
            dc => number(&wires.dc),
            reset => wires.reset.as_ref().map(number),
            busy => wires.busy.as_ref().map(number),
            busy_pull_up => wires.busy_pull_up,
            reset_micros => board.reset_pulse.map(|time| time.as_micros()),
            // Only a supply that the driver switches. Another is among the held pins.
            power => switched.map(|power| context! {
                pin => number(&power.pin),
                rise_micros => power.rise.as_micros(),
                cut_micros => power.off_delay.as_micros(),
            }),
            held => Value::from_iter(held.chain(supply)),
            settle_micros => unswitched.map_or(Power::USUAL_RISE, |power| power.rise).as_micros(),
            uf2_start => board.uf2_start.map(|address| format!("{address:#X}")),
            spi_device => device(|spidev| &spidev.device),
            gpio_chip => device(|spidev| &spidev.gpio_chip),
            kernel_drives_cs => board.spidev.as_ref().is_some_and(|spidev| spidev.drives_cs),
        }
    }
}

fn held_pin(pin: &Gpio, level: PinLevel, doc: &str) -> Value {
    let is_high = level == PinLevel::High;
    context! { pin => number(pin), label => &pin.label, is_high, doc => one_line(doc) }
}

impl InkspecOrigin {
    /// A crate's entry in a manifest. `folder` is its place in the repository.
    fn dependency(&self, folder: &str) -> String {
        match self {
            Self::Folder(root) => format!("{{ path = {} }}", quoted(&format!("{root}{folder}"))),
            Self::Git(address) => format!("{{ git = {} }}", quoted(address)),
            Self::Registry => quoted(env!("CARGO_PKG_VERSION")),
        }
    }
}

/// Every pin of a platform has a number, and the lines for another MCU use none.
fn number(pin: &Gpio) -> u32 {
    pin.number.unwrap_or_default()
}

/// A string as both Rust and TOML read it.
fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

//! What the templates of a crate see.

use serde::Serialize;

use crate::choice::{self, PanelChoice};
use crate::lower;
use crate::model::{Board, Gpio, Keyword, PinLevel, Platform, Power, Spidev, WiringRow};

/// A larger frame is drawn a band at a time, so that it fits on any of the MCUs' stacks.
const MOST_FRAME_BYTES: usize = 64_000;

/// What to write a crate for.
pub struct Project<'a> {
    /// The package's name.
    pub name: &'a str,
    pub board: &'a Board,
    pub choice: &'a PanelChoice,
    /// What `panel!` is given: an id, or a path from the crate's root.
    pub panel_name: &'a str,
    /// What to assume where the description reads from the chip.
    pub reading: Option<u8>,
    pub inkspec: &'a InkspecOrigin,
}

/// Where the crate gets inkspec from.
pub enum InkspecOrigin {
    /// The root of a clone.
    Folder(String),
    Git(String),
    Registry,
}

/// Text is ready to stand in Rust or TOML: on one line, and quoted where it is a string.
#[derive(Serialize)]
pub struct Context {
    name: String,
    title: String,
    board_id: String,
    doc: String,
    conflicts: Vec<String>,
    wiring: Vec<WiringRow>,
    platform: &'static str,
    target: &'static str,
    is_async: bool,
    inkspec: String,
    inkspec_sim: String,
    panel_id: String,
    panel_name: String,
    summary: String,
    inks: Vec<String>,
    is_paged: bool,
    reading: Option<u8>,
    rotation: u16,
    is_mirrored: bool,
    knows_mounting: bool,
    spi_hz: u32,
    clock: u32,
    data: u32,
    cs: u32,
    cs2: Option<u32>,
    dc: u32,
    reset: Option<u32>,
    busy: Option<u32>,
    busy_pull_up: bool,
    reset_micros: Option<u128>,
    /// Only a supply that the driver switches. Another is among the held pins.
    power: Option<SwitchedSupply>,
    held: Vec<Held>,
    settle_micros: u128,
    uf2_start: Option<String>,
    spi_device: String,
    gpio_chip: String,
    kernel_drives_cs: bool,
}

#[derive(Serialize)]
struct SwitchedSupply {
    pin: u32,
    rise_micros: u128,
    cut_micros: u128,
}

#[derive(Serialize)]
struct Held {
    pin: u32,
    label: String,
    is_high: bool,
    doc: String,
}

impl Context {
    pub fn new(project: &Project) -> Self {
        let Project { board, choice: PanelChoice { panel, mounting, .. }, .. } = *project;
        let (wires, knows_mounting) = (&board.wires, mounting.is_some());
        let mounting = mounting.unwrap_or_default();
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
        let held = board.held.iter().map(|held| Held::new(&held.pin, held.level, &held.doc));
        let supply = unswitched.map(|power| Held::new(&power.pin, power.on, "Powers the panel."));
        let device = |path: fn(&Spidev) -> &str| quoted(board.spidev.as_ref().map_or("", path));
        let frame_bytes = lower::driver(panel).frames[0].format.frame_bytes();
        Self {
            name: project.name.into(),
            title: one_line(&board.title()),
            board_id: board.id.clone(),
            doc: one_line(&board.doc),
            conflicts: board.conflicts.iter().map(|text| one_line(text)).collect(),
            wiring: board.wiring(),
            platform,
            target,
            is_async: board.platform == Some(Platform::Rp2040),
            inkspec: project.inkspec.dependency(""),
            inkspec_sim: project.inkspec.dependency("/sim"),
            panel_id: panel.id.clone(),
            panel_name: quoted(project.panel_name),
            summary: panel.summary(),
            inks: panel.inks.iter().map(|ink| ink.name().into()).collect(),
            is_paged: frame_bytes > MOST_FRAME_BYTES,
            reading: project.reading,
            rotation: mounting.rotation,
            is_mirrored: mounting.is_mirrored,
            knows_mounting,
            spi_hz: choice::spi_hz(panel, Some(board)),
            clock: number(&wires.clock),
            data: number(&wires.data),
            cs: number(&wires.cs),
            cs2: board.second_select(panel).map(number),
            dc: number(&wires.dc),
            reset: wires.reset.as_ref().map(number),
            busy: wires.busy.as_ref().map(number),
            busy_pull_up: wires.busy_pull_up,
            reset_micros: board.reset_pulse.map(|time| time.as_micros()),
            power: switched.map(|power| SwitchedSupply {
                pin: number(&power.pin),
                rise_micros: power.rise.as_micros(),
                cut_micros: power.off_delay.as_micros(),
            }),
            held: held.chain(supply).collect(),
            settle_micros: unswitched.map_or(Power::USUAL_RISE, |power| power.rise).as_micros(),
            uf2_start: board.uf2_start.map(|address| format!("{address:#X}")),
            spi_device: device(|spidev| &spidev.device),
            gpio_chip: device(|spidev| &spidev.gpio_chip),
            kernel_drives_cs: board.spidev.as_ref().is_some_and(|spidev| spidev.drives_cs),
        }
    }
}

impl Held {
    fn new(pin: &Gpio, level: PinLevel, doc: &str) -> Self {
        let is_high = level == PinLevel::High;
        Self { pin: number(pin), label: pin.label.clone(), is_high, doc: one_line(doc) }
    }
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

fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// A string as both Rust and TOML read it.
fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

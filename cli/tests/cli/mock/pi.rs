//! A Raspberry Pi's kernel, as far as `shim.c` asks about it, with a HAT on the header.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::time::{Duration, Instant};

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin};
use embedded_hal::spi::{SpiBus, SpiDevice};
use inkspec_sim::Simulator;

use crate::sandbox::Sandbox;

const ENOENT: i64 = -2;
const EIO: i64 = -5;
const EACCES: i64 = -13;
const EBUSY: i64 = -16;
const ENOTTY: i64 = -25;
const EMSGSIZE: i64 = -90;
const EREMOTEIO: i64 = -121;

/// How a HAT is wired, by BCM numbers.
#[derive(Clone, Copy)]
pub struct Pins {
    pub selects: &'static [u32],
    pub dc: u32,
    pub reset: u32,
    pub busy: u32,
    pub power: Option<u32>,
}

/// From `epdconfig.py` in Waveshare's e-Paper repository.
pub const WAVESHARE: Pins = Pins { selects: &[8], dc: 25, reset: 17, busy: 24, power: Some(18) };
/// From `inky.py` in Pimoroni's library.
pub const INKY: Pins = Pins { selects: &[8], dc: 22, reset: 27, busy: 17, power: None };

pub struct Pi {
    pub sandbox: Rc<Sandbox>,
    pub panel: String,
    pub sim: Simulator,
    pins: Pins,
    /// The label of each GPIO chip, by its path.
    pub chips: Vec<(&'static str, &'static str)>,
    /// The path of the chip that the HAT is on.
    pub header: &'static str,
    /// Who has a line already. While `spi0 CS0` has line 8, spidev drives it.
    pub owners: BTreeMap<u32, &'static str>,
    pub forbidden: Vec<&'static str>,
    pub missing: Vec<&'static str>,
    pub bufsiz: usize,
    pub eeprom: Option<Vec<u8>>,
    /// Sent once the high voltages are on.
    pub signal: Option<i32>,
    /// SPI fails once they are.
    pub spi_breaks: bool,
    /// Every question but the SPI writes, pauses and levels.
    pub log: Vec<String>,
    /// When each line was set to a level.
    pub levels: Vec<(Duration, u32, bool)>,
    pub last_write: Duration,
    paths: BTreeMap<u64, String>,
    lines: BTreeMap<u64, u32>,
    awaits_notice: bool,
}

impl Pi {
    /// A Raspberry Pi 4 with SPI and I2C turned on.
    pub fn new(panel: &str, pins: Pins) -> Self {
        let sim = Simulator::new(panel).unwrap();
        Self {
            sandbox: Rc::new(Sandbox::new()),
            panel: panel.into(),
            sim,
            pins,
            chips: vec![
                ("/dev/gpiochip0", "pinctrl-bcm2711"),
                ("/dev/gpiochip1", "raspberrypi-exp-gpio"),
            ],
            header: "/dev/gpiochip0",
            owners: [(8, "spi0 CS0"), (7, "spi0 CS1")].into(),
            forbidden: Vec::new(),
            missing: Vec::new(),
            bufsiz: 4096,
            eeprom: None,
            signal: None,
            spi_breaks: false,
            log: Vec::new(),
            levels: Vec::new(),
            last_write: Duration::ZERO,
            paths: BTreeMap::new(),
            lines: BTreeMap::new(),
            awaits_notice: false,
        }
    }

    pub fn level(&self, line: u32) -> Option<bool> {
        self.levels.iter().rfind(|change| change.1 == line).map(|change| change.2)
    }

    pub(super) fn answer(&mut self, question: &str) -> String {
        if std::mem::take(&mut self.awaits_notice) {
            // The refresh gets no further until the command has said that it is waiting.
            let deadline = Instant::now() + Duration::from_secs(60);
            while !self.sandbox.text("stderr").contains("waiting") {
                assert!(Instant::now() < deadline, "the signal was not announced");
                std::thread::sleep(Duration::from_millis(2));
            }
        }
        let (result, text) = self.carry_out(question);
        let signal = self.signal.take_if(|_| self.sim.supplies_on());
        self.awaits_notice = signal.is_some();
        format!("{result} {} {text}", signal.unwrap_or(0))
    }

    fn carry_out(&mut self, question: &str) -> (i64, String) {
        let words: Vec<&str> = question.split_whitespace().collect();
        let numbers: Vec<u64> = words.iter().filter_map(|word| word.parse().ok()).collect();
        let result = match (words[0], &numbers[..]) {
            ("hello", []) => 0,
            ("open", [file]) => return self.open(words[1], *file),
            ("chip", [file]) => {
                let chip = self.chips.iter().find(|chip| chip.0 == self.paths[file]);
                return chip.map_or((ENOTTY, String::new()), |chip| (54, chip.1.into()));
            }
            ("owner", [line]) => {
                return (0, self.owners.get(&(*line as u32)).unwrap_or(&"").to_string());
            }
            ("claim", [_, line, ..]) if self.owners.contains_key(&(*line as u32)) => EBUSY,
            ("claim", [chip, line, level, file]) => {
                assert_eq!(self.paths[chip], self.header, "a line of another chip was claimed");
                self.log.push(format!("{} {line}", words[1]));
                self.lines.insert(*file, *line as u32);
                if words[1] == "output" { self.set(*line as u32, *level == 1) } else { 0 }
            }
            ("set", [file, level]) => self.set(self.lines[file], *level == 1),
            ("get", [file]) => {
                i64::from(self.lines[file] == self.pins.busy && self.sim.busy().is_high().unwrap())
            }
            ("sleep", [micros]) => {
                self.sim.delay().delay_us(*micros as u32);
                0
            }
            ("spi-mode" | "spi-bits" | "spi-hz", [file, _])
                if !self.paths[file].contains("spidev") =>
            {
                ENOTTY
            }
            ("spi-mode" | "spi-bits" | "spi-hz", [_, value]) => {
                self.log.push(format!("{} {value}", words[0]));
                0
            }
            ("spi-write", bytes) => {
                self.write(&bytes.iter().map(|byte| *byte as u8).collect::<Vec<_>>())
            }
            ("i2c-write" | "i2c-read", _) if self.eeprom.is_none() => EREMOTEIO,
            ("i2c-address" | "i2c-write" | "i2c-read", _) => {
                self.log.push(question.into());
                return (0, self.eeprom.iter().flatten().map(|byte| format!("{byte} ")).collect());
            }
            _ => panic!("the shim asked `{question}`"),
        };
        (result, String::new())
    }

    fn open(&mut self, path: &str, file: u64) -> (i64, String) {
        const BUFSIZ: &str = "/sys/module/spidev/parameters/bufsiz";
        let exists = ["/dev/spidev0.0", "/dev/i2c-1", BUFSIZ].contains(&path)
            || self.chips.iter().any(|chip| chip.0 == path);
        self.paths.insert(file, path.into());
        match (exists && !self.missing.contains(&path), self.forbidden.contains(&path)) {
            (false, _) => (ENOENT, String::new()),
            (true, true) => (EACCES, String::new()),
            (true, false) => {
                (0, if path == BUFSIZ { self.bufsiz.to_string() } else { String::new() })
            }
        }
    }

    fn set(&mut self, line: u32, is_high: bool) -> i64 {
        self.levels.push((self.sim.totals().elapsed, line, is_high));
        let [first, second] = self.sim.chip_selects();
        let mut pin = match self.pins {
            Pins { dc, .. } if dc == line => self.sim.dc(),
            Pins { reset, .. } if reset == line => self.sim.reset(),
            Pins { power, .. } if power == Some(line) => self.sim.power(),
            Pins { selects: [own, _], .. } if *own == line => first,
            Pins { selects: [_, own], .. } if *own == line => second,
            _ => return 0,
        };
        pin.set_state(is_high.into()).unwrap();
        0
    }

    fn write(&mut self, bytes: &[u8]) -> i64 {
        // spidev on a 64-bit Raspberry Pi rounds each transfer up to 128 bytes.
        if bytes.len().next_multiple_of(128) > self.bufsiz {
            return EMSGSIZE;
        } else if self.spi_breaks && self.sim.supplies_on() {
            return EIO;
        }
        match self.pins.selects {
            [only]
                if self.owners.get(only) == Some(&"spi0 CS0")
                    || self.level(*only) == Some(false) =>
            {
                SpiDevice::write(&mut self.sim.spi(), bytes).unwrap();
            }
            [_] => panic!("bytes were sent while chip select was not low"),
            _ => SpiBus::write(&mut self.sim.spi_bus(), bytes).unwrap(),
        }
        self.last_write = self.sim.totals().elapsed;
        bytes.len() as i64
    }
}

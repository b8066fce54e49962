//! How a real panel is wired: a board's connections, with the flags on top.
#![cfg_attr(not(target_os = "linux"), allow(dead_code))]

use std::path::{Path, PathBuf};
use std::time::Duration;

use inkspec_codegen::choice::{self, TooFast};
use inkspec_codegen::model::{Board, Gpio, Mode, Panel, PinLevel, Power};

use super::flags::WiringFlags;
use crate::failure::{Failure, Result};

/// What a board's `gpio_chip` is when it names none.
const FIRST_GPIO_CHIP: &str = "/dev/gpiochip0";

/// A whole and consistent set of connections.
pub struct Wiring {
    pub spi: PathBuf,
    pub spi_hz: u32,
    /// A path or a label. `None` leaves it to be found.
    pub gpio_chip: Option<PathBuf>,
    pub select: Select,
    pub dc: u32,
    pub reset: u32,
    pub reset_micros: Option<u32>,
    pub busy: u32,
    pub busy_pull_up: bool,
    pub power: Option<PowerLine>,
    /// Lines that stay at one level, and whether that is high.
    pub held: Vec<(u32, bool)>,
    pub reading: u8,
}

/// What drives chip select.
#[derive(Clone, Copy)]
pub enum Select {
    Spidev,
    /// The same, unless a Raspberry Pi's `spi0-0cs` overlay has left this line to programs.
    SpidevOr(u32),
    Line(u32),
    Two(u32, u32),
}

/// A line that switches the panel's supply.
#[derive(Clone, Copy)]
pub struct PowerLine {
    pub line: u32,
    pub is_on_high: bool,
    pub rise_micros: u32,
    /// From shutting the panel down to cutting its supply.
    pub cut_micros: u32,
}

fn micros(time: Duration) -> u32 {
    time.as_micros().try_into().unwrap_or(u32::MAX)
}

impl WiringFlags {
    /// `None` when no real panel is asked for.
    pub fn resolve(
        &self,
        board: Option<&Board>,
        panel: &Panel,
        mode: &Mode,
    ) -> Result<Option<Wiring>> {
        let spidev = board.and_then(|board| board.spidev.as_ref());
        let Some(spi) = self.spi.clone().or(spidev.map(|it| it.device.clone().into())) else {
            return Ok(None);
        };
        let wires = board.map(|board| &board.wires);
        let line = |flag: Option<u32>, pin: Option<&Gpio>| flag.or(pin.and_then(|pin| pin.number));
        let (Some(dc), Some(reset), Some(busy)) = (
            line(self.dc, wires.map(|wires| &wires.dc)),
            line(self.reset, wires.and_then(|wires| wires.reset.as_ref())),
            line(self.busy, wires.and_then(|wires| wires.busy.as_ref())),
        ) else {
            return Err(Failure::Usage(
                "--spi needs --dc, --reset and --busy, or a --board that has those lines".into(),
            ));
        };
        let board_chip = spidev.map(|it| &it.gpio_chip).filter(|chip| *chip != FIRST_GPIO_CHIP);
        let held = board.into_iter().flat_map(|board| &board.held);
        let mut wiring = Wiring {
            spi,
            spi_hz: self.spi_hz(panel, board)?,
            gpio_chip: self.gpio_chip.clone().or(board_chip.map(PathBuf::from)),
            select: self.select(board, panel)?,
            dc,
            reset,
            reset_micros: self.reset_pulse.or(board.and_then(|it| it.reset_pulse).map(micros)),
            busy,
            busy_pull_up: wires.is_some_and(|wires| wires.busy_pull_up),
            power: self.power(board)?,
            held: held
                .filter_map(|it| Some((it.pin.number?, it.level == PinLevel::High)))
                .collect(),
            reading: self.reading(panel, mode)?,
        };
        let lines = wiring.lines();
        for (index, (flag, line)) in lines.iter().enumerate() {
            if let Some((other, _)) = lines[..index].iter().find(|(_, other)| other == line) {
                return Err(Failure::Usage(format!("{other} and {flag} are both line {line}")));
            }
        }
        if matches!(wiring.select, Select::SpidevOr(own) if lines.iter().any(|it| it.1 == own)) {
            wiring.select = Select::Spidev;
        }
        Ok(Some(wiring))
    }

    fn select(&self, board: Option<&Board>, panel: &Panel) -> Result<Select> {
        let first = board.and_then(|board| board.wires.cs.number);
        let second = board.and_then(|board| board.wires.cs2.as_ref()?.number);
        let id = &panel.id;
        if panel.has_two_selects {
            let lines = self.cs.or(first).zip(self.cs2.or(second));
            return lines.map(|(first, second)| Select::Two(first, second)).ok_or_else(|| {
                Failure::Usage(format!(
                    "`{id}` has two chip selects: give --cs and --cs2, or a --board that has both"
                ))
            });
        } else if self.cs2.or(second).is_some() {
            return Err(Failure::Usage(format!(
                "`{id}` has one chip select, and this wiring has two"
            )));
        }
        Ok(match (self.cs, first.zip(board.and_then(|board| board.spidev.as_ref()))) {
            (Some(line), _) => Select::Line(line),
            (None, Some((line, spidev))) if !spidev.drives_cs => Select::Line(line),
            // Another device has another chip select.
            (None, Some((line, spidev)))
                if self.spi.as_ref().is_none_or(|it| it == Path::new(&spidev.device)) =>
            {
                Select::SpidevOr(line)
            }
            _ => Select::Spidev,
        })
    }

    fn power(&self, board: Option<&Board>) -> Result<Option<PowerLine>> {
        let own = board.and_then(|board| board.power.as_ref());
        let cut_micros = self.power_off_delay.map(|millis| millis * 1000);
        match self.power.or(own.and_then(|power| power.pin.number)) {
            None if cut_micros.is_some() => {
                Err(Failure::Usage("--power-off-delay needs --power".into()))
            }
            line => Ok(line.map(|line| PowerLine {
                line,
                is_on_high: self.power.is_some() || own.is_some_and(|it| it.on == PinLevel::High),
                rise_micros: micros(own.map_or(Power::USUAL_RISE, |power| power.rise)),
                cut_micros: cut_micros.or(own.map(|power| micros(power.off_delay))).unwrap_or(0),
            })),
        }
    }

    fn spi_hz(&self, panel: &Panel, board: Option<&Board>) -> Result<u32> {
        let Some(asked) = self.spi_hz else { return Ok(choice::spi_hz(panel, board)) };
        choice::asked_spi_hz(panel, asked).map_err(|TooFast { most_hz }| {
            let id = &panel.id;
            Failure::Input(format!(
                "--spi-hz {asked} is past the {most_hz} Hz that `{id}` is rated for"
            ))
        })
    }

    fn reading(&self, panel: &Panel, mode: &Mode) -> Result<u8> {
        match self.reading {
            None if choice::needs_reading(panel, mode) => Err(Failure::Usage(format!(
                "`{}` reads from its chip, which spidev cannot do: give the byte with --reading",
                panel.id
            ))),
            reading => Ok(reading.unwrap_or(0) as u8),
        }
    }
}

impl Wiring {
    /// Every line that must be claimed, with the flag that names it.
    fn lines(&self) -> Vec<(&'static str, u32)> {
        let mut lines = vec![("--dc", self.dc), ("--reset", self.reset), ("--busy", self.busy)];
        lines.extend(self.power.map(|power| ("--power", power.line)));
        match self.select {
            Select::Spidev | Select::SpidevOr(_) => {}
            Select::Line(line) => lines.push(("--cs", line)),
            Select::Two(first, second) => lines.extend([("--cs", first), ("--cs2", second)]),
        }
        lines.extend(self.held.iter().map(|(line, _)| ("a held pin of the board", *line)));
        lines
    }
}

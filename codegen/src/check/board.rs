//! A board's pins exist and can do their jobs, and its revisions can be told apart.

use super::probe::probe;
use crate::diagnostic::{Diagnostic, Report, Rule};
use crate::model::{Board, Gpio, InkyEeprom, PinUse, Platform, Revision, Wires};

pub fn board(board: &Board, report: &mut Report) {
    let pins = board.pins();
    for (at, (usage, pin)) in pins.iter().enumerate() {
        if let Some((other, first)) = pins[..at].iter().find(|(_, other)| is_same(pin, other)) {
            let message = format!("pin {pin} is both `{other}` and `{usage}`");
            let error = Rule::DuplicatePin.at(pin.span, message);
            report.add(error.related(first.span, "also used here").help("change one of them"));
        }
        if let Some(platform) = board.platform {
            report.keep(exists(pin, platform));
        }
    }
    if board.platform == Some(Platform::Rp2040) {
        report.keep(share_an_rp2040_spi(&board.wires));
    }
    if board.reset_pulse.is_some() && board.wires.reset.is_none() {
        let message = "there is a `reset_pulse`, but no `reset` pin";
        report.add(Rule::MissingKey.at(board.span, message).help("add the pin"));
    }
    if board.platform == Some(Platform::RaspberryPi) {
        report.keep(share_a_raspberry_pi_spi(board));
    }
    for (at, revision) in board.revisions.iter().enumerate() {
        if let Some(fitted) = &revision.fitted
            && fitted.panel.has_two_selects
            && board.wires.cs2.is_none()
        {
            let message =
                format!("`{}` has two chip selects, but `cs2` is missing", fitted.panel.id);
            report.add(Rule::MissingKey.at(fitted.span, message).help("add the pin"));
        }
        for earlier in &board.revisions[..at] {
            report.keep(differ(revision, earlier));
        }
    }
    if let Some(rule) = &board.probe {
        probe(board, rule, report);
    }
}

fn is_same(pin: &Gpio, other: &Gpio) -> bool {
    pin.label.eq_ignore_ascii_case(&other.label)
        || pin.number.is_some_and(|number| other.number == Some(number))
}

fn exists(pin: &Gpio, platform: Platform) -> Result<(), Diagnostic> {
    let (is_free, choices): (fn(u32) -> bool, _) = match platform {
        Platform::Rp2040 => (|number| number <= 29, "0 to 29"),
        Platform::Nrf52840 => (|number| number <= 47, "\"P0.00\" to \"P1.15\""),
        Platform::Esp32C3 => (
            |number| matches!(number, 0..=10 | 12 | 13 | 18..=21),
            "0 to 10, 18 to 21, and 12 and 13 while the flash is in dual I/O mode",
        ),
        Platform::RaspberryPi => (|number| number <= 27, "0 to 27, by their BCM numbers"),
        Platform::Linux => (|_| true, "the line numbers that `gpioinfo` shows"),
    };
    if pin.number.is_some_and(is_free) {
        return Ok(());
    }
    let message = format!("{platform} has no free pin {pin}");
    Err(Rule::BadValue.at(pin.span, message).help(format!("its pins are {choices}")))
}

/// The RP2040's pins go in fours, as RX, CS, SCK and TX, and change SPI block at every eighth.
fn share_an_rp2040_spi(Wires { clock, data, .. }: &Wires) -> Result<(), Diagnostic> {
    let (Some(sck), Some(tx)) = (clock.number, data.number) else { return Ok(()) };
    let (usage, pin) = match sck % 4 {
        2 if tx % 4 == 3 && sck / 8 % 2 == tx / 8 % 2 => return Ok(()),
        2 => (PinUse::Data, data),
        _ => (PinUse::Clock, clock),
    };
    let message = format!("the RP2040's SPI cannot have its `{usage}` on pin {pin} here");
    Err(Rule::BadValue.at(pin.span, message).help(
        "SPI0 has its clock on 2, 6, 18 or 22 and its data on 3, 7, 19 or 23; \
         SPI1 has them on 10, 14 or 26 and on 11, 15 or 27",
    ))
}

/// The kernel routes the clock and data, so other pins than SPI0's are a slip, or another device.
fn share_a_raspberry_pi_spi(board: &Board) -> Result<(), Diagnostic> {
    let is_spi0 = board.spidev.as_ref().is_some_and(|spi| spi.device.starts_with("/dev/spidev0."));
    let lines = [(PinUse::Clock, &board.wires.clock, 11), (PinUse::Data, &board.wires.data, 10)];
    match lines.into_iter().find(|(_, pin, number)| is_spi0 && pin.number != Some(*number)) {
        Some((usage, pin, number)) => {
            let message = format!("a Raspberry Pi's SPI0 has its `{usage}` on GPIO {number}");
            let help = "use BCM numbers, not header pins; for another SPI block, set `spi_device`";
            Err(Rule::BadValue.at(pin.span, message).help(help))
        }
        None => Ok(()),
    }
}

fn differ(revision: &Revision, earlier: &Revision) -> Result<(), Diagnostic> {
    let overlap = |one: &InkyEeprom, other: &InkyEeprom| {
        let ink = one.ink.or(other.ink).unwrap_or(0);
        one.variants.iter().any(|variant| other.matches(*variant, ink))
    };
    let shared = match (&revision.eeprom, &earlier.eeprom) {
        _ if revision.id == earlier.id => "id",
        (Some(one), Some(other)) if overlap(one, other) => "eeprom",
        _ => return Ok(()),
    };
    let message = format!("two revisions have the same `{shared}`");
    let error = Rule::BadValue.at(revision.span, message);
    Err(error.related(earlier.span, "the other one").help("change one of them"))
}

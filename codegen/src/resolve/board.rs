//! A board, from its section and the panels that its revisions name.

use std::path::PathBuf;
use std::time::Duration;

use super::evidence;
use super::names::{plain_name, section_id};
use super::probe::probe;
use crate::diagnostic::{Diagnostic, Report, Rule};
use crate::model::{
    Basis, Board, Fitted, Gpio, HeldPin, InkyEeprom, Keyword, Mounting, Panel, Platform, Power,
    Quantity, Revision, Spidev, Unit, Wires,
};
use crate::syntax::{
    At, BoardSection, File, MountingEntry, PinsSection, PowerEntry, RevisionEntry, Value,
    missing_key, required, time_or,
};
use crate::text::squash;

/// `panels` has an entry for each revision: its panel, and that panel's file.
pub fn board(
    file: &File,
    section: &At<BoardSection>,
    panels: Vec<Option<(Panel, Option<PathBuf>)>>,
    report: &mut Report,
) -> Option<Board> {
    report.keep(stands_alone(file, section));
    let id = report.keep(section_id(&section.id, section.span));
    let is_mcu = |platform: &Platform| squash(platform.name()) == squash(&section.mcu);
    let platform = Platform::ALL.iter().copied().find(is_mcu);
    let mounting = section.mounting.as_ref().and_then(|entry| report.keep(mounting(entry)));
    let revisions = section.revisions.iter().zip(panels);
    let revisions =
        revisions.filter_map(|(entry, panel)| report.keep(revision(entry, panel, mounting)));
    let revisions = revisions.collect();
    let probe = section.probe.as_ref().and_then(|entry| probe(entry, &section.revisions, report));
    let held = section.held.iter().filter_map(|entry| {
        let pin = report.keep(gpio(&entry.pin))?;
        Some(HeldPin { pin, level: entry.level.0, doc: entry.doc.trim().into() })
    });
    let held = held.collect();
    let power = section.power.as_ref().and_then(|entry| report.keep(power(entry)));
    let spi_clock = section.spi_clock.as_ref().and_then(|value| report.keep(clock(value)));
    let reset_pulse = section.reset_pulse.as_ref().and_then(|value| report.keep(value.time()));
    let uf2_start = report.keep(uf2_start(section, platform)).flatten();
    let pins = report.keep(required(section.pins.as_ref(), "pins", section.span))?;
    let wires = wires(pins, report)?;
    let spidev = report.keep(spidev(section, platform, &wires)).flatten();

    let id = id?;
    Some(Board {
        name: section.name.clone().unwrap_or(id.clone()),
        id,
        maker: section.maker.clone(),
        aliases: section.aliases.clone(),
        doc: section.doc.trim().into(),
        mcu: section.mcu.trim().into(),
        platform,
        uf2_start,
        spidev,
        spi_clock,
        reset_pulse,
        wires,
        power,
        held,
        mounting,
        revisions,
        probe,
        conflicts: section.conflicts.iter().map(|text| text.trim().into()).collect(),
        sources: evidence::sources(&[file]),
        span: section.id.as_ref()?.span,
    })
}

/// The sections of a panel would do nothing here, and a reader would think that they did.
fn stands_alone(file: &File, section: &At<BoardSection>) -> Result<(), Diagnostic> {
    let others = [
        ("extends", file.extends.is_some()),
        ("panel", file.panel.is_some()),
        ("controller", file.controller.is_some()),
        ("tables", !file.tables.is_empty()),
        ("commands", !file.commands.is_empty()),
        ("sequences", !file.sequences.is_empty()),
        ("planes", !file.planes.is_empty()),
        ("modes", !file.modes.is_empty()),
        ("glass", file.glass.is_some()),
        ("with_inks", !file.with_inks.is_empty()),
        ("since_format_2", file.since_format_2.is_some()),
        ("waveforms", !file.waveforms.is_empty()),
        ("ratings", !file.ratings.is_empty()),
        ("chips", file.chips.is_some()),
        ("connector", file.connector.is_some()),
        ("errata", !file.errata.is_empty()),
    ];
    let Some((key, _)) = others.into_iter().find(|(_, is_there)| *is_there) else { return Ok(()) };
    let message = format!("a board's file cannot have `{key}`");
    let help = "describe the panel in a file of its own, and name that in a revision's `panel`";
    Err(Rule::UnknownKey.at(section.span, message).help(help))
}

fn gpio(value: &At<Value>) -> Result<Gpio, Diagnostic> {
    let is_label = |text: &String| {
        text.starts_with(|letter: char| letter.is_ascii_alphanumeric())
            && text.chars().all(|letter| letter.is_ascii_alphanumeric() || "._/".contains(letter))
    };
    let label = value.scalar_text().filter(is_label).ok_or_else(|| {
        let error = value.expected("a pin: its GPIO number, or a label such as \"P0.31\"");
        error.help("leave `reset` or `busy` out where the line does not reach the MCU")
    })?;
    let upper = label.to_uppercase();
    let in_port = |(port, bit): (&str, &str)| {
        let (port, bit): (u8, u8) = (port.parse().ok()?, bit.parse().ok()?);
        (bit < 32).then_some(u32::from(port) * 32 + u32::from(bit))
    };
    let number = match upper.strip_prefix('P').and_then(|rest| rest.split_once(['.', '_'])) {
        Some(parts) => in_port(parts),
        None => upper.trim_start_matches("GPIO").trim_start_matches("GP").parse().ok(),
    };
    Ok(Gpio { label, number, span: value.span })
}

fn wires(pins: &At<PinsSection>, report: &mut Report) -> Option<Wires> {
    let needed = [("clock", &pins.clock), ("data", &pins.data), ("cs", &pins.cs), ("dc", &pins.dc)];
    let [clock, data, cs, dc] =
        needed.map(|(key, pin)| report.keep(required(pin.as_ref(), key, pins.span).and_then(gpio)));
    let [cs2, reset, busy] =
        [&pins.cs2, &pins.reset, &pins.busy].map(|pin| report.keep(gpio(pin.as_ref()?)));
    let busy_pull_up = pins.busy_pull_up;
    Some(Wires { clock: clock?, data: data?, cs: cs?, cs2, dc: dc?, reset, busy, busy_pull_up })
}

fn power(entry: &PowerEntry) -> Result<Power, Diagnostic> {
    Ok(Power {
        pin: gpio(&entry.pin)?,
        on: entry.on.0,
        rise: time_or(entry.rise.as_deref(), Power::USUAL_RISE)?,
        off_delay: time_or(entry.off_delay.as_deref(), Duration::ZERO)?,
    })
}

fn clock(value: &At<Value>) -> Result<Quantity, Diagnostic> {
    let clock = value.quantity(Some(Unit::Hertz))?;
    match clock.nanos / Quantity::ONE {
        125_000..=80_000_000 => Ok(clock),
        _ => Err(value.expected("a clock of 125 kHz to 80 MHz")),
    }
}

fn uf2_start(
    section: &BoardSection,
    platform: Option<Platform>,
) -> Result<Option<u32>, Diagnostic> {
    let Some(start) = &section.uf2_start else { return Ok(None) };
    let problem = match start.0 {
        _ if platform != Some(Platform::Nrf52840) => "`uf2_start` is only for an nRF52840",
        address @ 0x1000..0xE0000 if address % 0x1000 == 0 => return Ok(Some(address)),
        _ => "`uf2_start` must be the start of a 4 KiB page, from 0x1000 to 0xDF000",
    };
    Err(Rule::BadValue.at(start.span, problem))
}

fn spidev(
    section: &BoardSection,
    platform: Option<Platform>,
    wires: &Wires,
) -> Result<Option<Spidev>, Diagnostic> {
    // A Raspberry Pi's SPI0 has its chip selects on GPIO 8 and 7.
    let (device, has_cs) = match (platform, wires.cs.number) {
        (Some(Platform::RaspberryPi), Some(7)) => ("/dev/spidev0.1", true),
        (Some(Platform::RaspberryPi), Some(8)) | (Some(Platform::Linux), _) => {
            ("/dev/spidev0.0", true)
        }
        (Some(Platform::RaspberryPi), _) => ("/dev/spidev0.0", section.spi_device.is_some()),
        _ => {
            let Some(path) = section.spi_device.as_ref().or(section.gpio_chip.as_ref()) else {
                return Ok(None);
            };
            let error = Rule::BadValue.at(path.span, "only Linux has device files");
            return Err(error.help("set `mcu` to \"Raspberry Pi\" or \"Linux\""));
        }
    };
    let or = |path: &Option<At<String>>, usual: &str| {
        path.as_ref().map_or(usual.into(), |path| path.value.clone())
    };
    Ok(Some(Spidev {
        device: or(&section.spi_device, device),
        gpio_chip: or(&section.gpio_chip, "/dev/gpiochip0"),
        drives_cs: has_cs && wires.cs2.is_none(),
    }))
}

fn mounting(entry: &MountingEntry) -> Result<Mounting, Diagnostic> {
    let rotation = match &entry.rotation {
        Some(degrees) if ![0, 90, 180, 270].contains(&degrees.0) => {
            let message = "a rotation is 0, 90, 180 or 270 degrees";
            return Err(Rule::BadValue.at(degrees.span, message));
        }
        degrees => degrees.as_ref().map_or(0, |degrees| degrees.0),
    };
    Ok(Mounting { rotation, is_mirrored: entry.mirrored })
}

fn revision(
    entry: &RevisionEntry,
    panel: Option<(Panel, Option<PathBuf>)>,
    boards_mounting: Option<Mounting>,
) -> Result<Revision, Diagnostic> {
    let (span, doc) = (entry.id.span, entry.doc.trim());
    let fitted = match (&entry.panel, &entry.basis) {
        (Some(name), Some(basis)) => {
            panel.map(|(panel, file)| Fitted { panel, file, basis: basis.0, span: name.span })
        }
        (Some(name), None) => {
            let help = format!("say why it is this panel: `{}`", Basis::NAMES.join("`, `"));
            return Err(missing_key("basis", name.span).help(help));
        }
        (None, Some(basis)) => return Err(missing_key("panel", basis.span)),
        (None, None) => None,
    };
    if doc.is_empty() && entry.basis.as_ref().is_none_or(|basis| basis.0 == Basis::Similar) {
        let help = "a revision with no panel, or a similar one, must say what is known of its own";
        return Err(missing_key("doc", span).help(help));
    }
    Ok(Revision {
        id: plain_name(&entry.id, "-.")?,
        doc: doc.into(),
        glass: entry.glass.clone(),
        markings: entry.markings.clone(),
        fitted,
        mounting: entry.mounting.as_ref().map(mounting).transpose()?.or(boards_mounting),
        eeprom: entry.eeprom.as_ref().map(|eeprom| InkyEeprom {
            variants: eeprom.variants.iter().map(|variant| variant.0).collect(),
            ink: eeprom.ink.map(|ink| ink.0),
        }),
        span,
    })
}

//! A board in words, as the command line and the reference pages both give it.

use super::{Basis, Board, Gpio, Mounting, PinUse, Platform, Quantity, Revision};

/// The place on a Raspberry Pi's header of each GPIO, by its BCM number.
const HEADER_PINS: [u8; 28] = [
    27, 28, 3, 5, 7, 29, 31, 26, 24, 21, 19, 23, 32, 33, 8, 10, 36, 11, 12, 35, 38, 40, 15, 16, 18,
    22, 37, 13,
];

/// A row of a wiring table.
#[derive(Clone, Debug, serde::Serialize)]
pub struct WiringRow {
    pub line: &'static str,
    pub pin: String,
    pub note: String,
}

impl Board {
    /// Every line, with those that do not reach the MCU.
    pub fn wiring(&self) -> Vec<WiringRow> {
        let mut rows: Vec<WiringRow> =
            self.pins().into_iter().map(|(usage, pin)| self.row(usage, pin)).collect();
        let absent = [
            ("RST", &self.wires.reset, "The driver uses a software reset, and no deep sleep."),
            ("BUSY", &self.wires.busy, "The driver pauses for fixed times."),
        ];
        for (line, _, note) in absent.into_iter().filter(|absent| absent.1.is_none()) {
            rows.push(WiringRow { line, pin: "none".into(), note: note.into() });
        }
        rows
    }

    fn row(&self, usage: PinUse, pin: &Gpio) -> WiringRow {
        let pulse = self.reset_pulse.map(Quantity::from);
        let (line, note) = match usage {
            PinUse::Clock => ("CLK", self.spi_clock.map(|clock| format!("SPI at {clock}."))),
            PinUse::Data => ("DIN", None),
            PinUse::Cs => ("CS", None),
            PinUse::Cs2 => ("CS2", Some("Selects the second controller.".into())),
            PinUse::Dc => ("DC", None),
            PinUse::Reset => ("RST", pulse.map(|time| format!("Hold it low for only {time}."))),
            PinUse::Busy => ("BUSY", self.wires.busy_pull_up.then(|| "Pull it up.".into())),
            PinUse::Power => ("PWR", self.power_note()),
            PinUse::Held => {
                let held = self.held.iter().find(|held| held.pin.span == pin.span);
                ("Other", held.map(|held| format!("Hold it {}. {}", held.level, held.doc)))
            }
        };
        let on_header = pin.number.filter(|_| self.platform == Some(Platform::RaspberryPi));
        let pin = match on_header.and_then(|number| HEADER_PINS.get(number as usize)) {
            Some(place) => format!("{pin} (header pin {place})"),
            None => pin.to_string(),
        };
        WiringRow { line, pin, note: note.unwrap_or_default() }
    }

    fn power_note(&self) -> Option<String> {
        let power = self.power.as_ref()?;
        let wait = format!(" Wait {} before cutting it.", Quantity::from(power.off_delay));
        let wait = if power.off_delay.is_zero() { "" } else { &wait };
        Some(format!("Powers the panel while {}.{wait}", power.on))
    }
}

impl Revision {
    /// How far its panel can be trusted.
    pub fn standing(&self) -> &'static str {
        match self.fitted.as_ref().map(|fitted| fitted.basis) {
            Some(Basis::OwnDriver) => "The description follows this product's own driver.",
            Some(Basis::Named) => "A source names this panel, or drives the product as it.",
            Some(Basis::SameSettings) => "This product's driver has this panel's settings.",
            Some(Basis::Similar) => "That panel is only similar, and its settings may not suit.",
            None => "The catalogue has no description of its panel.",
        }
    }
}

impl Mounting {
    pub fn words(mounting: Option<Self>) -> String {
        match mounting {
            None => "not known".into(),
            Some(Self { rotation, is_mirrored: false }) => format!("{rotation}°"),
            Some(Self { rotation, is_mirrored: true }) => format!("{rotation}°, mirrored"),
        }
    }
}

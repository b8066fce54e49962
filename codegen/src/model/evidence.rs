//! The parts of a description that are for people: pins, sources and errata.

use super::keywords;

/// The panel's cable.
#[derive(Clone, Debug, Default)]
pub struct Connector {
    pub doc: String,
    pub pins: Vec<Pin>,
}

keywords! {
    /// A pin's direction, seen from the panel.
    PinKind {
        Input = "input",
        Output = "output",
        Bidirectional = "bidirectional",
        Power = "power",
        Capacitor = "capacitor",
        Unconnected = "unconnected",
    }
}

keywords! {
    /// A line between the panel and the MCU.
    Signal {
        Busy = "busy",
        Reset = "reset",
        Dc = "dc",
        Cs = "cs",
        Clock = "clock",
        Data = "data",
    }
}

#[derive(Clone, Debug)]
pub struct Pin {
    pub number: u16,
    pub name: String,
    pub kind: PinKind,
    pub mcu: Option<Signal>,
    pub doc: String,
}

keywords! {
    /// A kind of evidence.
    SourceKind {
        Datasheet = "datasheet",
        Trace = "trace",
        Driver = "driver",
        Measurement = "measurement",
    }
}

/// Where a description's facts come from. Text that is not stated is empty.
#[derive(Clone, Debug)]
pub struct Source {
    pub id: String,
    pub kind: SourceKind,
    pub title: String,
    pub url: String,
    pub licence: String,
    pub notice: String,
    /// The vendor's name for the driver that was traced.
    pub driver: String,
    pub differences: Vec<Difference>,
}

impl Source {
    /// A line that names it with its licence and notice. `escape` makes each part safe for an output.
    pub fn credit(&self, escape: impl Fn(&str) -> String) -> String {
        let parts = [&self.title, &self.url, &self.licence, &self.notice].map(|part| escape(part));
        let parts = parts.iter().map(|part| part.trim_end_matches('.'));
        let parts: Vec<&str> = parts.filter(|part| !part.is_empty()).collect();
        format!("From a {}: {}.", self.kind, parts.join(". "))
    }
}

/// A known way in which the description departs from a traced driver.
#[derive(Clone, Debug)]
pub struct Difference {
    /// Empty when it holds for all of the driver's traces.
    pub scenario: String,
    pub subject: String,
    pub reason: String,
}

/// A departure from a datasheet.
#[derive(Clone, Debug, serde::Serialize)]
pub struct Erratum {
    pub subject: String,
    pub datasheet: String,
    pub correction: String,
    pub reason: String,
}

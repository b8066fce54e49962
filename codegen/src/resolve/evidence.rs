//! The parts of a description that are for people: pins, sources and errata.

use std::collections::HashMap;

use super::layers::latest;
use crate::diagnostic::{Report, Rule};
use crate::model::{Connector, Difference, Erratum, Pin, Source};
use crate::syntax::{DifferenceEntry, ErratumEntry, File, SourceEntry};

pub fn connector(files: &[&File], report: &mut Report) -> Connector {
    let Some(section) = latest(files, |file| &file.connector) else { return Connector::default() };
    let mut seen = HashMap::new();
    let mut pins = Vec::new();
    for pin in &section.pins {
        let number = (format!("pin {}", pin.number.0), pin.number.span);
        let signal =
            pin.mcu.as_ref().map(|signal| (format!("the `{}` line", signal.0), signal.span));
        for (what, span) in std::iter::once(number).chain(signal) {
            if let Some(first) = seen.insert(what.clone(), span) {
                let error = Rule::DuplicatePin.at(span, format!("{what} is listed twice"));
                report.add(
                    error.related(first, "first listed here").help("change or remove one of them"),
                );
            }
        }
        pins.push(Pin {
            number: pin.number.0,
            name: pin.name.clone(),
            kind: pin.kind.0,
            mcu: pin.mcu.as_ref().map(|signal| signal.0),
            doc: pin.doc.trim().into(),
        });
    }
    pins.sort_by_key(|pin| pin.number);
    Connector { doc: section.doc.trim().into(), pins }
}

pub fn sources(files: &[&File]) -> Vec<Source> {
    let difference = |entry: &DifferenceEntry| Difference {
        scenario: entry.scenario.to_lowercase(),
        subject: entry.subject.clone(),
        reason: entry.reason.trim().into(),
    };
    let source = |entry: &SourceEntry| Source {
        id: entry.id.to_lowercase(),
        kind: entry.kind.0,
        title: entry.title.clone(),
        url: entry.url.clone(),
        licence: entry.licence.clone(),
        notice: entry.notice.trim().into(),
        driver: entry.driver.clone(),
        differences: entry.differences.iter().map(difference).collect(),
    };
    files.iter().flat_map(|file| &file.sources).map(source).collect()
}

pub fn errata(files: &[&File]) -> Vec<Erratum> {
    let erratum = |entry: &ErratumEntry| Erratum {
        subject: entry.subject.clone(),
        datasheet: entry.datasheet.trim().into(),
        correction: entry.correction.trim().into(),
        reason: entry.reason.trim().into(),
    };
    files.iter().flat_map(|file| &file.errata).map(erratum).collect()
}

//! What panels and controllers both have: ratings, sources and errata.

use serde::Serialize;

use super::markup;
use super::words::text_of;
use crate::model;

#[derive(Serialize)]
pub struct Evidence {
    ratings: Vec<Rating>,
    sources: Vec<Citation>,
    errata: Vec<Erratum>,
}

#[derive(Serialize)]
struct Rating {
    name: String,
    min: String,
    typical: String,
    max: String,
    doc: String,
}

#[derive(Serialize)]
struct Citation {
    kind: String,
    title: String,
    url: String,
    link: String,
    licence: String,
    notice: String,
    differences: Vec<String>,
}

#[derive(Serialize)]
struct Erratum {
    subject: String,
    datasheet: String,
    correction: String,
    reason: String,
}

impl Evidence {
    pub fn new(
        ratings: &[model::Rating],
        sources: &[model::Source],
        errata: &[model::Erratum],
    ) -> Self {
        let erratum = |erratum: &model::Erratum| {
            let model::Erratum { subject, datasheet, correction, reason } = erratum.clone();
            Erratum { subject, datasheet, correction, reason }
        };
        Self {
            ratings: ratings.iter().map(rating).collect(),
            sources: sources.iter().map(source).collect(),
            errata: errata.iter().map(erratum).collect(),
        }
    }
}

/// What a rating that the language knows stands for.
pub fn rating_title(name: &str) -> Option<String> {
    let title = match name {
        "supply" => "Supply voltage",
        "temperature" => "Operating temperature",
        "storage_temperature" => "Storage temperature",
        "spi_write" => "SPI clock for writes",
        "spi_read" => "SPI clock for reads",
        "least_interval" => "Time between refreshes",
        "reset_low" => "Reset pulse",
        "reset_settle" => "Pause after a reset",
        _ => return name.strip_suffix("_refresh").map(|mode| format!("Refresh in {mode} mode")),
    };
    Some(title.into())
}

fn rating(rating: &model::Rating) -> Rating {
    let title = text_of(rating_title(&rating.name).map(|title| title + "."));
    Rating {
        name: rating.name.clone(),
        min: text_of(rating.min.map(figure)),
        typical: text_of(rating.typical.map(figure)),
        max: text_of(rating.max.map(figure)),
        doc: format!("{title} {}", rating.doc).trim().into(),
    }
}

/// A rating's figure, with a day as `24 h` and not in seconds.
fn figure(value: model::Quantity) -> String {
    match value.duration().map(|time| time.as_secs()) {
        Some(seconds @ 1..) if seconds % 3600 == 0 => format!("{} h", seconds / 3600),
        _ => value.to_string(),
    }
}

fn source(source: &model::Source) -> Citation {
    let difference = |model::Difference { scenario, subject, reason }: &model::Difference| {
        let place = if scenario.is_empty() { String::new() } else { format!(" ({scenario})") };
        format!("{subject}{place}: {reason}")
    };
    Citation {
        kind: source.kind.to_string(),
        title: source.title.clone(),
        url: source.url.clone(),
        link: markup::web_link(&source.url),
        licence: source.licence.clone(),
        notice: source.notice.clone(),
        differences: source.differences.iter().map(difference).collect(),
    }
}

//! What panels and controllers both have: ratings, sources and errata.

use minijinja::value::Serde;
use minijinja::{Value, context};

use super::markup;
use super::words::text_of;
use crate::model::{Difference, Erratum, Quantity, Rating, Source};

pub fn evidence(ratings: &[Rating], sources: &[Source], errata: &[Erratum]) -> Value {
    context! {
        ratings => Value::from_iter(ratings.iter().map(rating)),
        sources => Value::from_iter(sources.iter().map(source)),
        errata => Serde(errata),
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

fn rating(rating: &Rating) -> Value {
    let title = text_of(rating_title(&rating.name).map(|title| title + "."));
    context! {
        name => &rating.name,
        min => text_of(rating.min.map(figure)),
        typical => text_of(rating.typical.map(figure)),
        max => text_of(rating.max.map(figure)),
        doc => format!("{title} {}", rating.doc).trim(),
    }
}

/// A rating's figure, with a day as `24 h` and not in seconds.
fn figure(value: Quantity) -> String {
    match value.duration().map(|time| time.as_secs()) {
        Some(seconds @ 1..) if seconds % 3600 == 0 => format!("{} h", seconds / 3600),
        _ => value.to_string(),
    }
}

fn source(source: &Source) -> Value {
    let difference = |Difference { scenario, subject, reason }: &Difference| {
        let place = if scenario.is_empty() { String::new() } else { format!(" ({scenario})") };
        format!("{subject}{place}: {reason}")
    };
    context! {
        kind => source.kind.to_string(),
        title => &source.title,
        url => &source.url,
        link => markup::web_link(&source.url),
        licence => &source.licence,
        notice => &source.notice,
        differences => Value::from_iter(source.differences.iter().map(difference)),
    }
}

//! What a template sees of a panel.

use serde::Serialize;

use super::evidence::{Evidence, rating_title};
use super::stamp::{self, Files};
use super::words::{Fact, counted, text_of, texts};
use super::{board, steps, waveforms};
use crate::lower;
use crate::model::{self, Ink, Keyword, ModeKind, Panel};
use crate::search::Index;

/// A panel that gets a page.
pub struct Subject {
    pub panel: Panel,
    /// The path of its file, unless it is in the catalogue.
    pub file: Option<String>,
    /// A PNG of what it shows.
    pub preview: Option<Vec<u8>>,
}

/// A panel's line in the index.
#[derive(Clone, Serialize)]
pub struct Entry {
    id: String,
    link: String,
    name: String,
    maker: String,
    aliases: Vec<String>,
    diagonal: String,
    width: u16,
    height: u16,
    inks: Vec<String>,
    modes: Vec<String>,
    controller: String,
    controller_link: String,
    /// The partial modes that flash, and take as long as a full refresh.
    slow_modes: Vec<String>,
    markings: Vec<String>,
    products: Vec<Product>,
    terms: String,
}

/// A board that has the panel.
#[derive(Clone, PartialEq, Serialize)]
struct Product {
    title: String,
    link: String,
}

impl Entry {
    pub fn new(
        panel: &Panel,
        link: &str,
        controller_link: &str,
        finder: &Index,
        board_link: impl Fn(&str) -> String,
    ) -> Self {
        let builds = finder.builds_with(panel).into_iter();
        let mut products: Vec<Product> = builds
            .map(|(board, _)| Product { title: board.title(), link: board_link(&board.id) })
            .collect();
        products.dedup();
        let slow_modes = panel.modes.iter().filter(|mode| panel.is_slow_partial(mode));
        // One order for all panels, so that equal sets of inks read alike.
        let inks = Ink::ALL.iter().filter(|ink| panel.inks.contains(ink));
        Self {
            id: panel.id.clone(),
            link: link.into(),
            name: panel.name.clone(),
            maker: panel.maker.clone(),
            aliases: panel.aliases.clone(),
            diagonal: panel.diagonal.clone(),
            width: panel.width,
            height: panel.height,
            inks: texts(inks),
            modes: texts(panel.modes.iter().map(|mode| &mode.name)),
            controller: panel.controller.name.clone(),
            controller_link: controller_link.into(),
            slow_modes: texts(slow_modes.map(|mode| &mode.name)),
            markings: finder.markings(panel),
            products,
            terms: board::encode(&finder.panel_terms(panel)),
        }
    }

    /// Smallest first, and those of no stated size last.
    pub fn order(&self) -> (u32, String, usize, String) {
        let size = self.diagonal.parse().map_or(u32::MAX, |inches: f64| (inches * 1000.0) as u32);
        (size, self.diagonal.clone(), self.inks.len(), self.id.clone())
    }
}

#[derive(Serialize)]
pub struct Page {
    #[serde(flatten)]
    entry: Entry,
    doc: String,
    facts: Vec<Fact>,
    preview: String,
    snippet: String,
    connector: String,
    pins: Vec<Pin>,
    sequences: Vec<steps::Sequence>,
    waveforms: Vec<waveforms::Waveform>,
    waivers: Vec<steps::Waiver>,
    #[serde(flatten)]
    evidence: Evidence,
}

#[derive(Serialize)]
struct Pin {
    number: u16,
    name: String,
    kind: String,
    mcu: String,
    doc: String,
}

impl Page {
    /// Also adds the page's pictures to `files`.
    pub fn new(subject: &Subject, entry: Entry, files: &mut Files) -> Self {
        let panel = &subject.panel;
        let folder = format!("images/{}", panel.id);
        let preview = subject.preview.as_ref().map(|png| {
            let path = format!("{folder}/preview.png");
            files.insert(path.clone().into(), stamp::png(png));
            path
        });
        let pin = |pin: &model::Pin| Pin {
            number: pin.number,
            name: pin.name.clone(),
            kind: pin.kind.to_string(),
            mcu: text_of(pin.mcu),
            doc: pin.doc.clone(),
        };
        Self {
            doc: panel.doc.clone(),
            facts: facts(panel),
            preview: preview.unwrap_or_default(),
            snippet: snippet(subject),
            connector: panel.connector.doc.clone(),
            pins: panel.connector.pins.iter().map(pin).collect(),
            sequences: steps::sequences(panel, &entry.controller_link),
            waveforms: waveforms::waveforms(panel, &folder, files),
            waivers: steps::waivers(panel),
            evidence: Evidence::new(&panel.ratings, &panel.sources, &panel.errata),
            entry,
        }
    }
}

fn facts(panel: &Panel) -> Vec<Fact> {
    let has = |kind: ModeKind| panel.modes.iter().any(|mode| mode.kind == kind);
    let between_full = has(ModeKind::Partial) || has(ModeKind::Fast);
    let old_picture = match panel.keeps_ram_in_sleep {
        true => "stays in RAM",
        false => "must be sent again for a partial update",
    };
    let busy = if panel.controller.family.busy_is_high() { "high" } else { "low" };

    let mut facts = Fact::list([
        ("Frame size", frame_sizes(panel)),
        ("BUSY", format!("{busy} while busy")),
        ("Updates between full ones", text_of(between_full.then_some(panel.partials_between_full))),
        ("Old picture after sleep", text_of(has(ModeKind::Partial).then_some(old_picture))),
    ]);
    let refreshes = panel.modes.iter().map(|mode| format!("{}_refresh", mode.name));
    let names = refreshes.chain(texts(["least_interval", "supply", "temperature", "spi_write"]));
    facts.extend(Fact::list(
        names.filter_map(|name| Some((rating_title(&name)?, range(panel.rating(&name)?)))),
    ));
    facts
}

/// The full mode's frame, and then each other mode that has a frame of its own.
fn frame_sizes(panel: &Panel) -> String {
    let driver = lower::driver(panel);
    let size = |frame: usize| counted(driver.frames[frame].format.frame_bytes(), "byte");
    let others = panel.modes.iter().zip(&driver.modes).filter(|(_, lowered)| lowered.frame != 0);
    let others = others.map(|(mode, own)| format!("; {} in {} mode", size(own.frame), mode.name));
    size(0) + &texts(others).concat()
}

/// A rating in words, such as `3 V typical, 2.2 V to 3.7 V`.
fn range(rating: &model::Rating) -> String {
    let limits = match (rating.min, rating.max) {
        (Some(min), Some(max)) => Some(format!("{min} to {max}")),
        (Some(min), None) => Some(format!("at least {min}")),
        (None, Some(max)) => Some(format!("at most {max}")),
        (None, None) => None,
    };
    let typical = rating.typical.map(|typical| format!("{typical} typical"));
    texts(typical.into_iter().chain(limits)).join(", ")
}

fn snippet(Subject { panel, file, .. }: &Subject) -> String {
    let name = match file {
        Some(file) => format!("{file:?}); // relative to Cargo.toml"),
        None => format!("{:?});", panel.id),
    };
    format!(
        "use embedded_graphics::{{prelude::*, primitives::{{Circle, PrimitiveStyle}}}};
use embedded_hal::{{delay::DelayNs, digital::{{InputPin, OutputPin}}, spi::SpiDevice}};

inkspec::panel!(pub mod epd = {name}

fn show_a_disc(
    spi: impl SpiDevice,
    dc: impl OutputPin,
    reset: impl OutputPin,
    busy: impl InputPin,
    delay: impl DelayNs,
) -> Result<(), impl core::fmt::Debug> {{
    let mut frame = epd::Frame::new();
    let style = PrimitiveStyle::with_fill(epd::Color::Black);
    let Ok(()) = Circle::new(Point::new(8, 8), 48).into_styled(style).draw(&mut frame);

    let mut display = epd::Display::new(spi, dc, reset, busy, delay);
    display.show(&frame) // wakes, refreshes, turns the supplies off and sleeps
}}"
    )
}

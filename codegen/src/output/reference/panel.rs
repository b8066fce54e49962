//! What a template sees of a panel.

use minijinja::value::merge_maps;
use minijinja::{Value, context};

use super::evidence::{evidence, rating_title};
use super::stamp::{self, Files};
use super::words::{busy_level, facts, text_of, texts};
use super::{steps, waveforms};
use crate::lower;
use crate::model::{Ink, Keyword, ModeKind, Panel, Pin, Rating};
use crate::search::{PanelEntry, Terms};
use crate::text::{counted, joined};

/// A panel that gets a page.
pub struct Subject {
    pub panel: Panel,
    /// The path of its file, unless it is in the catalogue.
    pub file: Option<String>,
    /// A PNG of what it shows.
    pub preview: Option<Vec<u8>>,
}

/// A panel's line in the index, which its page has too.
pub struct Entry<'a> {
    panel: &'a Panel,
    pub controller_link: String,
    pub value: Value,
}

impl<'a> Entry<'a> {
    pub fn new(
        PanelEntry { panel, markings, builds, terms }: &PanelEntry<'a>,
        link: &str,
        controller_link: String,
        board_link: impl Fn(&str) -> String,
    ) -> Self {
        let mut products: Vec<Value> = (builds.iter())
            .map(|(board, _)| context! { title => board.title(), link => board_link(&board.id) })
            .collect();
        products.dedup();
        let slow_modes = panel.modes.iter().filter(|mode| panel.is_slow_partial(mode));
        let value = context! {
            id => &panel.id,
            link,
            name => &panel.name,
            maker => &panel.maker,
            aliases => &panel.aliases,
            diagonal => &panel.diagonal,
            width => panel.width,
            height => panel.height,
            // One order for all panels, so that equal sets of inks read alike.
            inks => texts(Ink::ALL.iter().filter(|ink| panel.inks.contains(ink))),
            modes => texts(panel.modes.iter().map(|mode| &mode.name)),
            controller => &panel.controller.name,
            controller_link => &controller_link,
            slow_modes => texts(slow_modes.map(|mode| &mode.name)),
            markings,
            products,
            terms => Terms::encode(terms),
        };
        Self { panel, controller_link, value }
    }

    /// Smallest first, and those of no stated size last.
    pub fn order(&self) -> (u32, &'a str, usize, &'a str) {
        let Panel { diagonal, inks, id, .. } = self.panel;
        let size = diagonal.parse().map_or(u32::MAX, |inches: f64| (inches * 1000.0) as u32);
        (size, diagonal, inks.len(), id)
    }
}

/// Also adds the page's pictures to `files`.
pub fn page(subject: &Subject, entry: &Entry, files: &mut Files) -> Value {
    let panel = &subject.panel;
    let folder = format!("images/{}", panel.id);
    let preview = subject.preview.as_ref().map(|png| {
        let path = format!("{folder}/preview.png");
        files.insert(path.clone().into(), stamp::png(png));
        path
    });
    let own = context! {
        doc => &panel.doc,
        facts => summary(panel),
        preview => text_of(preview),
        snippet => snippet(subject),
        connector => &panel.connector.doc,
        pins => Value::from_iter(panel.connector.pins.iter().map(pin)),
        sequences => steps::sequences(panel, &entry.controller_link),
        waveforms => waveforms::waveforms(panel, &folder, files),
        waivers => steps::waivers(panel),
    };
    merge_maps([entry.value.clone(), own, evidence(&panel.ratings, &panel.sources, &panel.errata)])
}

fn pin(Pin { number, name, kind, mcu, doc }: &Pin) -> Value {
    context! { number, name, kind => kind.name(), mcu => text_of(*mcu), doc }
}

fn summary(panel: &Panel) -> Vec<Value> {
    let has = |kind: ModeKind| panel.modes.iter().any(|mode| mode.kind == kind);
    let between_full = has(ModeKind::Partial) || has(ModeKind::Fast);
    let old_picture = match panel.keeps_ram_in_sleep {
        true => "stays in RAM",
        false => "must be sent again for a partial update",
    };
    let own = facts([
        ("Frame size", frame_sizes(panel)),
        ("BUSY", busy_level(panel.controller.family)),
        ("Updates between full ones", text_of(between_full.then_some(panel.partials_between_full))),
        ("Old picture after sleep", text_of(has(ModeKind::Partial).then_some(old_picture))),
    ]);
    let refreshes = panel.modes.iter().map(|mode| format!("{}_refresh", mode.name));
    let names = refreshes.chain(texts(["least_interval", "supply", "temperature", "spi_write"]));
    let ratings =
        names.filter_map(|name| Some((rating_title(&name)?, range(panel.rating(&name)?))));
    [own, facts(ratings)].concat()
}

/// The full mode's frame, and then each other mode that has a frame of its own.
fn frame_sizes(panel: &Panel) -> String {
    let driver = lower::driver(panel);
    let size = |frame: usize| counted(driver.frames[frame].format.frame_bytes(), "byte");
    let others = panel.modes.iter().zip(&driver.modes).filter(|(_, lowered)| lowered.frame != 0);
    let others = others.map(|(mode, own)| format!("; {} in {} mode", size(own.frame), mode.name));
    size(0) + &joined(others, "")
}

/// A rating in words, such as `3 V typical, 2.2 V to 3.7 V`.
fn range(rating: &Rating) -> String {
    let limits = match (rating.min, rating.max) {
        (Some(min), Some(max)) => Some(format!("{min} to {max}")),
        (Some(min), None) => Some(format!("at least {min}")),
        (None, Some(max)) => Some(format!("at most {max}")),
        (None, None) => None,
    };
    let typical = rating.typical.map(|typical| format!("{typical} typical"));
    joined(typical.into_iter().chain(limits), ", ")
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

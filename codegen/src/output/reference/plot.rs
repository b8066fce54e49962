//! A waveform as an SVG picture: a lane for each row, on one axis of frames.

use super::markup::Format;
use crate::model::{RowRole, ZeroRepeat};
use crate::waveform::{Level, Row};

const WIDTH: f64 = 760.0;
const LEFT: f64 = 124.0;
const SPAN: f64 = WIDTH - LEFT - 24.0;
const TOP: f64 = 36.0;
const LANE: f64 = 52.0;
/// Past this many phases, a group is a band: they could not be told apart, and may be millions.
const MOST_PHASES: usize = 256;

/// It has a background of its own, since a Markdown viewer's theme need not be the system's.
const STYLE: &str = "\
text{font:13px system-ui,sans-serif;fill:#3d4148}.paper{fill:#fff}.grid{stroke:#e0e0da}\
.vss{fill:#6b7078}.vsh1{fill:#c2571a}.vsl{fill:#2a6fb8}.vsh2{fill:#8a4fb0}.band{opacity:.5}\
@media(prefers-color-scheme:dark){text{fill:#c9ccd1}.paper{fill:#1d2024}.grid{stroke:#383c42}\
.vss{fill:#9aa0a8}.vsh1{fill:#f0975c}.vsl{fill:#6fb0f0}.vsh2{fill:#c39ae0}}";

/// A row as its chip runs it.
#[derive(PartialEq)]
pub struct Lane {
    pub row: Row,
    pub zero_repeat: ZeroRepeat,
}

impl Lane {
    /// In a VCOM row the levels add to the DC level, and the last one floats.
    pub fn is_vcom(&self) -> bool {
        self.row.role() == Some(RowRole::Vcom)
    }

    pub fn frames(&self) -> u64 {
        self.row.duration(self.zero_repeat)
    }
}

/// Plots lanes of which the longest lasts `frames`, which is not zero.
pub fn svg(lanes: &[Lane], frames: u64) -> String {
    let scale = SPAN / frames as f64;
    let bottom = TOP + LANE * lanes.len() as f64;
    let height = bottom + 30.0;
    let mut lines = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}">"#
        ),
        format!(r#"<style>{STYLE}</style><rect class="paper" width="100%" height="100%"/>"#),
        label(LEFT - 14.0, bottom + 18.0, "end", "frames"),
    ];
    let drives_colour =
        |lane: &Lane| !lane.is_vcom() && lane.row.frames_at(Level::Vsh2, lane.zero_repeat) > 0;
    let colour = lanes.iter().any(drives_colour).then_some(Level::Vsh2);
    for (at, level) in [Level::Vsh1, Level::Vss, Level::Vsl].into_iter().chain(colour).enumerate() {
        let x = LEFT + 76.0 * at as f64;
        lines.push(format!(r#"<rect class="{level}" x="{x}" y="12" width="12" height="12"/>"#));
        lines.push(label(x + 18.0, 23.0, "start", &level.to_string()));
    }
    let step = tick_step(frames);
    for tick in (0..=frames / step).map(|tick| tick * step) {
        let x = LEFT + tick as f64 * scale;
        lines.push(format!(r#"<path class="grid" d="M{x:.1} {TOP}V{bottom}"/>"#));
        lines.push(label(x, bottom + 18.0, "middle", &tick.to_string()));
    }
    for (at, lane) in lanes.iter().enumerate() {
        let zero = TOP + LANE * (at as f64 + 0.5);
        lines.push(label(LEFT - 14.0, zero + 4.0, "end", &lane.row.name));
        lines.push(format!(r#"<path class="grid" d="M{LEFT} {zero}h{SPAN}"/>"#));
        lines.push(bars(lane, zero, scale));
    }
    lines.join("\n") + "\n</svg>"
}

fn bars(lane: &Lane, zero: f64, scale: f64) -> String {
    let bar = |level: Level, class: &str, start: u64, frames: u64| {
        let (rise, height) = match level {
            Level::Vsh2 if lane.is_vcom() => return String::new(),
            Level::Vss => (1.0, 2),
            Level::Vsh1 => (20.0, 20),
            Level::Vsh2 => (10.0, 10),
            Level::Vsl => (0.0, 20),
        };
        let (x, y, width) = (LEFT + start as f64 * scale, zero - rise, frames as f64 * scale);
        format!(r#"<path class="{level}{class}" d="M{x:.2} {y}h{width:.2}v{height}H{x:.2}z"/>"#)
    };
    let mut bars = String::new();
    let mut start = 0;
    for group in lane.row.running(lane.zero_repeat) {
        let alone = Row { name: String::new(), groups: vec![*group] };
        if alone.timeline(lane.zero_repeat).nth(MOST_PHASES).is_some() {
            let levels = [Level::Vss, Level::Vsh1, Level::Vsl, Level::Vsh2].into_iter();
            let used = levels.filter(|level| alone.frames_at(*level, lane.zero_repeat) > 0);
            bars.extend(used.map(|level| bar(level, " band", start, group.duration())));
            start += group.duration();
            continue;
        }
        for (level, frames) in alone.timeline(lane.zero_repeat) {
            bars += &bar(level, "", start, frames.into());
            start += u64::from(frames);
        }
    }
    bars
}

fn label(x: f64, y: f64, anchor: &str, text: &str) -> String {
    format!(
        r#"<text x="{x:.1}" y="{y}" text-anchor="{anchor}">{}</text>"#,
        Format::Html.escape(text)
    )
}

/// A round step that gives at most ten ticks.
fn tick_step(frames: u64) -> u64 {
    let mut steps = (0..18).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_u64.pow(power)));
    steps.find(|step| frames / step < 10).unwrap_or(frames)
}

//! The glass, as a few pixels that stand for the rest.
//!
//! A write moves a whole rectangle in one way, so its corners tell where all of it lands.

use super::area::{Area, Point, flip, pixel_at, place_of};
use super::chip::Chip;
use super::pixel::{Input, Shown, Version};
use super::ram::Cell;
use super::response::Response;
use super::wiring::Wiring;
use crate::model::{Ink, Mode, Panel};

/// What was amiss with the RAM that a refresh read for a pixel.
#[derive(Clone, Copy, PartialEq)]
pub enum BadRam {
    Unwritten(usize),
    Garbled,
    /// It held a picture that is neither on the glass nor the new one.
    Outdated,
}

/// What the last refresh read for a pixel.
#[derive(Clone, Copy, Default)]
pub struct Reading {
    pub was_scanned: bool,
    /// The newest picture in RAM there, and which of its pixels that was.
    pub source: Option<(usize, Point)>,
    /// The two RAMs held different pixels, or the gates were out of order.
    pub is_torn: bool,
    pub bad_ram: Option<BadRam>,
}

pub struct Probe<'a> {
    pub at: Point,
    pub chip: u8,
    /// The inks that it may have been drawn in.
    inks: &'a [Ink],
    pub shown: Shown,
    pub reading: Reading,
}

/// All that decides what a refresh makes of a probe.
type Case<'a> = (Shown, [Input; 2], &'a [Ink]);

pub struct Glass<'a> {
    panel: &'a Panel,
    pub probes: Vec<Probe<'a>>,
    /// Where each picture differs from the one before it. The glass starts with picture 0.
    changes: Vec<Area>,
    /// The first chip and RAM from which a refresh has driven noise, even if a later one hid it.
    pub noise: Option<(u8, usize)>,
}

impl<'a> Glass<'a> {
    /// Glass on which a mode is going to draw these areas.
    pub fn new(panel: &'a Panel, mode: &'a Mode, areas: &[Area]) -> Self {
        let (width, height) = (i32::from(panel.width), i32::from(panel.height));
        let drawn = Area::sized(((panel.x_offset % 8).into(), 0), width, height);
        let corners = areas.iter().map(|area| area.within(drawn)).flat_map(|area| {
            [(area.left, area.top), (area.right, area.top), (area.right, area.bottom)]
        });
        // A refresh that reaches too far shows just outside its window.
        let beside = areas.iter().take(1).flat_map(|&Area { left, right, top, bottom }| {
            [(left - 1, top), (left, top - 1), (right + 1, bottom), (right, bottom + 1)]
        });
        let corners = corners.chain(beside.filter(|place| drawn.holds(*place)));
        let corners: Vec<Point> = corners.filter_map(|place| pixel_at(panel, place)).collect();

        let halves = panel.chips.iter().map(|half| (*half.columns.start(), *half.columns.end()));
        let whole = panel.chips.is_empty().then_some((0, panel.width - 1));
        let mut probes = Vec::new();
        for (chip, (first, last)) in (0..).zip(halves.chain(whole)) {
            let ends = [first, last].map(|column| flip(panel.mirror_x, column.into(), width));
            let (left, right) = (ends[0].min(ends[1]), ends[0].max(ends[1]));
            // Some lie well inside, so that a picture that is shifted still passes two of them.
            let across = |part| (left + (right - left) * part / 4, (height - 1) * part / 4);
            let mut points = vec![(left, height - 1), (right, 0), (left, 1.min(height - 1))];
            points.extend((0..=4).map(across));
            points.extend(corners.iter().filter(|(x, _)| (left..=right).contains(x)));
            points.sort_unstable();
            points.dedup();
            probes.extend(points.into_iter().map(|at| {
                // A mode that lacks an ink runs only where neither picture has that ink.
                let is_drawn = areas.iter().any(|area| area.holds(place_of(panel, at)));
                let inks = if is_drawn { &mode.inks } else { &panel.inks };
                Probe { at, chip, inks, shown: Shown::Drawn(0), reading: Reading::default() }
            }));
        }
        Self { panel, probes, changes: vec![Area::whole(panel)], noise: None }
    }

    /// The number of the last picture that was drawn.
    pub fn picture(&self) -> usize {
        self.changes.len() - 1
    }

    /// Begins a new picture, which differs from the last within an area.
    pub fn draw(&mut self, area: Area) {
        self.changes.push(area);
        self.probes.iter_mut().for_each(|probe| probe.reading = Reading::default());
    }

    /// Takes it that the first picture is on the glass, whatever has been done so far.
    pub fn restart(&mut self) {
        self.noise = None;
        self.probes.iter_mut().for_each(|probe| probe.shown = Shown::Drawn(0));
    }

    /// What a probe ought to show.
    pub fn wanted(&self, probe: &Probe) -> Version {
        version(&self.changes, self.picture(), place_of(self.panel, probe.at))
    }

    /// Drives the pixels that an area of a chip's RAM reaches.
    pub fn refresh(&mut self, chip: &Chip, area: Area, response: &Response) {
        let Self { panel, probes, changes, noise } = self;
        let wiring = Wiring::new(&chip.registers);
        let reads = [0, 1].map(|ram| response.reads(ram));
        // Most pixels fare alike.
        let mut known: Vec<(Case, Shown)> = Vec::new();
        for probe in probes.iter_mut().filter(|probe| probe.chip == chip.registers.chip) {
            let place = wiring.place(probe.at);
            if !area.holds(place) {
                continue;
            }
            let cells = [0, 1]
                .map(|ram| if reads[ram] { chip.rams[ram].cell(place) } else { Cell::Constant(0) });
            let (inputs, reading) = read(panel, changes, cells, probe);
            probe.reading = Reading { is_torn: reading.is_torn || !wiring.is_in_order, ..reading };
            let Some(inputs) = inputs else {
                if let Some(BadRam::Unwritten(ram)) = reading.bad_ram {
                    noise.get_or_insert((probe.chip, ram));
                }
                probe.shown = Shown::Noise;
                continue;
            };
            let case = (probe.shown.clone(), inputs, probe.inks);
            let index = known.iter().position(|other| other.0 == case).unwrap_or_else(|| {
                known.push((case, probe.shown.after(response, inputs, probe.inks)));
                known.len() - 1
            });
            probe.shown = known[index].1.clone();
        }
    }
}

fn version(changes: &[Area], picture: usize, place: Point) -> Version {
    changes[..=picture].iter().rposition(|area| area.holds(place)).unwrap_or(0)
}

/// A pixel from the wrong place counts as the right one here, so that its ink is judged too.
fn read(
    panel: &Panel,
    changes: &[Area],
    cells: [Cell; 2],
    probe: &Probe,
) -> (Option<[Input; 2]>, Reading) {
    let mut reading = Reading { was_scanned: true, ..Reading::default() };
    let own_place = place_of(panel, probe.at);
    let wanted = version(changes, changes.len() - 1, own_place);
    let mut inputs = [Input::Constant(0); 2];
    let mut pixels = Vec::new();
    for (ram, cell) in cells.into_iter().enumerate() {
        inputs[ram] = match cell {
            Cell::Unwritten => {
                return (None, Reading { bad_ram: Some(BadRam::Unwritten(ram)), ..reading });
            }
            Cell::Garbled => return (None, Reading { bad_ram: Some(BadRam::Garbled), ..reading }),
            Cell::Constant(code) => Input::Constant(code),
            Cell::Sent { picture, place, codes } => {
                let is_constant = probe.inks.iter().all(|ink| codes[*ink as usize] == codes[0]);
                match pixel_at(panel, place).filter(|_| !is_constant) {
                    None => Input::Constant(codes[Ink::White as usize]),
                    Some(pixel) => {
                        pixels.push((picture, pixel));
                        let version = version(changes, picture, own_place);
                        if version != wanted && probe.shown != Shown::Drawn(version) {
                            reading.bad_ram = Some(BadRam::Outdated);
                        }
                        Input::Coded(version, codes)
                    }
                }
            }
        };
    }
    reading.source = pixels.iter().copied().max();
    reading.is_torn = matches!(pixels[..], [one, other] if one.1 != other.1 && reading.source.is_some_and(|newest| one.0 == other.0 || newest.1 == probe.at));
    (Some(inputs), reading)
}

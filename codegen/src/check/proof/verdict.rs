//! How the glass differs from the picture that was drawn.

use super::area::{Point, flip};
use super::glass::{BadRam, Glass, Probe};
use super::pixel::Shown;
use crate::model::Panel;
use crate::picture::{Flaw, Move};

pub struct Verdict {
    pub flaws: Vec<Flaw>,
    /// A chip whose part of the glass is wrong.
    pub chip: u8,
    pub bad_ram: Option<BadRam>,
    /// The glass still shows what some refresh made of unwritten RAM.
    pub has_noise: bool,
}

/// There is none when the picture is right.
pub fn verdict(panel: &Panel, glass: &Glass) -> Option<Verdict> {
    let is_wrong = |probe: &&Probe| {
        probe.shown != Shown::Drawn(glass.wanted(probe)) || probe.reading.is_torn || is_moved(probe)
    };
    let wrong: Vec<&Probe> = glass.probes.iter().filter(is_wrong).collect();
    let Some(chip) = wrong.first().map(|probe| probe.chip) else {
        let (chip, ram) = glass.noise?;
        return Some(Verdict {
            flaws: vec![Flaw::Scrambled],
            chip,
            bad_ram: Some(BadRam::Unwritten(ram)),
            has_noise: true,
        });
    };

    let moves = moves(panel, glass);
    // At the edges of a picture that has moved lies whatever was beside it.
    let judged = wrong.iter().filter(|probe| moves.is_empty() || probe.reading.source.is_some());
    let mut flaws: Vec<Flaw> = judged.filter_map(|probe| ink_flaw(glass, probe)).collect();
    // One fault takes many forms from pixel to pixel. The most exact is the most help.
    flaws.sort_by_key(|flaw| (vagueness(flaw), *flaw == Flaw::Incomplete));
    flaws.truncate(1);
    flaws.extend(moves);
    flaws.dedup();
    let bad_ram = wrong.iter().find_map(|probe| probe.reading.bad_ram);
    let has_noise = glass.noise.is_some() && wrong.iter().any(|probe| probe.shown == Shown::Noise);
    Some(Verdict { flaws, chip, bad_ram, has_noise })
}

/// How many other flaws one may hide.
pub fn vagueness(flaw: &Flaw) -> usize {
    match flaw {
        Flaw::Blank(_) | Flaw::Incomplete | Flaw::Stale | Flaw::Scrambled => 4,
        _ => 1,
    }
}

fn is_moved(probe: &Probe) -> bool {
    probe.reading.source.is_some_and(|(_, pixel)| pixel != probe.at)
}

fn ink_flaw(glass: &Glass, probe: &Probe) -> Option<Flaw> {
    let wanted = glass.wanted(probe);
    match &probe.shown {
        Shown::Drawn(version) if *version == wanted => None,
        _ if !probe.reading.was_scanned => Some(Flaw::Incomplete),
        Shown::Recoloured(version, inks) if *version == wanted => Flaw::of_inks(inks),
        Shown::Always(ink) => {
            let mut drawn = glass.probes.iter().filter(|it| glass.wanted(it) == glass.picture());
            let is_blank = drawn.all(|other| other.shown == probe.shown);
            Some(if is_blank { Flaw::Blank(*ink) } else { Flaw::Incomplete })
        }
        Shown::Noise => Some(Flaw::Scrambled),
        Shown::Drawn(_) | Shown::Recoloured(..) | Shown::Mixed => Some(Flaw::Stale),
    }
}

/// The flips and shifts that take each pixel of the newest picture to where it shows.
fn moves(panel: &Panel, glass: &Glass) -> Vec<Flaw> {
    let probes = || glass.probes.iter();
    if probes().any(|probe| probe.reading.is_torn) {
        return vec![Flaw::Scrambled];
    } else if !probes().any(is_moved) {
        return Vec::new();
    }
    let newest = probes().filter(|probe| is_moved(probe)).filter_map(|it| it.reading.source).max();
    let pair = |probe: &Probe| {
        let (picture, pixel) = probe.reading.source?;
        (picture == newest?.0).then_some((pixel, probe.at))
    };
    let pairs: Vec<(Point, Point)> = probes().filter_map(pair).collect();
    let along = |axis: fn(Point) -> i32, size: u16| {
        [false, true].into_iter().find_map(|flips| {
            let shift = |(drawn, shown): &(Point, Point)| {
                axis(*shown) - flip(flips, axis(*drawn), size.into())
            };
            let first = shift(pairs.first()?);
            pairs.iter().all(|pair| shift(pair) == first).then_some((flips, first))
        })
    };
    let (x, y) = (along(|at| at.0, panel.width), along(|at| at.1, panel.height));
    let Some(((flips_x, right), (flips_y, down))) = x.zip(y) else { return vec![Flaw::Scrambled] };
    Move { flips_x, flips_y, right, down }.flaws().collect()
}

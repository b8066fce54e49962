//! Which ink each row of a LUT leaves.
//!
//! No source gives the response of real glass, so each row is judged against the others:
//!
//! - The last pulse decides a pixel. One that is at least half as long as the longest last pulse in
//!   its direction goes all the way, and a row that hardly drives at all leaves the pixel as it was.
//! - Rows that are not two black and two white may be four greys. They are ranked by where they
//!   leave a pigment that creeps towards each pulse's end, whether it is quick or slow.
//! - Colour comes up in the row that stays longest at the low voltage after its last push to black.

use super::phases::{Level, Row};
use crate::model::{Command, FieldRole, Ink, Meaning, ZeroRepeat};

/// Published waveforms have a few hundred phases. Repeat counts would allow millions.
const MOST_PHASES: usize = 10_000;
/// The low voltage is about 5 V, where the others are 15 V.
const LOW_STRENGTH: f64 = 1.0 / 3.0;
/// How many time constants of the pigment the longest pulse may last. The first is the best guess.
const SPEEDS: [f64; 3] = [4.0, 2.0, 8.0];
/// On a scale from the lightest row to the darkest, rows that are closer than this look alike.
const LEAST_STEP: f64 = 0.005;
/// Two rows that are this close to opposite ends of that scale are a trimmed black and white.
const TRIM: f64 = 0.1;

/// The phases of one row, with their repeats unrolled.
#[derive(Clone, Debug, Default)]
pub struct Timeline(Vec<(Level, u8)>);

impl Timeline {
    pub fn new(row: &Row, zero_repeat: ZeroRepeat) -> Self {
        let phases = row.timeline(zero_repeat).take(MOST_PHASES);
        Self(phases.filter(|(level, _)| *level != Level::Vss).collect())
    }
}

/// Which of the two positive levels is the low voltage that brings up colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LowLevel {
    #[default]
    Vsh2,
    Vsh1,
    /// VSH1 has a code that its table lacks.
    Either,
}

impl LowLevel {
    /// From the data of the command that sets the source voltages.
    pub fn of(command: &Command, data: &[u8]) -> Self {
        match (
            command.meaning(FieldRole::BlackLevel, data),
            command.meaning(FieldRole::ColourLevel, data),
        ) {
            (Some(Meaning::OffTable(_)), _) => Self::Either,
            (Some(Meaning::Quantity(one)), Some(Meaning::Quantity(two))) if one < two => Self::Vsh1,
            _ => Self::Vsh2,
        }
    }
}

/// What four rows make of their pixels.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Verdict {
    /// `None` where a row leaves the pixel as it was.
    pub inks: [Option<Ink>; 4],
    /// Set where the inks are only a guess. It completes "cannot tell".
    pub doubt: Option<&'static str>,
}

/// Judges the rows, on glass that has this third ink or none.
pub fn judge(rows: &[Timeline; 4], colour: Option<Ink>, low: LowLevel) -> Verdict {
    let with = |low| judge_pulses(&rows.each_ref().map(|row| Pulses::new(row, low)), colour);
    match low {
        LowLevel::Vsh1 if colour.is_some() => with(Level::Vsh1),
        LowLevel::Either if colour.is_some() => {
            let wanted = [Some(Ink::Black), Some(Ink::White), colour];
            let has_all = |verdict: &Verdict| wanted.iter().all(|ink| verdict.inks.contains(ink));
            let doubt = Some("which level brings up the colour, since VSH1 is off its table");
            let found = [Level::Vsh2, Level::Vsh1].map(with).into_iter().find(has_all);
            found.unwrap_or_else(|| Verdict { doubt, ..with(Level::Vsh2) })
        }
        _ => with(Level::Vsh2),
    }
}

/// A row, boiled down. Positive is towards black.
#[derive(Default)]
struct Pulses {
    /// Frames in one direction, with the rests between them ignored.
    frames: Vec<i64>,
    /// The same pulses, with each frame weighed by its voltage.
    pushes: Vec<f64>,
    /// Frames at the low voltage since the last at the full positive one.
    colour: i64,
}

impl Pulses {
    fn new(timeline: &Timeline, low: Level) -> Self {
        let mut row = Self::default();
        for &(level, frames) in &timeline.0 {
            let frames = i64::from(frames) * if level == Level::Vsl { -1 } else { 1 };
            let push = frames as f64 * if level == low { LOW_STRENGTH } else { 1.0 };
            if level != Level::Vsl {
                row.colour = if level == low { row.colour + frames } else { 0 };
            }
            match row.frames.last_mut().zip(row.pushes.last_mut()) {
                Some((last, last_push)) if last.signum() == frames.signum() => {
                    *last += frames;
                    *last_push += push;
                }
                _ => {
                    row.frames.push(frames);
                    row.pushes.push(push);
                }
            }
        }
        row
    }

    fn last(&self) -> i64 {
        self.frames.last().copied().unwrap_or(0)
    }

    fn longest(&self) -> i64 {
        self.frames.iter().map(|pulse| pulse.abs()).max().unwrap_or(0)
    }

    /// The ink of its last pulse that is not short beside its others.
    fn last_long_pulse(&self) -> Option<Ink> {
        let longest = self.longest();
        self.frames.iter().rfind(|pulse| 2 * pulse.abs() >= longest).copied().map(ink_of)
    }

    /// Where it leaves a pigment with this time constant, from -1 for white to 1 for black.
    fn position(&self, time_constant: f64) -> f64 {
        self.pushes.iter().fold(0.0, |position, push| {
            push.signum() + (position - push.signum()) * (-push.abs() / time_constant).exp()
        })
    }
}

fn ink_of(pulse: i64) -> Ink {
    if pulse > 0 { Ink::Black } else { Ink::White }
}

/// How far a row's last pulse moves a pixel.
#[derive(Clone, Copy, PartialEq)]
enum Reach {
    Nowhere,
    Midway,
    Full(Ink),
}

fn reaches(rows: &[Pulses; 4], colour: Option<Ink>) -> [Reach; 4] {
    let most_colour = rows.iter().map(|row| row.colour).max().unwrap_or(0);
    let colour_of = |row: &Pulses| colour.filter(|_| 2 * row.colour > most_colour);
    rows.each_ref().map(|row| {
        let rivals = rows.iter().filter(|rival| colour_of(rival).is_none());
        let longest = rivals.map(|rival| rival.last() * row.last().signum()).max().unwrap_or(0);
        let total: i64 = row.frames.iter().map(|pulse| pulse.abs()).sum();
        match colour_of(row) {
            Some(colour) => Reach::Full(colour),
            None if row.last() == 0 || 2 * total < longest => Reach::Nowhere,
            None if 2 * row.last().abs() < longest => Reach::Midway,
            None => Reach::Full(ink_of(row.last())),
        }
    })
}

fn judge_pulses(rows: &[Pulses; 4], colour: Option<Ink>) -> Verdict {
    let reaches = reaches(rows, colour);
    let inks = std::array::from_fn(|row| match reaches[row] {
        Reach::Nowhere => None,
        Reach::Full(ink) => Some(ink),
        // Unless it makes a grey, a short pulse only trims a long one.
        Reach::Midway => rows[row].last_long_pulse(),
    });
    let count = |reach| reaches.iter().filter(|one| **one == reach).count();
    let [blacks, whites] = [Ink::Black, Ink::White].map(|ink| count(Reach::Full(ink)));
    if blacks + whites + count(Reach::Midway) < rows.len() || blacks + whites == 0 {
        return Verdict { inks, doubt: None };
    }
    let [ranking, others @ ..] = SPEEDS.map(|speed| Ranking::new(rows, speed));
    match ranking.greys() {
        Some(_) if (blacks, whites) == (2, 2) => {
            let mut lasts = rows.each_ref().map(Pulses::last);
            lasts.sort_unstable();
            let is_graded = 5 * lasts[1] > 4 * lasts[0] && 5 * lasts[2] < 4 * lasts[3];
            let doubt = "whether the shorter pulses leave greys, or black and white";
            Verdict { inks, doubt: is_graded.then_some(doubt) }
        }
        Some(greys) => {
            let is_certain = others.iter().all(|other| other.order == ranking.order);
            let doubt = "which of two greys is the darker, since that depends on the glass";
            Verdict { inks: greys.map(Some), doubt: (!is_certain).then_some(doubt) }
        }
        None => {
            let is_between = |row: usize| {
                reaches[row] == Reach::Midway && (0.25..0.75).contains(&ranking.darkness[row])
            };
            let doubt = "what a row leaves that stops between black and white";
            Verdict { inks, doubt: (0..rows.len()).any(is_between).then_some(doubt) }
        }
    }
}

/// The rows from the lightest to the darkest.
struct Ranking {
    order: [usize; 4],
    /// For each row: 0 for the lightest, and 1 for the darkest.
    darkness: [f64; 4],
}

impl Ranking {
    fn new(rows: &[Pulses; 4], speed: f64) -> Self {
        let longest = rows.iter().map(Pulses::longest).max().unwrap_or(1);
        let positions = rows.each_ref().map(|row| row.position(longest as f64 / speed));
        let mut order = [0, 1, 2, 3];
        order.sort_by(|one, other| positions[*one].total_cmp(&positions[*other]));
        let (lightest, darkest) = (positions[order[0]], positions[order[3]]);
        let span = (darkest - lightest).max(f64::EPSILON);
        Self { order, darkness: positions.map(|position| (position - lightest) / span) }
    }

    /// The ink of each row, if they are four levels.
    fn greys(&self) -> Option<[Ink; 4]> {
        let levels = self.order.map(|row| self.darkness[row]);
        let are_apart = levels.windows(2).all(|pair| pair[1] - pair[0] >= LEAST_STEP);
        let is_trim = levels[1] < TRIM && levels[2] > 1.0 - TRIM;
        let mut inks = [Ink::White; 4];
        for (row, ink) in
            self.order.into_iter().zip([Ink::White, Ink::Light, Ink::Dark, Ink::Black])
        {
            inks[row] = ink;
        }
        (are_apart && !is_trim).then_some(inks)
    }
}

//! Finding the flaws of a picture from its pixels.

use std::collections::{BTreeMap, BTreeSet};

use super::flaw::{Flaw, Flaws, Move};
use crate::model::Ink;

/// How many pixels at the edges of shapes are tried first, to rule a guess out quickly.
const TELLING_PIXELS: usize = 256;

/// How the glass differs from what was drawn, if it does. Both give the ink at an x and a y.
pub fn compare(
    width: u32,
    height: u32,
    drawn: impl Fn(u32, u32) -> Ink,
    shown: impl Fn(u32, u32) -> Ink,
) -> Option<Flaws> {
    let pixels = |ink: &dyn Fn(u32, u32) -> Ink| {
        (0..height).flat_map(|y| (0..width).map(move |x| ink(x, y))).collect::<Vec<Ink>>()
    };
    let (drawn, shown) = (pixels(&drawn), pixels(&shown));
    if drawn == shown {
        return None;
    }
    let edges: Vec<usize> = (1..drawn.len()).filter(|at| drawn[at - 1] != drawn[*at]).collect();
    let spread = edges.iter().step_by(edges.len() / TELLING_PIXELS + 1);
    let telling = spread.flat_map(|at| [at - 1, *at]).collect();
    let pair = Pair { width: width as i32, height: height as i32, drawn, shown, telling };
    Some(Flaws(pair.explain().unwrap_or_else(|| vec![pair.unexplained()])))
}

struct Pair {
    width: i32,
    height: i32,
    drawn: Vec<Ink>,
    shown: Vec<Ink>,
    telling: Vec<usize>,
}

impl Pair {
    /// The simplest move and change of inks that give the glass.
    fn explain(&self) -> Option<Vec<Flaw>> {
        let distances = (1..=self.width.max(self.height) / 2).flat_map(|by| [by, -by]);
        let shifts = distances
            .flat_map(|by| [(by, 0), (0, by)])
            .filter(|(right, down)| right.abs() <= self.width / 2 && down.abs() <= self.height / 2);
        let mut moves = std::iter::once((0, 0)).chain(shifts).flat_map(|(right, down)| {
            [(false, false), (false, true), (true, false), (true, true)]
                .map(|(flips_x, flips_y)| Move { flips_x, flips_y, right, down })
        });
        moves.find_map(|guess| {
            let inks = self.inks_after(guess)?;
            // Any move fits a part of the glass that has only one ink.
            let is_telling = BTreeSet::from_iter(inks.values()).len() > 1;
            let flaws = Flaw::of_inks(&inks).into_iter().chain(guess.flaws());
            (is_telling || guess == Move::default()).then(|| flaws.collect())
        })
    }

    /// What each drawn ink comes out as after a move, if that is the same everywhere.
    fn inks_after(&self, guess: Move) -> Option<BTreeMap<Ink, Ink>> {
        let mut inks = BTreeMap::new();
        for at in self.telling.iter().copied().chain(0..self.drawn.len()) {
            let (x, y) = (at as i32 % self.width, at as i32 / self.width);
            let x = guess.right + if guess.flips_x { self.width - 1 - x } else { x };
            let y = guess.down + if guess.flips_y { self.height - 1 - y } else { y };
            if (0..self.width).contains(&x) && (0..self.height).contains(&y) {
                let shown = self.shown[(y * self.width + x) as usize];
                if *inks.entry(self.drawn[at]).or_insert(shown) != shown {
                    return None;
                }
            }
        }
        Some(inks)
    }

    /// Where every wrong pixel has the same ink, they were most likely never driven.
    fn unexplained(&self) -> Flaw {
        let wrong = self.drawn.iter().zip(&self.shown).filter(|(drawn, shown)| drawn != shown);
        let inks = BTreeSet::from_iter(wrong.map(|(_, shown)| shown));
        if inks.len() == 1 { Flaw::Incomplete } else { Flaw::Scrambled }
    }
}

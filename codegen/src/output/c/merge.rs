//! One array for all variants of a program.
//!
//! C learns only at run time whether its board has BUSY and reset lines, so it links every variant.
//! They share most of their steps, and those are stored once.

use crate::lower::Program;

/// The merge is quadratic in the steps, and no real sequence has more.
const MOST_STEPS: usize = 1_000;

/// Each step's bytes, and what they do.
pub type Steps<'a> = Vec<(&'a [u8], &'a str)>;

/// A run of steps that the same variants have.
pub struct SharedSteps<'a> {
    /// A bit for each of those variants.
    pub variants: u8,
    pub steps: Steps<'a>,
}

impl SharedSteps<'_> {
    pub fn length(&self) -> usize {
        self.steps.iter().map(|(bytes, _)| bytes.len()).sum()
    }
}

/// Runs in which each variant finds its own steps, in their order.
///
/// With `has_jumps` a variant stays in one piece, since a jump counts the bytes that it passes.
pub fn merge<'a>(variants: &[&'a Program], has_jumps: bool) -> Vec<SharedSteps<'a>> {
    let is_whole = has_jumps || variants.iter().any(|program| program.steps().count() > MOST_STEPS);
    let mut merged: Vec<SharedSteps> = Vec::new();
    for (index, program) in variants.iter().enumerate() {
        let run = |steps| SharedSteps { variants: 1 << index, steps };
        let own = match is_whole {
            true => vec![run(program.steps().collect())],
            false => program.steps().map(|step| run(vec![step])).collect(),
        };
        merged = interleave(merged, own);
    }
    let mut runs: Vec<SharedSteps> = Vec::new();
    for run in merged {
        match runs.last_mut() {
            Some(last) if last.variants == run.variants => last.steps.extend(run.steps),
            _ => runs.push(run),
        }
    }
    runs
}

/// The shortest list, in bytes, that holds both lists in their order.
fn interleave<'a>(
    ones: Vec<SharedSteps<'a>>,
    others: Vec<SharedSteps<'a>>,
) -> Vec<SharedSteps<'a>> {
    // The weight that can be shared from each pair of places on.
    let mut shared = vec![vec![0; others.len() + 1]; ones.len() + 1];
    for (i, one) in ones.iter().enumerate().rev() {
        for (j, other) in others.iter().enumerate().rev() {
            shared[i][j] = match one.steps == other.steps {
                true => shared[i + 1][j + 1] + one.length() + 1,
                false => shared[i + 1][j].max(shared[i][j + 1]),
            };
        }
    }
    let (mut ones, mut others) =
        (ones.into_iter().enumerate().peekable(), others.into_iter().enumerate().peekable());
    let mut merged = Vec::new();
    while let (Some((i, one)), Some((j, other))) = (ones.peek_mut(), others.peek()) {
        let next = if one.steps == other.steps {
            one.variants |= other.variants;
            others.next();
            ones.next()
        } else if shared[*i + 1][*j] >= shared[*i][*j + 1] {
            ones.next()
        } else {
            others.next()
        };
        merged.extend(next.map(|(_, run)| run));
    }
    merged.extend(ones.chain(others).map(|(_, run)| run));
    merged
}

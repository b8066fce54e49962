//! Where each layout keeps a group's numbers. Both directions read the one map, so they agree.

use super::phases::{Group, Level, Phases, Row};
use crate::model::{Keyword, Packing, Piece, TailRun, WaveformLayout, ZeroRepeat};

/// The place of each number of one group of one row.
struct Places {
    levels: [Piece; 4],
    frames: [Piece; 4],
    pair_repeats: [Option<Piece>; 2],
    repeat: Option<Piece>,
}

fn bits(byte: usize, byte_bit: usize, bits: u8) -> Piece {
    Piece { byte, byte_bit: byte_bit as u8, field_bit: 0, bits }
}

fn whole(byte: usize) -> Piece {
    bits(byte, 0, 8)
}

fn each_phase(place: impl Fn(usize) -> Piece) -> [Piece; 4] {
    std::array::from_fn(place)
}

impl WaveformLayout {
    /// The bytes that it takes, tail included.
    pub fn length(&self) -> usize {
        self.groups_length() + self.tail.iter().map(|run| run.size).sum::<usize>()
    }

    /// Whether one set of frame counts serves every row.
    pub fn shares_timing(&self) -> bool {
        !matches!(self.packing, Packing::RowTiming | Packing::RowGroups)
    }

    fn groups_length(&self) -> usize {
        let rows = self.rows.len();
        self.groups
            * match self.packing {
                Packing::SharedTiming => rows + 5,
                Packing::SharedTimingPairs => rows + 7,
                Packing::RowTiming => rows * 7,
                Packing::RowGroups => rows * 6,
                Packing::PhaseNibbles => 6,
            }
    }

    fn places(&self, row: usize, group: usize) -> Places {
        let index = row * self.groups + group;
        let timing = self.rows.len() * self.groups;
        let level_byte = |byte: usize| each_phase(|phase| bits(byte, 6 - 2 * phase, 2));
        let five_byte_timing = |levels: usize, at: usize| Places {
            levels: level_byte(levels),
            frames: each_phase(|phase| whole(at + phase)),
            pair_repeats: [None; 2],
            repeat: Some(whole(at + 4)),
        };
        match self.packing {
            Packing::SharedTiming => five_byte_timing(index, timing + 5 * group),
            Packing::RowGroups => five_byte_timing(6 * index, 6 * index + 1),
            Packing::SharedTimingPairs => {
                let at = timing + 7 * group;
                Places {
                    levels: level_byte(index),
                    frames: [0, 1, 3, 4].map(|offset| whole(at + offset)),
                    pair_repeats: [Some(whole(at + 2)), Some(whole(at + 5))],
                    repeat: Some(whole(at + 6)),
                }
            }
            Packing::RowTiming => {
                let at = 7 * index;
                Places {
                    levels: each_phase(|phase| bits(at + 1 + phase, 6, 2)),
                    frames: each_phase(|phase| bits(at + 1 + phase, 0, 6)),
                    pair_repeats: [Some(whole(at + 5)), Some(whole(at + 6))],
                    repeat: Some(whole(at)),
                }
            }
            Packing::PhaseNibbles => Places {
                levels: each_phase(|phase| bits(4 * group + phase, 6 - 2 * row, 2)),
                frames: each_phase(|phase| {
                    bits(4 * self.groups + 2 * group + phase / 2, phase % 2 * 4, 4)
                }),
                pair_repeats: [None; 2],
                repeat: None,
            },
        }
    }

    /// The runs that a repeat count of zero stands for.
    fn runs_at_zero(&self) -> u16 {
        (self.zero_repeat == ZeroRepeat::Once).into()
    }
}

/// Reads a command's bytes as phases. Bytes that are missing read as zero, and extra ones are ignored.
pub fn decode(layout: &WaveformLayout, bytes: &[u8]) -> Phases {
    let read = |place: Piece| {
        bytes.get(place.byte).map_or(0, |byte| (byte & place.mask()) >> place.byte_bit)
    };
    let runs = |place: Option<Piece>| {
        place.map_or(1, |place| u16::from(read(place)) + layout.runs_at_zero())
    };
    let group = |places: Places| Group {
        levels: places.levels.map(|place| Level::ALL[usize::from(read(place))]),
        frames: places.frames.map(read),
        pair_runs: places.pair_repeats.map(runs),
        runs: runs(places.repeat),
    };

    let mut phases = Phases::default();
    for (row, name) in layout.rows.iter().enumerate() {
        let groups = (0..layout.groups).map(|index| group(layout.places(row, index))).collect();
        phases.rows.push(Row { name: name.clone(), groups });
    }
    let mut start = layout.groups_length();
    for TailRun { name, size, .. } in &layout.tail {
        phases
            .tail
            .push((name.clone(), (start..start + size).map(|byte| read(whole(byte))).collect()));
        start += size;
    }
    phases
}

/// Writes phases as a command's bytes, or says what does not fit. Groups left out are zero.
pub fn encode(layout: &WaveformLayout, phases: &Phases) -> Result<Vec<u8>, String> {
    let mut bytes = vec![0; layout.groups_length()];
    let mut written = bytes.clone();
    for (row, name) in layout.rows.iter().enumerate() {
        let groups = phases.row(name).map_or(&[][..], |row| &row.groups);
        if groups.len() > layout.groups {
            return Err(format!(
                "row `{name}` has {} groups, and there is room for {}",
                groups.len(),
                layout.groups
            ));
        }
        for (index, group) in groups.iter().enumerate() {
            let at = |problem: String| format!("in group {index} of row `{name}`, {problem}");
            for (place, value) in numbers(layout, layout.places(row, index), group).map_err(at)? {
                let before = bytes[place.byte];
                place.insert(value.into(), &mut bytes);
                if (before ^ bytes[place.byte]) & written[place.byte] != 0 {
                    return Err(at(
                        "the timing differs from another row's, and this chip shares it".into(),
                    ));
                }
                written[place.byte] |= place.mask();
            }
        }
    }
    for TailRun { name, size, .. } in &layout.tail {
        match phases.tail.iter().find(|run| run.0 == *name) {
            Some((_, run)) if run.len() == *size => bytes.extend(run),
            _ => return Err(format!("`{name}` takes {size} bytes")),
        }
    }
    Ok(bytes)
}

/// Each number of a group as the chip codes it, with its place.
fn numbers(
    layout: &WaveformLayout,
    places: Places,
    group: &Group,
) -> Result<Vec<(Piece, u8)>, String> {
    let mut numbers: Vec<_> =
        places.levels.into_iter().zip(group.levels.map(|level| level as u8)).collect();
    for (place, frames) in places.frames.into_iter().zip(group.frames) {
        let most = place.mask() >> place.byte_bit;
        if frames > most {
            return Err(format!("a phase has {frames} frames, and the most is {most}"));
        }
        numbers.push((place, frames));
    }
    let least = layout.runs_at_zero();
    let pairs = places.pair_repeats.into_iter().zip(group.pair_runs);
    for (place, runs) in pairs.chain([(places.repeat, group.runs)]) {
        match (place, runs.checked_sub(least).and_then(|count| u8::try_from(count).ok())) {
            (None, _) if runs == 1 => {}
            (None, _) => return Err("there is a repeat that this chip does not have".into()),
            (Some(place), Some(count)) => numbers.push((place, count)),
            (Some(_), None) => {
                return Err(format!("{runs} runs is outside {least} to {}", least + 255));
            }
        }
    }
    Ok(numbers)
}

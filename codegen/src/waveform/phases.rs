//! A waveform as rows of phases.

use crate::model::{FieldRole, Keyword, RowRole, ZeroRepeat, keywords};

keywords! {
    /// What a phase drives a source with, in the order of the two-bit codes. In a VCOM row the
    /// levels add to the DC level, and the last one floats.
    Level {
        Vss = "vss",
        /// Towards black.
        Vsh1 = "vsh1",
        /// Towards white.
        Vsl = "vsl",
        /// The low voltage for colour.
        Vsh2 = "vsh2",
    }
}

impl Level {
    /// Those that are not ground.
    pub const DRIVING: [Self; 3] = [Self::Vsh1, Self::Vsl, Self::Vsh2];

    /// The field that sets its voltage.
    pub fn field(self) -> Option<FieldRole> {
        match self {
            Self::Vss => None,
            Self::Vsh1 => Some(FieldRole::BlackLevel),
            Self::Vsl => Some(FieldRole::WhiteLevel),
            Self::Vsh2 => Some(FieldRole::ColourLevel),
        }
    }
}

/// The content of one waveform command.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Phases {
    /// In the order of the layout's rows.
    pub rows: Vec<Row>,
    pub tail: Vec<(String, Vec<u8>)>,
}

impl Phases {
    pub fn row(&self, name: &str) -> Option<&Row> {
        self.rows.iter().find(|row| row.name == name)
    }
}

/// What one kind of pixel, or VCOM, is driven with. Shared timing is repeated in each row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    pub name: String,
    pub groups: Vec<Group>,
}

impl Row {
    pub fn role(&self) -> Option<RowRole> {
        RowRole::from_name(&self.name)
    }

    /// The groups that the chip runs.
    pub fn running(&self, zero_repeat: ZeroRepeat) -> impl Iterator<Item = &Group> {
        let before_end = move |group: &&Group| zero_repeat != ZeroRepeat::End || group.runs > 0;
        self.groups.iter().take_while(before_end).filter(|group| group.duration() > 0)
    }

    /// Each phase's level and frames, with repeats unrolled and empty phases left out.
    pub fn timeline(&self, zero_repeat: ZeroRepeat) -> impl Iterator<Item = (Level, u8)> {
        self.running(zero_repeat).flat_map(|group| (0..group.runs).flat_map(|_| group.one_run()))
    }

    /// Its length in frames.
    pub fn duration(&self, zero_repeat: ZeroRepeat) -> u64 {
        self.running(zero_repeat).map(Group::duration).sum()
    }

    /// How many frames it spends at a level.
    pub fn frames_at(&self, level: Level, zero_repeat: ZeroRepeat) -> u64 {
        self.running(zero_repeat).map(|group| group.frames_where(|at| at == level)).sum()
    }
}

/// Four phases. Runs are true counts, whatever the chip's coding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Group {
    pub levels: [Level; 4],
    pub frames: [u8; 4],
    /// How often each pair of phases runs within one run of the group.
    pub pair_runs: [u16; 2],
    pub runs: u16,
}

impl Group {
    /// Its length in frames, repeats included.
    pub fn duration(&self) -> u64 {
        self.frames_where(|_| true)
    }

    fn frames_where(&self, counts: impl Fn(Level) -> bool) -> u64 {
        let phases = (0..4).filter(|phase| counts(self.levels[*phase]));
        let one_run: u64 = phases
            .map(|phase| u64::from(self.frames[phase]) * u64::from(self.pair_runs[phase / 2]))
            .sum();
        one_run * u64::from(self.runs)
    }

    fn one_run(&self) -> impl Iterator<Item = (Level, u8)> {
        let pair = move |pair: usize| {
            (0..self.pair_runs[pair]).flat_map(move |_| [2 * pair, 2 * pair + 1])
        };
        let phases = pair(0).chain(pair(1)).map(|phase| (self.levels[phase], self.frames[phase]));
        phases.filter(|(_, frames)| *frames > 0)
    }
}

//! Waveform tables and their layouts.

use std::sync::Arc;

use super::{Table, keywords};
use crate::diagnostic::Span;

/// A waveform that a panel's sequences send.
#[derive(Clone, Debug)]
pub struct Waveform {
    pub name: String,
    pub doc: String,
    /// The `id` of the source that it comes from.
    pub source: Option<String>,
    /// The bytes for each waveform command, by opcode.
    pub parts: Vec<(u8, Vec<u8>)>,
    pub span: Span,
}

keywords! {
    /// The order of levels and timing in a waveform command's bytes.
    Packing {
        SharedTiming = "shared-timing",
        SharedTimingPairs = "shared-timing-pairs",
        RowTiming = "row-timing",
        RowGroups = "row-groups",
        PhaseNibbles = "phase-nibbles",
    }
}

keywords! {
    /// What a repeat count of zero means.
    ZeroRepeat {
        /// One run: n means n + 1.
        Once = "once",
        /// No run: n means n.
        Skip = "skip",
        /// No run, and none of the groups after it.
        End = "end",
    }
}

/// How a command's bytes hold a waveform.
#[derive(Clone, Debug)]
pub struct WaveformLayout {
    pub packing: Packing,
    pub groups: usize,
    pub rows: Vec<String>,
    pub zero_repeat: ZeroRepeat,
    pub tail: Vec<TailRun>,
}

/// A run of bytes after a waveform's groups, and the codes that it may hold.
#[derive(Clone, Debug)]
pub struct TailRun {
    pub name: String,
    /// In bytes.
    pub size: usize,
    /// The size of each code: 1, 2, 4 or 8.
    pub bits: u8,
    pub table: Option<Arc<Table>>,
    pub max: Option<u8>,
}

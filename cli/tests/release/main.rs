//! Holds every release to its promise: what it offered stays, unchanged. Additions pass.
//!
//! `records/` lists what the releases offer. `INKSPEC_RECORD=1` adds what is new to it, and never
//! takes anything out.

mod c;
mod c_header;
mod catalogue;
mod catalogue_changes;
mod command_line;
mod formats;
mod generated;
mod libraries;
mod old_files;
mod record;

use std::path::{Path, PathBuf};

use inkspec_codegen::load::Loader;
use inkspec_codegen::model::{Board, Panel};

fn workspace() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

fn panels(loader: &mut Loader) -> Vec<Panel> {
    let ids = loader.panel_ids();
    ids.iter().filter_map(|id| loader.panel(id, Path::new("")).value).collect()
}

fn boards(loader: &mut Loader) -> Vec<Board> {
    let ids = loader.board_ids();
    ids.iter().filter_map(|id| loader.board(id, Path::new("")).value).collect()
}

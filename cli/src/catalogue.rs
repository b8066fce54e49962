//! Loading what the user names.

use std::env;
use std::path::{Path, PathBuf};

use inkspec_codegen::load::{Loaded, Loader};
use inkspec_codegen::model::{Board, Panel};

use crate::console;
use crate::failure::{Failure, Result};

/// A loader for the built-in catalogue, or for the folder in `INKSPEC_CATALOGUE`.
pub fn loader() -> Result<Loader> {
    loader_or(Loader::new)
}

/// The same for `list` and `boards`, which need not check the built-in catalogue again.
pub fn lister() -> Result<Loader> {
    loader_or(Loader::for_listing)
}

fn loader_or(built_in: fn() -> Loader) -> Result<Loader> {
    match env::var_os("INKSPEC_CATALOGUE").filter(|folder| !folder.is_empty()) {
        Some(folder) => Loader::with_catalogue(folder.as_ref())
            .map_err(|cause| Failure::file("read the INKSPEC_CATALOGUE", folder.as_ref(), cause)),
        None => Ok(built_in()),
    }
}

/// What paths on the command line are relative to.
pub fn here() -> &'static Path {
    Path::new("")
}

/// Loads one thing, as with `Loader::panel`, and prints its diagnostics.
pub fn load<T>(
    loader: &mut Loader,
    kind: fn(&mut Loader, &str, &Path) -> Loaded<T>,
    name: &str,
) -> Result<(T, Vec<PathBuf>)> {
    let loaded = kind(loader, name, here());
    accept(loader, loaded)
}

pub fn panel(name: &str) -> Result<(Panel, Vec<PathBuf>)> {
    load(&mut loader()?, Loader::panel, name)
}

pub fn board(name: &str) -> Result<(Board, Vec<PathBuf>)> {
    load(&mut loader()?, Loader::board, name)
}

/// The catalogue's sound panels, and a failure if there is another.
pub fn every_panel(loader: &mut Loader) -> (Vec<Panel>, Result) {
    every(loader.panel_ids(), |id| loader.panel(id, here()).value)
}

/// The same for boards.
pub fn every_board(loader: &mut Loader) -> (Vec<Board>, Result) {
    every(loader.board_ids(), |id| loader.board(id, here()).value)
}

fn every<T>(ids: Vec<String>, mut load: impl FnMut(&str) -> Option<T>) -> (Vec<T>, Result) {
    let (mut sound, mut outcome) = (Vec::new(), Ok(()));
    for id in ids {
        match load(&id) {
            Some(value) => sound.push(value),
            None => {
                console::note(format_args!("error: `{id}` fails `inkspec check {id}`"));
                outcome = Err(Failure::Reported);
            }
        }
    }
    (sound, outcome)
}

/// Prints the diagnostics of a load, and fails if any is an error. The paths are the files read.
pub fn accept<T>(loader: &Loader, loaded: Loaded<T>) -> Result<(T, Vec<PathBuf>)> {
    if !loaded.diagnostics.is_empty() {
        console::note(loader.render(&loaded.diagnostics));
    }
    Ok((loaded.value.ok_or(Failure::Reported)?, loaded.files))
}

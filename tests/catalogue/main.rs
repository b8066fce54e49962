//! Holds whatever lies in `panels/` to the same standard, so that adding a panel takes no test.
//!
//! `INKSPEC_ONLY=2in13,gdey` limits a run to the panels whose id or aliases hold one of those.

mod compiles;
mod drives;
mod evidence;
mod mutations;
mod recorded;
mod recorded_differences;
mod vendors;
mod waiting;
mod windows;

use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::{env, thread};

use inkspec_codegen::load::Loader;
use inkspec_codegen::model::Panel;

fn workspace() -> PathBuf {
    env!("CARGO_MANIFEST_DIR").into()
}

/// Reads the folder and not the built-in copy, so that the test binary can be run again after an edit.
fn loader() -> Loader {
    Loader::with_catalogue(&workspace().join("panels")).unwrap()
}

fn is_chosen(names: &[&String]) -> bool {
    let Ok(parts) = env::var("INKSPEC_ONLY") else { return true };
    parts
        .split(',')
        .any(|part| names.iter().any(|name| name.to_lowercase().contains(&part.to_lowercase())))
}

/// Every panel that loads. `no_file_draws_a_warning` answers for those that do not.
fn all_panels() -> Vec<Panel> {
    // Loading proves every mode, which takes seconds, so the tests share one load.
    static PANELS: LazyLock<Vec<Panel>> = LazyLock::new(|| {
        let mut loader = loader();
        loader.panel_ids().iter().filter_map(|id| loader.panel(id, Path::new("")).value).collect()
    });
    PANELS.clone()
}

fn panels() -> Vec<Panel> {
    let mut panels = all_panels();
    panels.retain(|panel| is_chosen(&panel.aliases.iter().chain([&panel.id]).collect::<Vec<_>>()));
    assert!(!panels.is_empty(), "no panel is chosen");
    panels
}

/// Looks for faults in each item, on every core, and fails with all of them.
fn assert_faultless<T: Sync>(items: &[T], faults: impl Fn(&T) -> Vec<String> + Sync) {
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let faults = &faults;
    let found: Vec<String> = thread::scope(|scope| {
        let share = |core| {
            scope.spawn(move || {
                items.iter().skip(core).step_by(cores).flat_map(faults).collect::<Vec<_>>()
            })
        };
        let workers: Vec<_> = (0..cores).map(share).collect();
        workers.into_iter().flat_map(|worker| worker.join().unwrap()).collect()
    });
    assert!(found.is_empty(), "{} faults:\n{}", found.len(), found.join("\n"));
}

#[test]
fn no_file_draws_a_warning() {
    let mut loader = loader();
    let mut text = String::new();
    for id in [loader.controller_ids(), loader.panel_ids()].concat() {
        let loaded = loader.check(&id, Path::new(""));
        text += &loader.render(&loaded.diagnostics);
    }
    assert!(text.is_empty(), "{text}");
}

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
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{env, iter, thread};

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

/// Every panel that loads, and what the checker says of them all. Loading proves every mode, which
/// takes seconds, so the tests share one load.
static CATALOGUE: LazyLock<(Vec<Panel>, String)> = LazyLock::new(|| {
    let (mut loader, mut panels, mut findings) = (loader(), Vec::new(), String::new());
    for id in loader.panel_ids() {
        let loaded = loader.panel(&id, Path::new(""));
        findings += &loader.render(&loaded.diagnostics);
        panels.extend(loaded.value);
    }
    (panels, findings)
});

/// `no_file_draws_a_warning` answers for the panels that do not load.
fn all_panels() -> Vec<Panel> {
    CATALOGUE.0.clone()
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
    // Items differ a hundredfold in cost, so each core takes the next one when it is free.
    let taken = AtomicUsize::new(0);
    let next = || items.get(taken.fetch_add(1, Ordering::Relaxed));
    let work = || iter::from_fn(next).flat_map(&faults).collect::<Vec<_>>();
    let mut found: Vec<String> = thread::scope(|scope| {
        let workers: Vec<_> = (0..cores).map(|_| scope.spawn(work)).collect();
        workers.into_iter().flat_map(|worker| worker.join().unwrap()).collect()
    });
    found.sort();
    assert!(found.is_empty(), "{} faults:\n{}", found.len(), found.join("\n"));
}

#[test]
fn no_file_draws_a_warning() {
    let mut loader = loader();
    let mut text = CATALOGUE.1.clone();
    for id in loader.controller_ids() {
        let loaded = loader.check(&id, Path::new(""));
        text += &loader.render(&loaded.diagnostics);
    }
    assert!(text.is_empty(), "{text}");
}

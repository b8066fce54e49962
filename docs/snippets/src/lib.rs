//! Runs the Rust in the README and the manual.
#![cfg(test)]
// A snippet may define a function only to show its shape.
#![allow(dead_code)]

use std::process::{ExitCode, Termination};
use std::sync::{Mutex, PoisonError};

type Outcome = Result<(), Box<dyn std::error::Error>>;

/// Runs a snippet in an empty folder, one at a time since the folder is the whole process's.
fn run<T: Termination>(main: fn() -> T) {
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    let folder = tempfile::tempdir().unwrap();
    std::env::set_current_dir(folder.path()).unwrap();
    assert_eq!(main().report(), ExitCode::SUCCESS);
}

include!(concat!(env!("OUT_DIR"), "/pages.rs"));

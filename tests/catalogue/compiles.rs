//! The generated code of every panel passes clippy in a `no_std` crate.

use std::path::Path;
use std::process::Command;
use std::{fs, thread};

use inkspec_codegen::model::Panel;
use inkspec_codegen::output::rust;

use crate::{panels, workspace};

/// Clippy takes half a second for each driver, so the quick test tries about this many.
const SAMPLE: usize = 16;

#[test]
#[ignore = "runs cargo"]
fn a_sample_of_drivers_compiles_without_a_warning() {
    let panels = panels();
    let step = panels.len().div_ceil(SAMPLE);
    assert_clean(&panels.into_iter().step_by(step).collect::<Vec<_>>(), "sample");
}

#[test]
#[ignore = "runs cargo"]
fn every_driver_compiles_without_a_warning() {
    let panels = panels();
    // One crate is linted on one core.
    let (first, second) = panels.split_at(panels.len() / 2);
    thread::scope(|scope| {
        scope.spawn(|| assert_clean(first, "first-half"));
        assert_clean(second, "second-half");
    });
}

fn assert_clean(panels: &[Panel], name: &str) {
    let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("catalogue").join(name);
    fs::create_dir_all(root.join("src")).unwrap();
    let mut library = String::from(
        "//! Every driver.\n#![no_std]\n#![forbid(unsafe_code)]\n#![warn(missing_docs)]\n",
    );
    for (index, panel) in panels.iter().enumerate() {
        fs::write(root.join(format!("src/{}.rs", panel.id)), rust::source(panel)).unwrap();
        library +=
            &format!("/// A driver.\n#[path = \"{}.rs\"]\npub mod panel{index};\n", panel.id);
    }
    fs::write(root.join("src/lib.rs"), library).unwrap();
    let inkspec = format!("inkspec = {{ path = {:?}, default-features = false }}", workspace());
    let manifest = format!(
        "[package]\nname = \"drivers\"\nedition = \"2021\"\n[workspace]\n[dependencies]\n{inkspec}\n"
    );
    fs::write(root.join("Cargo.toml"), manifest).unwrap();
    fs::copy(workspace().join("Cargo.lock"), root.join("Cargo.lock")).unwrap();

    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["clippy", "--quiet", "--target-dir", "target", "--", "-D", "warnings"]);
    let output = cargo.env("CARGO_INCREMENTAL", "0").current_dir(&root).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

//! `no_std` crates outside the workspace, with their own panel files, by each of the three ways in.

use std::path::Path;
use std::process::Command;

use crate::sandbox::*;

const WAYS: [&str; 3] = ["by_macro", "by_script", "by_command"];

const RUNNER: &str = r#"
macro_rules! run {
    ($way:ident) => {
        let sim = inkspec_sim::Simulator::new("panels/batch.toml").unwrap();
        let mut display =
            $way::panel::Display::new(sim.spi(), sim.dc(), sim.reset(), sim.busy(), sim.delay());
        let mut frame = $way::panel::Frame::new();
        frame.draw_iter([Pixel(Point::new(3, 5), $way::panel::Color::Black)]).unwrap();
        display.show(&frame).unwrap();
        assert_eq!(sim.picture(), Picture::from_fn(40, 60, dot));
        assert!(sim.finish().is_empty() && sim.is_asleep());
        std::fs::write(concat!(stringify!($way), ".trace"), sim.trace().to_string()).unwrap();
    };
}

use embedded_graphics::prelude::*;
use inkspec_sim::{Ink, Picture};

fn dot(x: u32, y: u32) -> Ink {
    if (x, y) == (3, 5) { Ink::Black } else { Ink::White }
}

fn main() {
    run!(by_macro);
    run!(by_script);
    run!(by_command);
}
"#;

fn checkout() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn lay_out(sandbox: &Sandbox) {
    let path = |folder: &str| format!("path = '{}'", checkout().join(folder).display());
    let package = |name: &str, dependencies: &str| {
        format!("[package]\nname = '{name}'\nedition = '2024'\n[dependencies]\n{dependencies}\n")
    };
    let library = |name: &str, dependencies: &str, module: &str| {
        sandbox.write(&format!("{name}/Cargo.toml"), package(name, dependencies));
        let head =
            "//! Firmware.\n#![no_std]\n#![forbid(unsafe_code)]\n#![deny(missing_docs, warnings)]";
        sandbox.write(&format!("{name}/src/lib.rs"), format!("{head}\n{module}\n"));
    };
    let runtime = format!("inkspec = {{ {}, default-features = false }}", path(""));
    library(
        "by_macro",
        &format!("inkspec = {{ {} }}", path("")),
        r#"inkspec::panel!(pub mod panel = "../panels/batch.toml");"#,
    );
    library(
        "by_script",
        &format!("{runtime}\n[build-dependencies]\ninkspec-codegen = {{ {} }}", path("codegen")),
        r#"#[doc = "The driver."] pub mod panel { include!(concat!(env!("OUT_DIR"), "/panel.rs")); }"#,
    );
    sandbox.write(
        "by_script/build.rs",
        r#"fn main() { inkspec_codegen::build("../panels/batch.toml", "panel.rs").unwrap() }"#,
    );
    library("by_command", &runtime, "/// The driver.\npub mod panel;");

    let ways = WAYS.map(|way| format!("{way}.path = '{way}'\n")).concat();
    let dependencies =
        format!("{ways}embedded-graphics = '0.8'\ninkspec-sim = {{ {} }}", path("sim"));
    let workspace = "[workspace]\n[profile.dev]\ndebug = false\n";
    sandbox.write("Cargo.toml", package("runner", &dependencies) + workspace);
    sandbox.write("src/main.rs", RUNNER);
    sandbox.write("Cargo.lock", std::fs::read(checkout().join("Cargo.lock")).unwrap());
}

/// The checkout's versions and target folder let it reuse the dependencies that are built already.
fn cargo_command(sandbox: &Sandbox, line: &str) -> Command {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(line.split(' ')).current_dir(sandbox.path(""));
    cargo.env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap());
    cargo
}

fn cargo(sandbox: &Sandbox, line: &str) {
    expect_status(&mut cargo_command(sandbox, line), 0);
}

/// Each file adds a command of its own to `init`, so that a trace shows which text was compiled.
fn write_panel(sandbox: &Sandbox, name: &str, head: &str, command: &str) {
    let init = format!("[sequences]\ninit = [{{ run = 'super' }}, {{ raw = '{command}' }}]");
    sandbox.write(&format!("panels/{name}.toml"), format!("{head}\n{init}"));
}

#[track_caller]
fn assert_each_way_sends(sandbox: &Sandbox, commands: &str) {
    sandbox.ok("generate panels/batch.toml -o by_command/src/panel.rs");
    cargo(sandbox, "run");
    let expected = sandbox.text("by_command.trace");
    assert!(expected.contains(commands), "{expected}");
    for way in WAYS {
        assert_eq!(sandbox.text(&format!("{way}.trace")), expected, "{way}");
    }
}

/// It is a warning in format 1, even in a crate that denies warnings, and an error in format 2.
fn assert_each_way_finds_a_flipped_picture(sandbox: &Sandbox, head: &str, status: i32) {
    const WORDS: &str = "the picture comes out flipped top to bottom: `driver_output.tb` is 1";
    write_panel(sandbox, "batch", head, "01 3B 00 01");
    sandbox.fails("generate panels/batch.toml", status, WORDS);
    let mut build = cargo_command(sandbox, "build --keep-going");
    let printed = expect_status(&mut build, 101 * status).err;
    assert_eq!(printed.matches(WORDS).count(), 2, "by the macro and the script:\n{printed}");
}

#[test]
#[ignore = "runs cargo"]
fn each_way_in_runs_is_clippy_clean_and_follows_edits() {
    const BATCH: &str = "format = 1\nextends = 'base.toml'\n[panel]\nid = 'batch'";
    let sandbox = Sandbox::new();
    lay_out(&sandbox);
    write_panel(&sandbox, "base", OWN_PANEL, "3C 01");
    write_panel(&sandbox, "batch", BATCH, "18 80");
    assert_each_way_sends(&sandbox, "cmd 3C 01\ncmd 18 80");
    cargo(&sandbox, &format!("clippy -p {} -- -D warnings", WAYS.join(" -p ")));

    write_panel(&sandbox, "base", OWN_PANEL, "3C 80");
    assert_each_way_sends(&sandbox, "cmd 3C 80\ncmd 18 80");
    write_panel(&sandbox, "batch", BATCH, "18 48");
    assert_each_way_sends(&sandbox, "cmd 3C 80\ncmd 18 48");

    assert_each_way_finds_a_flipped_picture(&sandbox, BATCH, 0);
    assert_each_way_finds_a_flipped_picture(&sandbox, &BATCH.replace("= 1", "= 2"), 1);
}

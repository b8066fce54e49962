//! The `inkspec` command: arguments and files. The logic is in the other crates.

mod board_panel;
mod board_text;
mod catalogue;
mod commands;
mod console;
mod failure;
mod fitting;
mod output;
mod recording;
mod table;

use std::process::ExitCode;

use clap::Parser;

/// Check, generate, simulate and document e-paper drivers.
#[derive(Parser)]
#[command(name = "inkspec", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

const AFTER_HELP: &str = "\
Examples:
  inkspec list 2.13                                      Find your panel
  inkspec init badger-2040 my-badge                      Start a crate for your board
  inkspec show gdew0213c38 photo.jpg --out glass.png     See a picture on it
  inkspec check my-panel.toml                            Check your own description
  inkspec generate my-panel.toml -o src/panel.rs         Write its driver

PANEL is an id or an alias from `inkspec list`, or a path that ends in .toml.
INKSPEC_CATALOGUE names a folder to use in place of the built-in catalogue.
Exit status: 0 fine, 1 a fault in the input, 2 wrong usage.";

fn main() -> ExitCode {
    let Err(failure) = Cli::parse().command.run() else { return ExitCode::SUCCESS };
    if let Some(message) = failure.message() {
        console::note(message);
    }
    failure.exit_code()
}

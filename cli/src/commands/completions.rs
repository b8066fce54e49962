//! `inkspec completions`.

use clap::CommandFactory;
use clap_complete::Shell;

use crate::failure::Result;
use crate::{Cli, console};

/// Print a completion script for a shell
#[derive(clap::Args)]
#[command(after_help = "Examples:
  inkspec completions bash > ~/.local/share/bash-completion/completions/inkspec
  inkspec completions fish > ~/.config/fish/completions/inkspec.fish")]
pub struct Args {
    /// The shell that will read it
    shell: Shell,
}

impl Args {
    pub fn run(self) -> Result {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "inkspec", &mut script);
        console::print(script)
    }
}

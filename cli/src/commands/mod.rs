//! The subcommands. Each is a file with an `Args`, whose doc comment is its help.

mod check;
mod completions;
mod generate;
mod list;
mod show;
mod source;

use crate::failure::Result;

#[derive(clap::Subcommand)]
pub enum Command {
    List(list::Args),
    Check(check::Args),
    Source(source::Args),
    Generate(generate::Args),
    Show(show::Args),
    Completions(completions::Args),
}

impl Command {
    pub fn run(self) -> Result {
        match self {
            Self::List(args) => args.run(),
            Self::Check(args) => args.run(),
            Self::Source(args) => args.run(),
            Self::Generate(args) => args.run(),
            Self::Show(args) => args.run(),
            Self::Completions(args) => args.run(),
        }
    }
}

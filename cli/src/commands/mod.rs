//! The subcommands. Each is a file with an `Args`, whose doc comment is its help.

mod boards;
mod check;
mod completions;
mod convert;
mod decode;
mod diff;
mod docs;
mod generate;
mod import;
mod init;
mod list;
mod new;
mod replay;
mod schema;
mod show;
mod source;
mod trace;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use inkspec_codegen::model::Keyword;

use crate::failure::Result;

/// Takes one of a set of words, and offers them to the help and to shell completion.
fn keyword<K: Keyword + Send + Sync>() -> impl TypedValueParser<Value = K> {
    PossibleValuesParser::new(K::NAMES).try_map(|name| K::from_name(&name).ok_or("unknown"))
}

#[derive(clap::Subcommand)]
pub enum Command {
    List(list::Args),
    Boards(boards::Args),
    Init(init::Args),
    Check(check::Args),
    Source(source::Args),
    New(new::Args),
    Generate(generate::Args),
    Show(show::Args),
    Convert(convert::Args),
    Replay(replay::Args),
    Decode(decode::Args),
    Diff(diff::Args),
    Import(import::Args),
    Trace(trace::Args),
    Docs(docs::Args),
    Schema(schema::Args),
    Completions(completions::Args),
}

impl Command {
    pub fn run(self) -> Result {
        match self {
            Self::List(args) => args.run(),
            Self::Boards(args) => args.run(),
            Self::Init(args) => args.run(),
            Self::Check(args) => args.run(),
            Self::Source(args) => args.run(),
            Self::New(args) => args.run(),
            Self::Generate(args) => args.run(),
            Self::Show(args) => args.run(),
            Self::Convert(args) => args.run(),
            Self::Replay(args) => args.run(),
            Self::Decode(args) => args.run(),
            Self::Diff(args) => args.run(),
            Self::Import(args) => args.run(),
            Self::Trace(args) => args.run(),
            Self::Docs(args) => args.run(),
            Self::Schema(args) => args.run(),
            Self::Completions(args) => args.run(),
        }
    }
}

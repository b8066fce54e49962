//! `inkspec new`.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::value_parser;
use inkspec_codegen::diagnostic::Rule;
use inkspec_codegen::model::{Ink, Keyword};
use inkspec_codegen::starter::{Request, starter};

use crate::catalogue;
use crate::failure::{Failure, Result};
use crate::output::{self, Force, Outputs};

/// Start a description of your own panel
#[derive(clap::Args)]
#[command(after_help = "Examples:
  inkspec new -o my-panel.toml
  inkspec new --controller uc8151c --width 128 --height 296 --inks black,white,red -o tag.toml")]
pub struct Args {
    /// The panel's id [default: the name of the file, or my-panel]
    #[arg(value_parser = parse_id)]
    id: Option<String>,
    /// The chip on the panel, by id or alias
    #[arg(long, value_name = "NAME", default_value = "ssd1680")]
    controller: String,
    /// Pixels along the sources [default: as a known panel on that controller]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..))]
    width: Option<u16>,
    /// Pixels along the gates [default: as a known panel on that controller]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..))]
    height: Option<u16>,
    /// Its inks, with commas between them
    #[arg(long, value_name = "LIST", value_delimiter = ',', ignore_case = true, value_parser = ink())]
    inks: Vec<Ink>,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    force: Force,
}

fn ink() -> impl TypedValueParser<Value = Ink> {
    PossibleValuesParser::new(Ink::NAMES).try_map(|name| Ink::from_name(&name).ok_or("no such ink"))
}

fn parse_id(text: &str) -> std::result::Result<String, &'static str> {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || c == '-' || c == '_';
    match text.starts_with(|c: char| c.is_ascii_alphanumeric()) && text.chars().all(is_allowed) {
        true => Ok(text.into()),
        false => Err("an id is letters, digits, `-` and `_`; give a file to write with -o"),
    }
}

impl Args {
    pub fn run(self) -> Result {
        let mut loader = catalogue::loader()?;
        let loaded = loader.controller(&self.controller, catalogue::here());
        let (controller, inputs) = catalogue::accept(&loader, loaded)?;
        let stem = self.out.as_ref().and_then(|path| parse_id(path.file_stem()?.to_str()?).ok());
        let id = self.id.or(stem).unwrap_or_else(|| "my-panel".into());

        let (width, height, inks) = (self.width, self.height, &self.inks[..]);
        let request = Request { id: &id, controller: &controller, width, height, inks };
        let draft = starter(&mut loader, &request, &format!("{id}.toml"));
        let is_open = draft.diagnostics.iter().any(|one| one.rule == Rule::UnknownName);
        let (text, _) = catalogue::accept(&loader, draft).map_err(|failure| match is_open {
            true => Failure::Input(format!(
                "`{}` needs settings that only the panel's maker has, so start from a trace of \
                 their driver with `inkspec import`",
                controller.id
            )),
            false => failure,
        })?;
        let outputs = Outputs::new(self.force, inputs);
        outputs.write_one(self.out.as_deref(), output::DESCRIPTION, text)
    }
}

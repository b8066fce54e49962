//! `inkspec new`.

use std::path::PathBuf;

use clap::value_parser;
use inkspec_codegen::diagnostic::Rule;
use inkspec_codegen::load::Loader;
use inkspec_codegen::model::Ink;
use inkspec_codegen::starter::{Request, starter};

use super::keyword;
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
    #[arg(long, value_name = "LIST", value_delimiter = ',', ignore_case = true, value_parser = keyword::<Ink>())]
    inks: Vec<Ink>,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    force: Force,
}

fn parse_id(text: &str) -> Result<String, &'static str> {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || c == '-' || c == '_';
    match text.starts_with(|c: char| c.is_ascii_alphanumeric()) && text.chars().all(is_allowed) {
        true => Ok(text.into()),
        false => Err("an id is letters, digits, `-` and `_`; give a file to write with -o"),
    }
}

impl Args {
    pub fn run(self) -> Result {
        let mut loader = catalogue::loader()?;
        let (controller, inputs) =
            catalogue::load(&mut loader, Loader::controller, &self.controller)?;
        let stem = self.out.as_ref().and_then(|path| parse_id(path.file_stem()?.to_str()?).ok());
        let id = self.id.or(stem).unwrap_or_else(|| "my-panel".into());

        let (width, height, inks) = (self.width, self.height, &self.inks[..]);
        let request = Request { id: &id, controller: &controller, width, height, inks };
        let draft = starter(&mut loader, &request, &format!("{id}.toml"));
        let lacks_settings = draft.diagnostics.iter().any(|one| one.rule == Rule::UnknownName);
        let (text, _) = match catalogue::accept(&loader, draft) {
            Err(_) if lacks_settings => Err(Failure::Input(format!(
                "`{}` needs settings that only the panel's maker has, so start from a trace of \
                 their driver with `inkspec import`",
                controller.id
            ))),
            outcome => outcome,
        }?;
        let outputs = Outputs::new(self.force, inputs);
        outputs.write_one(self.out.as_deref(), output::DESCRIPTION, text)
    }
}

//! `inkspec generate`.

use std::path::PathBuf;

use inkspec_codegen::model::{Board, Mounting, Panel};
use inkspec_codegen::output::{c, rust};
use inkspec_codegen::text::counted;

use crate::failure::{Failure, Result};
use crate::output::{self, FileKind, Force, Outputs};
use crate::{board_panel, catalogue, console};

const C: FileKind = FileKind { name: "from `inkspec generate`", recognises: c::is_generated };

/// Write a panel's driver in Rust or C, or as an Arduino library
#[derive(clap::Args)]
#[command(after_help = "Examples:
  inkspec generate waa0213a2aaa6nxxx000 -o src/panel.rs
  inkspec generate my-panel.toml | less
  inkspec generate gdey029t94 --lang c --name panel -o epaper
  inkspec generate --board lilygo-t5-2in13 --lang arduino -o ~/Arduino/libraries/t5

In Rust the file is a module, and needs only the `inkspec` crate with `default-features = false`.
In C, add every .c file of the folder to your build. Several panels can share one folder.")]
pub struct Args {
    /// An id, an alias, or a path that ends in .toml
    #[arg(required_unless_present = "board")]
    panel: Option<String>,
    /// The file to write [default: standard output], or for C and Arduino the folder
    #[arg(short, long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// The language of the driver
    #[arg(long, value_enum, default_value_t)]
    lang: Language,
    /// What C calls the panel and its files [default: its id]
    #[arg(long)]
    name: Option<c::Name>,
    /// A board from `inkspec boards`. It names the panel, and gives an Arduino sketch its pins
    #[arg(long)]
    board: Option<String>,
    /// Which build of the board you have, where they differ in their panel
    #[arg(long, value_name = "ID", requires = "board")]
    revision: Option<String>,
    #[command(flatten)]
    force: Force,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum Language {
    #[default]
    Rust,
    C,
    Arduino,
}

/// What a driver is written for.
struct Subject {
    panel: Panel,
    product: Option<(Board, Mounting)>,
    inputs: Vec<PathBuf>,
}

impl Args {
    pub fn run(self) -> Result {
        let usage = |message: &str| Err(Failure::Usage(message.into()));
        let folder = match (self.lang, self.out.as_deref()) {
            (Language::Rust, _) if self.name.is_some() => {
                return usage("--name is for `--lang c` and `--lang arduino`");
            }
            (Language::Rust, out) => {
                let Subject { panel, inputs, .. } = self.subject()?;
                let outputs = Outputs::new(self.force, inputs);
                return outputs.write_one(out, output::RUST, rust::source(&panel));
            }
            (_, Some(folder)) if folder.as_os_str() != "-" => folder,
            _ => return usage("a driver in C is several files: name their folder with -o"),
        };

        let Subject { panel, product, inputs } = self.subject()?;
        let name = self.name.clone().unwrap_or_else(|| c::Name::of(&panel.id));
        let product =
            product.as_ref().map(|(board, mounting)| c::Product { board, mounting: *mounting });
        let (files, next) = match (self.lang, product) {
            (Language::Arduino, Some(c::Product { board, .. })) if board.spidev.is_some() => {
                let title = board.title();
                return usage(&format!(
                    "the {title} is for Linux: see `inkspec init`, or use `--lang c`"
                ));
            }
            (Language::Arduino, _) => (
                c::library(&panel, &name, product),
                "Put that folder in your sketchbook's `libraries`, and open its TestCard example"
                    .into(),
            ),
            _ => (c::files(&panel, &name), format!("Build its .c files, and include `{name}.h`")),
        };
        let count = counted(files.len(), "file");
        Outputs::new(self.force, inputs).write_tree(folder, C, files)?;
        console::note(format_args!("wrote {count} to `{}`. {next}.", folder.display()));
        Ok(())
    }

    fn subject(&self) -> Result<Subject> {
        let is_board =
            |name| catalogue::loader().map(|mut it| it.is_board(name, catalogue::here()));
        let (board, panel) = match (self.board.as_deref(), self.panel.as_deref()) {
            (Some(board), panel) => (board, panel),
            (None, Some(name)) if self.lang != Language::Rust && is_board(name)? => (name, None),
            (None, name) => {
                let (panel, inputs) = catalogue::panel(name.unwrap_or_default())?;
                return Ok(Subject { panel, product: None, inputs });
            }
        };
        let (board, mut inputs) = catalogue::board(board)?;
        let (choice, files) =
            board_panel::choose(&board, self.revision.as_deref(), panel, "the PANEL argument")?;
        inputs.extend(files);
        let product = Some((board, choice.mounting.unwrap_or_default()));
        Ok(Subject { panel: choice.panel, product, inputs })
    }
}

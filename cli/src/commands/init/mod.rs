//! `inkspec init`.

mod names;

use std::path::PathBuf;

use clap::value_parser;
use inkspec_codegen::choice::{PanelChoice, needs_reading};
use inkspec_codegen::model::{Board, Keyword, Panel, Platform, Revision};
use inkspec_codegen::output::project::Project;

use crate::failure::{Failure, Result};
use crate::output::{FileKind, Force, Outputs};
use crate::table::paragraph;
use crate::{board_panel, board_text, catalogue, console};

/// A crate is there to be edited, so only the very same text may replace a file of it.
const SOURCE: FileKind =
    FileKind { name: "what `inkspec init` would write", recognises: |_| false };

/// Write a crate that shows a test card on a board
#[derive(clap::Args)]
#[command(after_help = "Examples:
  inkspec init badger-2040 my-badge
  inkspec init inky-phat my-hat --revision ssd1608-red
  inkspec init waveshare-pico-epaper my-pico --panel waveshare-2in13-v4
  inkspec init my-board.toml firmware

There are templates for the RP2040, the nRF52840, the ESP32-C3 and Linux. For another MCU it prints
the pins and the driver's lines, writes nothing, and exits with 1.")]
pub struct Args {
    /// An id or a name from `inkspec boards`, or a path that ends in .toml
    board: String,
    /// The folder to write to, which is created if need be
    folder: PathBuf,
    /// Which build of the product you have, where they differ in their panel
    #[arg(long, value_name = "ID")]
    revision: Option<String>,
    /// The panel, for a board that takes any, or in place of the revision's
    #[arg(long)]
    panel: Option<String>,
    /// The byte, in decimal, to assume where the description reads from the chip
    #[arg(long, value_name = "BYTE", allow_negative_numbers = true, value_parser = value_parser!(i16).range(-128..=255))]
    reading: Option<i16>,
    /// The clone or the git address that the crate takes inkspec from [default: the clone that this
    /// command was built in, or else the registry]
    #[arg(long, value_name = "FOLDER|URL")]
    inkspec: Option<String>,
    #[command(flatten)]
    force: Force,
}

impl Args {
    pub fn run(self) -> Result {
        let (board, mut inputs) = catalogue::board(&self.board)?;
        let (revision, panel) = (self.revision.as_deref(), self.panel.as_deref());
        let chosen = board_panel::choose(&board, revision, panel, "--panel");
        if board.platform.is_none() {
            return self.explain(&board, chosen.map(|(choice, _)| choice));
        }
        let (choice, panel_files) = chosen?;
        let files = self.project(&board, &choice)?.files().map_err(Failure::input)?;
        inputs.extend(panel_files);
        Outputs::new(self.force, inputs).write_tree(&self.folder, SOURCE, files)?;

        let run = match board.spidev {
            Some(_) => "cargo run --release   # on the board: shows the test card",
            None => "cargo deploy          # flashes it; README.md says what to install first",
        };
        let (folder, panel) = (self.folder.display(), &choice.panel);
        console::note(format_args!(
            "wrote a crate for the {} with `{}` ({}) to `{folder}`. In that folder:\n  \
             cargo test            # draws the test card on the simulator\n  {run}",
            board.title(),
            panel.id,
            panel.summary(),
        ));
        Ok(())
    }

    /// What there is to say when no crate can be written.
    fn explain(&self, board: &Board, choice: Result<PanelChoice>) -> Result {
        let doc = paragraph("  ", &board.doc);
        console::print(format!("{}\n{doc}\nWiring\n{}", board.title(), board_text::wiring(board)))?;
        let choices = match choice {
            Ok(choice) => vec![("Driver".into(), choice)],
            Err(failure) if self.revision.is_some() || self.panel.is_some() => return Err(failure),
            Err(failure) => {
                let headed = |revision: &Revision| {
                    let heading = format!("Driver of revision {}. {}", revision.id, revision.doc);
                    Some((heading, PanelChoice::fitted(board, Some(revision)).ok()?))
                };
                let choices: Vec<_> = board.revisions.iter().filter_map(headed).collect();
                if choices.is_empty() {
                    console::note(failure.message().unwrap_or_default());
                }
                choices
            }
        };
        for (heading, choice) in choices {
            let lines = self.project(board, &choice)?.driver_lines().map_err(Failure::input)?;
            console::print(format!("\n{}\n{lines}", paragraph("", &heading).trim()))?;
        }
        if board.probe.is_some() {
            let id = &board.id;
            console::print(format!(
                "\nTo ask the chip which panel is fitted, and drive it from one binary (see \
                 docs/boards.md):\n    inkspec::board!(mod board = \"{id}\");\n"
            ))?;
        }
        let mcu = match board.mcu.as_str() {
            "" => format!("the {} has no MCU of its own", board.title()),
            mcu => format!("there is no template for the {mcu}"),
        };
        Err(Failure::Input(format!(
            "{mcu}, so no crate was written\nhelp: add the driver's lines to a project from your \
             HAL's own template; inkspec has templates for {}",
            Platform::NAMES.join(", ")
        )))
    }

    fn project<'a>(&self, board: &'a Board, choice: &'a PanelChoice) -> Result<Project<'a>> {
        let panel_name = match &choice.file {
            Some(file) => names::path_from(&self.folder, file)?,
            None => choice.panel.id.clone(),
        };
        Ok(Project {
            name: names::package(&self.folder, board),
            board,
            choice,
            panel_name,
            reading: self.reading(&choice.panel)?,
            inkspec: names::origin(self.inkspec.as_deref())?,
        })
    }

    fn reading(&self, panel: &Panel) -> Result<Option<u8>> {
        match (needs_reading(panel, &panel.modes[0]), self.reading) {
            (false, _) => Ok(None),
            (true, Some(reading)) => Ok(Some(reading as u8)),
            (true, None) => Err(Failure::Usage(format!(
                "`{}` reads from its chip, which the template's bus cannot do: give the byte with \
                 --reading, such as 20 for a temperature of 20 °C",
                panel.id
            ))),
        }
    }
}

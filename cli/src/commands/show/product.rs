//! Which board and which panel are meant, from the arguments and from an Inky's EEPROM.

use std::path::{Path, PathBuf};

use inkspec_codegen::choice::{Agreement, NoPanel, PanelChoice};
use inkspec_codegen::model::{Board, Mounting, Panel, Revision};

use super::flags::{ANY_INKY, WiringFlags};
use super::inky::EepromRecord;
use crate::failure::{Failure, Result};
use crate::{catalogue, console};

pub struct Product {
    pub board: Option<Board>,
    pub panel: Panel,
    pub mounting: Mounting,
    /// The descriptions that were read.
    pub files: Vec<PathBuf>,
}

impl Product {
    pub fn find(panel_name: Option<&str>, flags: &WiringFlags) -> Result<Self> {
        let named = panel_name.map(catalogue::panel).transpose()?;
        let Some(board_name) = &flags.board else {
            let (panel, files) =
                named.ok_or(Failure::Usage("name a panel, or a --board".into()))?;
            return Ok(Self { board: None, panel, mounting: Mounting::default(), files });
        };
        let (named, panel_files) = named.unzip();
        let (board, board_files) = find_board(board_name, flags)?;
        let is_own_file = panel_name.is_some_and(is_description);

        let revision = match &flags.revision {
            Some(id) => Some(board.revision(id).ok_or_else(|| {
                Failure::Usage(format!("`{}` has no revision `{id}`{}", board.id, choices(&board)))
            })?),
            None => detect(&board, flags, named.is_some())?,
        };
        let (panel, mounting) = match named {
            Some(panel) => {
                // An own description may be an experiment on the fitted panel.
                if !is_own_file {
                    check_fit(&panel, &board, revision, flags.revision.is_some())?;
                }
                let mounting = board.mounting_of(revision.or(board.revision_with(&panel)));
                (panel, mounting)
            }
            None => match PanelChoice::fitted(&board, revision) {
                Ok(choice) => (choice.panel, choice.mounting),
                Err(reason) => return Err(no_panel(&board, reason)),
            },
        };
        let files = [board_files, panel_files.unwrap_or_default()].concat();
        Ok(Self { board: Some(board), panel, mounting: mounting.unwrap_or_default(), files })
    }
}

/// Whether the first argument is a panel, where it could as well be an image.
pub fn names_a_panel(argument: &Path) -> Result<bool> {
    const IMAGE_ENDINGS: [&str; 8] = ["png", "jpg", "jpeg", "bmp", "gif", "webp", "tif", "tiff"];
    let Some(name) = argument.to_str() else { return Ok(false) };
    if is_description(name) || catalogue::loader()?.panel(name, catalogue::here()).value.is_some() {
        return Ok(true);
    }
    let ending = argument.extension().unwrap_or_default();
    let is_image = IMAGE_ENDINGS.iter().any(|known| ending.eq_ignore_ascii_case(known));
    Ok(!is_image && !argument.exists() && !name.contains(std::path::is_separator))
}

fn is_description(name: &str) -> bool {
    Path::new(name).extension().is_some_and(|ending| ending.eq_ignore_ascii_case("toml"))
}

fn find_board(name: &str, flags: &WiringFlags) -> Result<(Board, Vec<PathBuf>)> {
    if name.eq_ignore_ascii_case(ANY_INKY) {
        let help = "name the board and its --revision; `inkspec boards inky` lists them";
        let record = EepromRecord::read(flags).map_err(|failure| failure.with_help(help))?;
        return Ok((record.board()?, Vec::new()));
    }
    let (board, files) = catalogue::board(name).map_err(|failure| match is_description(name) {
        true => failure,
        false => Failure::Usage(
            "--board takes a HAT, such as waveshare-hat; `inkspec boards raspberry pi` lists them"
                .into(),
        ),
    })?;
    match board.spidev {
        Some(_) => Ok((board, files)),
        None => Err(Failure::Usage(format!(
            "`{id}` does not run Linux, so `show` cannot drive it; `inkspec init {id} FOLDER` starts its firmware",
            id = board.id
        ))),
    }
}

/// The revision that the board's EEPROM names, if it has one.
fn detect<'b>(
    board: &'b Board,
    flags: &WiringFlags,
    has_panel: bool,
) -> Result<Option<&'b Revision>> {
    if board.revisions.iter().all(|revision| revision.eeprom.is_none()) {
        return Ok(None);
    }
    let record = match EepromRecord::read(flags) {
        Ok(record) => record,
        Err(_) if has_panel => return Ok(None),
        Err(failure) => {
            return Err(failure.with_help(format!("or give --revision{}", choices(board))));
        }
    };
    let Some(revision) = board.revision_in_eeprom(&record.0) else {
        return match record.board() {
            Ok(other) => Err(Failure::Input(format!(
                "the EEPROM says that this is the {}, and not the {}: use `--board {}`",
                other.title(),
                board.title(),
                other.id
            ))),
            Err(_) if has_panel => Ok(None),
            Err(failure) => Err(failure),
        };
    };
    console::note(format_args!("the EEPROM says: {}, revision {}", board.title(), revision.id));
    Ok(Some(revision))
}

/// Another panel's voltages can harm the glass.
fn check_fit(panel: &Panel, board: &Board, revision: Option<&Revision>, is_asked: bool) -> Result {
    let id = &panel.id;
    match Agreement::of(board, revision, panel) {
        Agreement::Fits => {}
        Agreement::HasOther(fitted) if !is_asked => {
            return Err(Failure::Input(format!(
                "this board has the panel `{}`, and not `{id}`: leave the panel's name out",
                fitted.id
            )));
        }
        Agreement::HasOther(_) | Agreement::Unattested => {
            console::note(format_args!("warning: no source says that `{}` has `{id}`", board.id));
        }
    }
    Ok(())
}

fn no_panel(board: &Board, reason: NoPanel) -> Failure {
    let id = &board.id;
    match reason {
        NoPanel::TakesAny => Failure::Usage(format!(
            "`{id}` takes any panel, so name yours; `inkspec list` finds it"
        )),
        NoPanel::SeveralRevisions => Failure::Usage(format!(
            "`{id}` has had several panels, so give --revision{}",
            choices(board)
        )),
        NoPanel::Undescribed(revision) => Failure::Input(format!(
            "no source names the panel of `{id}`, revision {}: give a panel or your own description \
             before the images",
            revision.id
        )),
    }
}

/// A line for each revision.
fn choices(board: &Board) -> String {
    board.revisions.iter().map(|it| format!("\n  {}: {}", it.id, it.doc)).collect()
}

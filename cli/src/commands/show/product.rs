//! Which board and which panel are meant, from the arguments and from an Inky's EEPROM.

use std::path::{Path, PathBuf};

use inkspec_codegen::model::{Board, Mounting, Panel, Revision};

use super::flags::{ANY_INKY, Flags};
use super::inky::Record;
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
    pub fn find(panel_name: Option<&str>, flags: &Flags) -> Result<Self> {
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
        let panel = match (named, revision) {
            (Some(panel), _) => {
                // An own description may be an experiment on the fitted panel.
                if !is_own_file {
                    check_fit(&panel, &board, revision, flags.revision.is_some())?;
                }
                panel
            }
            (None, Some(revision)) => panel_of(&board, revision)?,
            (None, None) => match &board.revisions[..] {
                [only] => panel_of(&board, only)?,
                _ => return Err(needs_a_choice(&board)),
            },
        };
        let revision = revision.or_else(|| board.revisions.iter().find(|it| has_panel(it, &panel)));
        let mounting = revision.and_then(|it| it.mounting).or(board.mounting).unwrap_or_default();
        let files = [board_files, panel_files.unwrap_or_default()].concat();
        Ok(Self { board: Some(board), panel, mounting, files })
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

fn find_board(name: &str, flags: &Flags) -> Result<(Board, Vec<PathBuf>)> {
    if name.eq_ignore_ascii_case(ANY_INKY) {
        let record = Record::read(flags).map_err(|failure| {
            with_help(
                failure,
                "name the board and its --revision; `inkspec boards inky` lists them",
            )
        })?;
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
fn detect<'b>(board: &'b Board, flags: &Flags, has_panel: bool) -> Result<Option<&'b Revision>> {
    if board.revisions.iter().all(|revision| revision.eeprom.is_none()) {
        return Ok(None);
    }
    let record = match Record::read(flags) {
        Ok(record) => record,
        Err(_) if has_panel => return Ok(None),
        Err(failure) => {
            return Err(with_help(failure, &format!("or give --revision{}", choices(board))));
        }
    };
    let Some(revision) = record.revision_of(board) else {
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

fn has_panel(revision: &Revision, panel: &Panel) -> bool {
    revision.panel().is_some_and(|fitted| fitted.id == panel.id)
}

/// Another panel's voltages can harm the glass.
fn check_fit(panel: &Panel, board: &Board, revision: Option<&Revision>, is_asked: bool) -> Result {
    match revision.and_then(Revision::panel) {
        Some(fitted) if fitted.id != panel.id && !is_asked => Err(Failure::Input(format!(
            "this board has the panel `{}`, and not `{}`: leave the panel's name out",
            fitted.id, panel.id
        ))),
        _ => {
            let mut revisions =
                board.revisions.iter().filter(|it| revision.is_none_or(|own| own.id == it.id));
            if !board.revisions.is_empty() && !revisions.any(|it| has_panel(it, panel)) {
                let (board, panel) = (&board.id, &panel.id);
                console::note(format_args!("warning: no source says that `{board}` has `{panel}`"));
            }
            Ok(())
        }
    }
}

fn panel_of(board: &Board, revision: &Revision) -> Result<Panel> {
    revision.panel().cloned().ok_or_else(|| {
        Failure::Input(format!(
            "no source names the panel of `{}`, revision {}: give a panel or your own description \
             before the images",
            board.id, revision.id
        ))
    })
}

fn needs_a_choice(board: &Board) -> Failure {
    Failure::Usage(match board.revisions.is_empty() {
        true => format!("`{}` takes any panel, so name yours; `inkspec list` finds it", board.id),
        false => {
            format!("`{}` has had several panels, so give --revision{}", board.id, choices(board))
        }
    })
}

/// A line for each revision.
fn choices(board: &Board) -> String {
    board.revisions.iter().map(|it| format!("\n  {}: {}", it.id, it.doc)).collect()
}

fn with_help(failure: Failure, help: &str) -> Failure {
    match failure {
        Failure::Input(message) => Failure::Input(format!("{message}\nhelp: {help}")),
        other => other,
    }
}

//! Which panel a crate or a driver is for. A wrong one can ruin the glass, so nothing is guessed.

use std::path::PathBuf;

use inkspec_codegen::model::{Board, Mounting, Panel, Revision};

use crate::failure::{Failure, Result};
use crate::{board_text, catalogue};

pub struct Choice {
    pub panel: Panel,
    pub mounting: Option<Mounting>,
    /// The panel's own file, unless it is built in.
    pub file: Option<PathBuf>,
    /// Every file that `--panel` was read from.
    pub files: Vec<PathBuf>,
}

impl Choice {
    pub fn new(board: &Board, revision: Option<&str>, panel: Option<&str>) -> Result<Self> {
        let listing = || board_text::revisions(board).trim_end().to_owned();
        let (title, mut revisions) = (board.title(), board.revisions.iter());
        let revision = match revision {
            Some(id) => Some(board.revision(id).ok_or_else(|| {
                Failure::Usage(format!("the {title} has no revision `{id}`\n{}", listing()))
            })?),
            None => revisions.next().filter(|_| revisions.len() == 0),
        };
        if let Some(name) = panel {
            let (panel, files) = catalogue::panel(name)?;
            if panel.has_two_selects && board.wires.cs2.is_none() {
                let message = format!("`{}` has two chip selects, and the {title} one", panel.id);
                return Err(Failure::Input(message));
            }
            let mounting = revision.map_or(board.mounting, |revision| revision.mounting);
            return Ok(Self { panel, mounting, file: files.first().cloned(), files });
        }
        let problem = match revision {
            Some(revision) => match Self::of(revision) {
                Some(choice) => return Ok(choice),
                None => format!(
                    "the panel of the {title}, revision {}, has {}\nhelp: --panel \
                     takes a description of your own, or one that you choose to risk",
                    revision.id,
                    board_text::panel(revision)
                ),
            },
            None if board.revisions.is_empty() => format!(
                "the {title} takes many panels: name yours with --panel\nhelp: `inkspec list` \
                 finds it by its size or by the marking on its cable"
            ),
            None => format!(
                "the {title} has shipped with several panels: name yours with --revision\n{}",
                listing()
            ),
        };
        Err(Failure::Usage(problem))
    }

    /// Each revision that has a panel, with the words that complete a heading for it.
    pub fn of_each_revision(board: &Board) -> Vec<(String, Self)> {
        let heading =
            |revision: &Revision| format!(" of revision {}. {}", revision.id, revision.doc);
        board.revisions.iter().filter_map(|it| Some((heading(it), Self::of(it)?))).collect()
    }

    fn of(revision: &Revision) -> Option<Self> {
        let (panel, file) = (revision.panel()?.clone(), revision.fitted.as_ref()?.file.clone());
        Some(Self { panel, mounting: revision.mounting, file, files: Vec::new() })
    }
}

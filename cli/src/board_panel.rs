//! The panel of a board, as `init` and `generate` ask for it.

use std::path::PathBuf;

use inkspec_codegen::choice::{NoPanel, NoSecondSelect, PanelChoice};
use inkspec_codegen::model::Board;

use crate::failure::{Failure, Result};
use crate::{board_text, catalogue};

/// Also gives the files that a named panel was read from. `panel_argument` is what a message calls
/// the command's way to name a panel.
pub fn choose(
    board: &Board,
    revision: Option<&str>,
    panel: Option<&str>,
    panel_argument: &str,
) -> Result<(PanelChoice, Vec<PathBuf>)> {
    let title = board.title();
    let listing = || board_text::revisions(board).trim_end().to_owned();
    let unknown = |id| Failure::Usage(format!("the {title} has no revision `{id}`\n{}", listing()));
    let revision = revision.map(|id| board.revision(id).ok_or_else(|| unknown(id))).transpose()?;

    if let Some(name) = panel {
        let (panel, files) = catalogue::panel(name)?;
        let id = panel.id.clone();
        return match PanelChoice::named(board, revision, panel, files.first().cloned()) {
            Ok(choice) => Ok((choice, files)),
            Err(NoSecondSelect) => {
                Err(Failure::Input(format!("`{id}` has two chip selects, and the {title} one")))
            }
        };
    }
    Err(Failure::Usage(match PanelChoice::fitted(board, revision) {
        Ok(choice) => return Ok((choice, Vec::new())),
        Err(NoPanel::TakesAny) => format!(
            "the {title} takes many panels: name yours with {panel_argument}\nhelp: `inkspec list` \
             finds it by its size or by the marking on its cable"
        ),
        Err(NoPanel::SeveralRevisions) => format!(
            "the {title} has shipped with several panels: name yours with --revision\n{}",
            listing()
        ),
        Err(NoPanel::Undescribed(revision)) => format!(
            "the panel of the {title}, revision {}, has {}\nhelp: {panel_argument} takes a \
             description of your own, or one that you choose to risk",
            revision.id,
            board_text::panel(revision)
        ),
    }))
}

//! Which panel a board has. A wrong one can ruin the glass, so nothing is guessed.
//!
//! `revision` is the one that the user or the board's EEPROM names, if either does.

use std::path::PathBuf;

use crate::model::{Board, Mounting, Panel, Revision};

/// The panel to drive, and how it sits on the board.
pub struct PanelChoice {
    pub panel: Panel,
    /// `None` when no source says.
    pub mounting: Option<Mounting>,
    /// The panel's own file, unless it is built in.
    pub file: Option<PathBuf>,
}

/// Why a board does not tell its panel.
#[derive(Debug)]
pub enum NoPanel<'b> {
    TakesAny,
    SeveralRevisions,
    /// The catalogue has no panel for this revision, or only a similar one.
    Undescribed(&'b Revision),
}

/// The panel has two chip selects, and the board one.
#[derive(Debug)]
pub struct NoSecondSelect;

impl PanelChoice {
    /// The panel that the board is built with.
    pub fn fitted<'b>(
        board: &'b Board,
        revision: Option<&'b Revision>,
    ) -> Result<Self, NoPanel<'b>> {
        let revision = match revision.or(board.only_revision()) {
            Some(revision) => revision,
            None if board.revisions.is_empty() => return Err(NoPanel::TakesAny),
            None => return Err(NoPanel::SeveralRevisions),
        };
        let panel = revision.panel().ok_or(NoPanel::Undescribed(revision))?.clone();
        let file = revision.fitted.as_ref().and_then(|fitted| fitted.file.clone());
        Ok(Self { panel, mounting: revision.mounting, file })
    }

    /// A panel that the user names, on the board's own wires.
    pub fn named(
        board: &Board,
        revision: Option<&Revision>,
        panel: Panel,
        file: Option<PathBuf>,
    ) -> Result<Self, NoSecondSelect> {
        if panel.has_two_selects && board.wires.cs2.is_none() {
            return Err(NoSecondSelect);
        }
        Ok(Self { panel, mounting: board.mounting_of(revision.or(board.only_revision())), file })
    }
}

/// What a board's file says of a panel that the user names.
pub enum Agreement<'b> {
    /// The board has shipped with it, or takes any panel.
    Fits,
    /// No source says that the board has it.
    Unattested,
    /// The revision has this other panel.
    HasOther(&'b Panel),
}

impl<'b> Agreement<'b> {
    pub fn of(board: &Board, revision: Option<&'b Revision>, panel: &Panel) -> Self {
        match revision.map(Revision::panel) {
            Some(Some(fitted)) if fitted.id == panel.id => Self::Fits,
            Some(Some(other)) => Self::HasOther(other),
            None if board.revisions.is_empty() || board.revision_with(panel).is_some() => {
                Self::Fits
            }
            _ => Self::Unattested,
        }
    }
}

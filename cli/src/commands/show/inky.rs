//! Telling an Inky from its EEPROM.

use std::path::Path;

use inkspec_codegen::model::{Board, Revision};

use super::flags::{ANY_INKY, Flags};
use super::system::read_inky_eeprom;
use crate::catalogue;
use crate::failure::{Failure, Result};

/// What an Inky's EEPROM holds, as `eeprom.py` in Pimoroni's inky library lays it out.
pub struct Record(Vec<u8>);

impl Record {
    const INK: usize = 4;
    const VARIANT: usize = 6;

    pub fn read(flags: &Flags) -> Result<Self> {
        read_inky_eeprom(flags.i2c.as_deref().unwrap_or(Path::new("/dev/i2c-1"))).map(Self)
    }

    pub fn revision_of<'b>(&self, board: &'b Board) -> Option<&'b Revision> {
        let (variant, ink) = (*self.0.get(Self::VARIANT)?, *self.0.get(Self::INK)?);
        let matches =
            |it: &&Revision| it.eeprom.as_ref().is_some_and(|it| it.matches(variant, ink));
        board.revisions.iter().find(matches)
    }

    /// The catalogue's board that it names.
    pub fn board(&self) -> Result<Board> {
        let mut loader = catalogue::loader()?;
        let ids = loader.board_ids().into_iter().filter(|id| id.contains(ANY_INKY));
        let mut boards = ids.filter_map(|id| loader.board(&id, catalogue::here()).value);
        boards.find(|board| self.revision_of(board).is_some()).ok_or_else(|| {
            let bytes = self.0.iter().take(Self::VARIANT + 1).map(|byte| format!(" {byte:02X}"));
            Failure::Input(format!(
                "the EEPROM begins{}, which is no Inky that this release knows\nhelp: name the board \
                 and its --revision, or its panel; `inkspec boards inky` lists them",
                bytes.collect::<String>()
            ))
        })
    }
}

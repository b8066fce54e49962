//! Telling an Inky from its EEPROM.

use std::path::Path;

use inkspec_codegen::model::{Board, InkyEeprom};

use super::flags::{ANY_INKY, WiringFlags};
use super::system::read_inky_eeprom;
use crate::catalogue;
use crate::failure::{Failure, Result};

/// What an Inky's EEPROM holds.
pub struct EepromRecord(pub Vec<u8>);

impl EepromRecord {
    pub fn read(flags: &WiringFlags) -> Result<Self> {
        read_inky_eeprom(flags.i2c.as_deref().unwrap_or(Path::new("/dev/i2c-1"))).map(Self)
    }

    /// The catalogue's board that it names.
    pub fn board(&self) -> Result<Board> {
        let mut loader = catalogue::loader()?;
        let ids = loader.board_ids().into_iter().filter(|id| id.contains(ANY_INKY));
        let mut boards = ids.filter_map(|id| loader.board(&id, catalogue::here()).value);
        boards.find(|board| board.revision_in_eeprom(&self.0).is_some()).ok_or_else(|| {
            let bytes = self.0.iter().take(InkyEeprom::TELLING_BYTES).map(|byte| format!(" {byte:02X}"));
            Failure::Input(format!(
                "the EEPROM begins{}, which is no Inky that this release knows\nhelp: name the board \
                 and its --revision, or its panel; `inkspec boards inky` lists them",
                bytes.collect::<String>()
            ))
        })
    }
}

//! The roles that follow from a name. No released file declares one for a field or a LUT's row.

use crate::model::{FieldRole, Keyword, Role, RowRole};

/// The usual names of the commands that hold one row of a LUT.
const USUAL_ROWS: [(&str, RowRole); 9] = [
    ("lut_vcom", RowRole::Vcom),
    ("lut_vcom2", RowRole::ColourVcom),
    ("lut_ww", RowRole::WhiteToWhite),
    ("lut_bw", RowRole::BlackToWhite),
    ("lut_wb", RowRole::WhiteToBlack),
    ("lut_bb", RowRole::BlackToBlack),
    ("lut_white", RowRole::White),
    ("lut_black", RowRole::Black),
    ("lut_red0", RowRole::Colour),
];

/// The names that give a role to the fields of a command with this role.
pub fn of_fields<'a>(command: Option<Role>) -> impl Iterator<Item = (&'a str, FieldRole)> {
    let roles = FieldRole::ALL.iter().filter(move |role| role.suits(command));
    roles.map(|role| (role.usual_name(), *role))
}

/// The row of a LUT that a command of this name holds.
pub fn of_row(command: &str) -> Option<RowRole> {
    USUAL_ROWS.iter().find(|(name, _)| *name == command).map(|(_, row)| *row)
}

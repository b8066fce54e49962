//! The roles that follow from a name. No released file declares any but a command's.

use crate::model::{FieldRole, Keyword, Purpose, Role, RowRole};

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

/// What a command of this name and role is for.
pub fn purpose_of(command: &str, role: Option<Role>) -> Option<Purpose> {
    let sets_supplies =
        ["booster", "voltage", "power_setting"].iter().any(|it| command.contains(it));
    match role {
        _ if command.starts_with("vendor_") => Some(Purpose::Unknown),
        Some(_) => None,
        None if command == "resolution" => Some(Purpose::Resolution),
        None => sets_supplies.then_some(Purpose::Supplies),
    }
}

/// The row of a LUT that a command of this name holds.
pub fn of_row(command: &str) -> Option<RowRole> {
    USUAL_ROWS.iter().find(|(name, _)| *name == command).map(|(_, row)| *row)
}

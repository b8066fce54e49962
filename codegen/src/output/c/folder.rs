//! The files of a driver in plain C.

use super::name::Name;
use super::tables;
use super::text::{Files, copied};
use crate::model::Panel;

const RUNTIME: [(&str, &str); 9] = copied!("runtime":
    "inkspec.h",
    "inkspec_private.h",
    "inkspec_display.c",
    "inkspec_draw.c",
    "inkspec_extended.c",
    "inkspec_frame.c",
    "inkspec_modes.c",
    "inkspec_state.c",
    "inkspec_status.c"
);

/// `NAME.h`, `NAME.c` and the runtime.
pub fn files(panel: &Panel, name: &Name) -> Files {
    let runtime = RUNTIME.map(|(path, text)| (path.into(), text.into()));
    tables::files(panel, name).into_iter().chain(runtime).collect()
}

//! The hand-written C and C++ of inkspec, as text for its generator to copy.
#![no_std]

macro_rules! files {
    ($folder:literal: $($name:literal),*) => {
        &[$(($name, include_str!(concat!("../", $folder, "/", $name)))),*]
    };
}

/// The name and the text of each file of the C runtime.
#[doc(hidden)]
pub static RUNTIME: &[(&str, &str)] = files!("runtime":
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

/// The same for the Arduino classes.
#[doc(hidden)]
pub static ARDUINO: &[(&str, &str)] = files!("arduino": "InkspecDisplay.h", "InkspecGfx.h");

/// The example sketch, with a `@MARK@` for each part that depends on the panel or the board.
#[doc(hidden)]
pub static TEST_CARD: &str = include_str!("../arduino/TestCard.ino.in");

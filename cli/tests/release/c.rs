//! The files and the names that programs in C and Arduino's sketches use.

use std::collections::BTreeSet;

use inkspec_codegen::load::Loader;
use inkspec_codegen::output::c::{self, Files, Name};

use crate::c_header::declarations;
use crate::panels;
use crate::record::Offer;

/// The name under which each panel is generated, so that panels share their lines of the record.
fn name() -> Name {
    "panel".parse().unwrap()
}

/// Each file, and what the headers for programs declare.
fn interface(files: &[(String, String)]) -> BTreeSet<String> {
    let is_for_programs = |path: &str| path.ends_with(".h") && !path.ends_with("_private.h");
    let headers = files.iter().filter(|(path, _)| is_for_programs(path));
    let declared = headers.flat_map(|(_, text)| declarations(text));
    files.iter().map(|(path, _)| format!("file {path}")).chain(declared).collect()
}

/// The panel's own files, and those that are the same for every panel.
fn own_and_shared(files: Files) -> (Files, Files) {
    files.into_iter().partition(|(path, _)| path.contains("panel."))
}

fn offer_of_runtime(plain: &Files, arduino: &Files) -> Offer {
    let mut offer = Offer::default();
    interface(&own_and_shared(plain.clone()).1).into_iter().for_each(|line| offer.add("c", line));
    let (own, shared) = own_and_shared(arduino.clone());
    interface(&shared).into_iter().for_each(|line| offer.add("arduino", line));
    own.iter().for_each(|(path, _)| offer.add("arduino", format!("file {path}")));
    offer
}

fn runtime_files() -> (Files, Files) {
    let panel = Loader::for_listing().panel("gdew0213c38", "".as_ref()).value.unwrap();
    (c::files(&panel, &name()), c::library(&panel, &name(), None))
}

#[test]
fn the_runtime_and_the_classes_keep_their_released_interface() {
    let (plain, arduino) = runtime_files();
    offer_of_runtime(&plain, &arduino).assert_keeps("c-runtime");
}

#[test]
fn each_panel_keeps_its_released_names() {
    let mut offer = Offer::default();
    for panel in panels(&mut Loader::for_listing()) {
        let (own, _) = own_and_shared(c::files(&panel, &name()));
        interface(&own).into_iter().for_each(|line| offer.add(&panel.id, line));
        offer.add(&panel.id, format!("is called {}", Name::of(&panel.id)));
    }
    offer.assert_keeps("c-panels");
}

#[test]
fn a_removal_or_a_change_is_noticed_and_an_addition_is_not() {
    let (plain, arduino) = runtime_files();
    let lost_with = |old: &str, new: &str| {
        let edit =
            |(path, text): &(String, String)| (path.replace(old, new), text.replace(old, new));
        let edited: Files = arduino.iter().map(edit).collect();
        assert_ne!(edited, arduino, "nothing has `{old}`");
        offer_of_runtime(&plain, &edited).lost_since("c-runtime").join("\n")
    };
    for (old, new, lost) in [
        ("inkspec_draw.c", "inkspec_paint.c", "file src/inkspec_draw.c"),
        ("int32_t inkspec_width(", "int inkspec_width(", "inkspec_width"),
        ("typedef int inkspec_ink;", "typedef char inkspec_ink;", "typedef int inkspec_ink"),
        ("INKSPEC_ERROR_BUS = 5", "INKSPEC_ERROR_BUS = 15", "INKSPEC_ERROR_BUS = 5"),
        ("INKSPEC_DARK,", "INKSPEC_PINK, INKSPEC_DARK,", "INKSPEC_LIGHT = 8"),
        ("uint16_t stride;", "bool is_upright; uint16_t stride;", "uint16_t stride"),
        ("uint16_t partials_between_full;", "", "partials_between_full"),
        ("#define inkspec_frame_init(", "#define other(", "#define inkspec_frame_init"),
        ("void useBusyPullUp()", "private: void useBusyPullUp()", "useBusyPullUp"),
        ("spiHz = 4000000", "spiHz", "begin"),
    ] {
        assert!(lost_with(old, new).contains(lost), "{new}");
    }
    for (old, new) in [
        ("int32_t inkspec_width(", "int inkspec_new(void);\nint32_t\ninkspec_width ("),
        ("READING = 9", "READING = 9, INKSPEC_ERROR_NEW"),
        ("uint32_t reset_low_us;", "uint32_t reset_low_us; bool is_new;"),
        ("uint8_t quarter_turns;", "int turns;"),
        ("void useBusyPullUp()", "void useMore() {} void useBusyPullUp()"),
        ("hasPullUp_", "isPulledUp_"),
    ] {
        assert_eq!(lost_with(old, new), "", "{new}");
    }
}

//! Windows that two chips share, and windows that come with the pixels.

use std::path::Path;

use inkspec_codegen::load::Loader;

const CARRIED: &str = include_str!("../../../tests/driver/panels/carried.toml");
const CASCADE: &str = include_str!("../../../tests/driver/panels/cascade.toml");

#[track_caller]
fn assert_slip(text: &str, right: &str, wrong: &str, words: &str) {
    assert!(text.contains(right), "{right}");
    let mut loader = Loader::new();
    let loaded = loader.panel_from_text("slip.toml", &text.replace(right, wrong), Path::new(""));
    let said = loader.render(&loaded.diagnostics);
    assert!(loaded.value.is_none() && said.contains(words), "{wrong}\n{said}");
}

#[test]
fn columns_are_whole_bytes_of_a_row() {
    let step = "run = \"window\", columns = [0, 31]";
    for columns in ["[0, 30]", "[4, 31]", "[0, 63]", "[32, 31]", "[0]"] {
        let wrong = format!("run = \"window\", columns = {columns}");
        assert_slip(CASCADE, step, &wrong, "go in steps of 8 pixels, within the 56 of a row");
    }
}

#[test]
fn a_slip_in_either_chips_part_is_a_wrong_picture() {
    for (right, wrong) in [
        ("run = \"window\", columns = [0, 31]", "run = \"window\", columns = [0, 23]"),
        ("run = \"window\", columns = [0, 31]", "run = \"window\", columns = [8, 31]"),
        ("address = \"(55 - x_start) / 8\"", "address = 3"),
        ("end = \"(55 - x_end) / 8\"", "end = 0"),
    ] {
        assert_slip(CASCADE, right, wrong, "error[w");
    }
}

#[test]
fn a_plane_with_a_window_of_its_own_is_proved_too() {
    let plane = "planes.new.command = \"partial_ram2\"";
    assert_slip(CARRIED, plane, "planes.new.command = \"partial_ram1\"", "error[wrong-picture]");
    assert_slip(CARRIED, "x = \"x_start\"", "x = 0", "error[wrong-picture]");
    assert_slip(CARRIED, plane, "", "never tell the chip the window");
    let columns = format!("{plane}\nplanes.new.columns = [0, 7]");
    assert_slip(CARRIED, plane, &columns, "takes all the columns of its window");
}

#[test]
fn a_refresh_that_leaves_the_panel_is_a_warning() {
    let text = CARRIED.replace("\"window_height\"", "\"window_height + 1\"");
    let mut loader = Loader::new();
    let loaded = loader.panel_from_text("slip.toml", &text, Path::new(""));
    let said = loader.render(&loaded.diagnostics);
    assert!(loaded.value.is_some(), "{said}");
    assert!(said.contains("warning[window]: `partial_refresh` spans 56 x 17 pixels"), "{said}");
}

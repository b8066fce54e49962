//! How an imported description is laid out and spelt.

use crate::import::{import, size};
use crate::import_kinds::{assert_notes, import_as_is};
use crate::support::{UC_SLEEP, UC_WAKE};

#[test]
fn any_name_of_a_trace_becomes_a_string_on_one_line() {
    let trace = format!("{UC_WAKE}cmd 00 1F\ncmd 10 FF*64\ncmd 13 F0*64\ncmd 12\nwait\n{UC_SLEEP}");
    let mut request = size(32, 16, "uc8151c");
    request.trace_name = "logs\\2.9\"\nred".into();
    let (imported, panel) = import(&trace, &request);
    assert!(imported.text.ends_with("title = \"logs\\\\2.9\\\" red\"\n"), "{}", imported.text);
    assert_eq!(panel.sources[0].title, "logs\\2.9\" red");
}

#[test]
fn a_tail_follows_the_row_of_its_command() {
    let row = "00 0A 00 00 00 01 00*36";
    let trace = format!(
        "{UC_WAKE}cmd 00 3F\ncmd 20 {row} 01 02\ncmd 21 {row}\ncmd 22 {row}\ncmd 23 {row}\ncmd 24 {row}\n\
         cmd 10 FF*64\ncmd 13 F0*64\ncmd 12\nwait\n{UC_SLEEP}"
    );
    let text = import(&trace, &size(32, 16, "uc8151c")).0.text;
    let expected = "rows.vcom = [\n  { frames = [10] },\n]\n\
        tail.gates_on = \"01\"\ntail.vcom_high = \"02\"\nrows.white_to_white = [\n";
    assert!(text.contains(expected), "{text}");
}

#[test]
fn a_command_that_an_inferred_controller_gets_wrong_is_taken_from_its_family() {
    // The UC8253's file has three bytes of resolution, and seven of window.
    let trace = format!(
        "{UC_WAKE}cmd 00 1F\ncmd 61 01 00 00 10\ncmd 10 FF*512\ncmd 13 0F*512\ncmd 12\nwait\n\
         cmd 91\ncmd 90 00 08 00 0F 00 02 00 03 01\ncmd 13 00 00\ncmd 12\nwait\ncmd 92\n{UC_SLEEP}"
    );
    let imported = import_as_is(&trace, &size(256, 16, "uc8253")).unwrap();
    assert_notes(&imported, "does not fit this trace in `resolution`, `partial_window`");
    let tables = ["[panel]", "[commands.resolution]", "[commands.partial_window]", "[sequences]"];
    let places = tables.map(|table| imported.text.find(&format!("\n\n{table}\n")));
    assert!(places[0].is_some() && places.is_sorted(), "{}", imported.text);
    assert!(
        imported.text.contains("partial_window = { x_start = \"x_start\""),
        "{}",
        imported.text
    );
}

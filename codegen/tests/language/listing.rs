//! The listing of a generated driver's sequences.

use std::path::Path;

use inkspec_codegen::load::Loader;
use inkspec_codegen::lower::{self, Detail};
use inkspec_codegen::model::Panel;
use inkspec_codegen::output::rust;

fn extending(id: &str, rest: &str) -> Panel {
    let text = format!("format = 1\nextends = \"{id}\"\n[panel]\nid = \"case\"\n{rest}");
    Loader::new().panel_from_text("case.toml", &text, Path::new(".")).value.unwrap()
}

/// The bytes that a compiler would read in these lines.
fn compiled(lines: &[String]) -> Vec<u8> {
    let code = lines.iter().flat_map(|line| line.split("//").next().unwrap().split_whitespace());
    code.map(|byte| u8::from_str_radix(&byte[2..4], 16).unwrap()).collect()
}

#[test]
fn a_listing_holds_the_bytes_that_the_macro_gets() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/driver/panels");
    for name in ["waa0213a2aaa6nxxx000", "gdew0213c38", "branching.toml", "wide.toml"] {
        let panel = Loader::new().panel(name, &folder).value.unwrap();
        let (bare, listed) = (lower::driver(&panel), lower::driver_with(&panel, Detail::Listing));
        assert!(bare.programs().iter().all(|program| program.steps().count() == 0));
        let codes: Vec<_> = bare.programs().iter().map(|program| program.code.clone()).collect();
        let read: Vec<_> = listed.programs().iter().map(|one| compiled(&one.listing())).collect();
        assert_eq!(read, codes, "{name}");
    }
}

#[test]
fn a_sequence_is_named_and_its_steps_give_commands_and_volts() {
    let vcom = "[modes.full]\nafter_load = [{ raw = \"2C 50\" }]";
    let source = rust::source(&extending("waa0213a2aaa6nxxx000", vcom));
    for name in ["FULL", "FULL_NO_BUSY", "PARTIAL_NO_RESET", "FULL_SHUTDOWN", "WAKE"] {
        assert!(source.contains(&format!("pub const {name}: &[u8]")), "{name}");
    }
    // -2 V, by the SSD1680's datasheet.
    let line = source.lines().find(|line| line.contains("0x00, 0x2C, 0x01, 0x50,")).unwrap();
    assert!(line.ends_with("// 0x2C vcom: level = -2 V"), "{line}");
}

#[test]
fn a_note_stays_a_comment() {
    let step = r#"{ delay = "1 ms", note = "one\n0x12, \u202E two ???// \\" }"#;
    let init = format!("[sequences]\ninit = [{{ run = \"super\" }}, {step}]");
    let driver = lower::driver_with(&extending("waa0213a2aaa6nxxx000", &init), Detail::Listing);
    let lines = driver.wake[0].listing();
    assert_eq!(compiled(&lines), driver.wake[0].code);
    let note = lines.iter().find(|line| line.starts_with("// Note: one 0x12, two")).unwrap();
    assert!(!note.contains(['\\', '\n', '\u{202E}']) && !note.contains("??/"), "{note}");
}

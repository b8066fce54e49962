//! A board's rule for telling its revisions apart.

use std::fs;

use inkspec_codegen::load::Loader;

const BOARD: &str = r#"format = 2
[board]
id = "mine"
pins = { clock = 1, data = 2, cs = 3, dc = 4, reset = 5 }
revisions = [
  { id = "old", panel = "thinkink-290-grayscale4-t5", basis = "named" },
  { id = "new", panel = "waa0213a2aaa6nxxx000", basis = "named" },
]
[board.probe]
reset = { low = "1 ms", settle = "10 ms" }
reads = [{ opcode = 0x2E, length = 2, answers = { FF = "old", "44 ??" = "new" } }]
"#;

/// What is said of the board once some of its text is replaced.
fn findings(from: &str, to: &str) -> String {
    assert!(BOARD.contains(from), "{from}");
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("mine.toml"), BOARD.replace(from, to)).unwrap();
    let mut loader = Loader::new();
    let loaded = loader.board("mine.toml", folder.path());
    assert_eq!(loaded.value.is_some(), loaded.diagnostics.is_empty());
    loader.render(&loaded.diagnostics)
}

#[test]
fn a_probe_that_could_mislead_or_do_harm_is_refused() {
    assert_eq!(findings("\"old\", \"44", "\"OLD\", \"44"), "");
    for (from, to, said) in [
        ("0x2E", "0x04", "0x04 is `power_on` on the UC8151C, which is no read"),
        ("0x2E", "0x30", "on the SSD1680, which is no read"),
        ("FF = \"old\"", "FF = \"olde\"", "`olde`"),
        ("FF =", "\"?? 01\" =", "one reply could fit the answers of two revisions"),
        ("FF =", "\"??\" =", "every reply fits this answer"),
        ("FF =", "\"\" =", "every reply fits this answer"),
        ("FF =", "FFF =", "is not a byte"),
        ("FF =", "\"FF*3\" =", "longer than the `length` of 2"),
        ("length = 2", "length = 17", "this probe reads 17 bytes"),
        ("FF = \"old\", \"44 ??\" = \"new\"", "", "no answers"),
        (", reset = 5", "", "no `reset` pin"),
        ("\"10 ms\"", "\"0 ms\"", "cannot be zero"),
        (", settle = \"10 ms\"", "", "`settle`"),
    ] {
        let found = findings(from, to);
        assert!(found.contains(said), "with {to}:\n{found}");
    }
}

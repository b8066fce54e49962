//! The description language, from text to checked bytes.

mod diagnostics;
mod hostile;
mod listing;
mod probes;
mod spellings;
mod steps;
mod waveforms;
mod words;

use std::path::{Path, PathBuf};

use inkspec_codegen::diagnostic::Rule;
use inkspec_codegen::load::{Loaded, Loader};
use inkspec_codegen::model::{Action, Panel, Step};

fn folder(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/language").join(name)
}

/// A file that extends the test panel of a family, and goes on inside its `[panel]`.
fn text_over(family: &str, rest: &str) -> String {
    format!("format = 1\nextends = \"{family}-panel.toml\"\n[panel]\nid = \"case\"\n{rest}\n")
}

fn load(family: &str, rest: &str) -> Loaded<Panel> {
    Loader::new().panel_from_text("case.toml", &text_over(family, rest), &folder("chips"))
}

/// The panel, which must draw no error and no warning.
fn clean(family: &str, rest: &str) -> Panel {
    let loaded = load(family, rest);
    assert_eq!(loaded.diagnostics, [], "{rest}");
    loaded.value.unwrap()
}

fn broken_rules(family: &str, rest: &str) -> Vec<Rule> {
    load(family, rest).diagnostics.iter().map(|diagnostic| diagnostic.rule).collect()
}

/// Each command that the steps send, with its data, in hex.
fn sent(steps: &[Step]) -> Vec<String> {
    let hex = |step: &Step| match &step.action {
        Action::Send(sent) => {
            Some(inkspec_codegen::literal::hex(&[&[sent.opcode], &sent.data[..]].concat()))
        }
        _ => None,
    };
    steps.iter().filter_map(hex).collect()
}

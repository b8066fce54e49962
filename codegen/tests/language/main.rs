//! The description language, from text to checked bytes.

mod diagnostics;
mod first_release;
mod hostile;
mod listing;
mod pictures;
mod probes;
mod roles;
mod settings;
mod spellings;
mod steps;
mod waveforms;
mod windows;
mod words;

use std::cell::RefCell;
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

/// What the checker says of a file that extends a catalogue panel, and goes on inside its `[panel]`.
fn heir(format: u8, parent: &str, rest: &str) -> (Loaded<Panel>, String) {
    let text = format!("format = {format}\nextends = '{parent}'\n[panel]\nid = 'heir'\n{rest}\n");
    thread_local!(static LOADER: RefCell<Loader> = RefCell::default());
    LOADER.with_borrow_mut(|loader| {
        let loaded = loader.panel_from_text("heir.toml", &text, Path::new(""));
        let rendered = loader.render(&loaded.diagnostics);
        (loaded, rendered)
    })
}

/// Steps after the inherited `init`.
fn after_init(steps: &str) -> String {
    format!("[sequences]\ninit = [{{ run = 'super' }}, {steps}]\n")
}

/// The rule is broken in these words: as a warning in format 1, and as an error in format 2.
#[track_caller]
fn assert_found(parent: &str, rest: &str, rule: Rule, words: &[&str]) {
    for format in [1, 2] {
        let (loaded, text) = heir(format, parent, rest);
        assert!(loaded.diagnostics.iter().any(|found| found.rule == rule), "{rest}\n{text}");
        assert_eq!(loaded.value.is_some(), format == 1, "{rest}\n{text}");
        words.iter().for_each(|words| assert!(text.contains(words), "no {words:?} in\n{text}"));
    }
}

#[track_caller]
fn assert_sound(parent: &str, rest: &str) {
    assert_eq!(heir(2, parent, rest).1, "", "{rest}");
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

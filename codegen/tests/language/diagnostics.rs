//! Each file in `ui/` breaks the rule that it is named for, and its `.stderr` is what the user sees.
//!
//! `INKSPEC_BLESS=1 cargo test` accepts changes.

use std::fs;

use inkspec_codegen::diagnostic::Rule;
use inkspec_codegen::load::Loader;
use inkspec_codegen::model::Keyword;

use crate::folder;

#[test]
fn each_case_breaks_its_rule_and_reads_as_its_snapshot() {
    let mut stale = Vec::new();
    for entry in fs::read_dir(folder("ui")).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_name().unwrap().to_str().unwrap();
        let Some(case) = name.strip_suffix(".toml") else { continue };
        let rule = Rule::from_name(case.split('.').next().unwrap()).unwrap();

        let mut loader = Loader::new();
        let loaded = loader.panel(name, &folder("ui"));
        let text = loader.render(&loaded.diagnostics) + "\n";
        assert!(loaded.diagnostics.iter().any(|found| found.rule == rule), "{name} gave:\n{text}");
        assert_eq!(loaded.value.is_none(), text.contains("error["), "{name}");

        let snapshot = path.with_extension("stderr");
        if std::env::var_os("INKSPEC_BLESS").is_some() {
            fs::write(snapshot, text).unwrap();
        } else if fs::read_to_string(snapshot).ok().as_ref() != Some(&text) {
            stale.push(format!("{name} now gives:\n{text}"));
        }
    }
    assert!(stale.is_empty(), "{}", stale.join("\n"));
}

#[test]
fn every_rule_has_a_snapshot_and_an_entry_in_the_docs() {
    let docs = fs::read_to_string(folder("../../../docs/rules.md")).unwrap();
    let entries: Vec<&str> = docs.lines().filter(|line| line.starts_with("### ")).collect();
    for rule in Rule::ALL {
        assert!(folder("ui").join(format!("{rule}.toml")).exists(), "no case for {rule}");
        assert!(
            entries.iter().any(|entry| entry.contains(&format!("`{rule}`"))),
            "no entry for {rule}"
        );
    }
}

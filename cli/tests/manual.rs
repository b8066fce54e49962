//! Runs the commands and checks the TOML of the README and the manual. `docs/snippets` runs the Rust.
//!
//! | A block marked | Holds |
//! |---|---|
//! | `toml` | A whole description, which passes. With `# NAME.toml` first, it is saved for `console` blocks |
//! | `toml fragment` | A part of one. If it starts with `extends`, it passes once it has a `format` and an `id` |
//! | `diff toml` | Such a part that breaks the rules which its comments name, and the fix |
//! | `console` | Commands, and some of what they print |

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use inkspec_codegen::diagnostic::Rule;
use inkspec_codegen::load::Loader;
use inkspec_codegen::model::{FieldRole, Keyword, Role, RowRole};
use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag};

fn pages() -> Vec<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let files = fs::read_dir(root.join("docs")).unwrap().map(|file| file.unwrap().path());
    files
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .chain([root.join("README.md")])
        .collect()
}

/// The language and the text of each code block.
fn blocks(page: &Path) -> Vec<(String, String)> {
    let (mut blocks, mut is_inside) = (Vec::<(String, String)>::new(), false);
    for event in Parser::new(&fs::read_to_string(page).unwrap()) {
        match event {
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(language))) => {
                is_inside = true;
                blocks.push((language.to_string(), String::new()));
            }
            Event::Text(text) if is_inside => blocks.last_mut().unwrap().1 += &text,
            _ => is_inside = false,
        }
    }
    blocks
}

/// Runs each `$` line. The lines after it must be in what it prints, and say whether it fails.
fn run_session(session: &str, folder: &Path) {
    for entry in format!("\n{session}").split("\n$ ").skip(1) {
        let (line, expected) = entry.split_once('\n').unwrap_or((entry, ""));
        let words: Vec<&str> = line.split_whitespace().take_while(|word| *word != "#").collect();
        assert_eq!(words[0], "inkspec", "only inkspec's own commands go in a `console` block");
        let output = Command::new(env!("CARGO_BIN_EXE_inkspec"))
            .args(&words[1..])
            .current_dir(folder)
            .output()
            .unwrap();
        let printed =
            String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        assert_eq!(output.status.success(), !expected.starts_with("error"), "{line}\n{printed}");
        assert!(
            expected.lines().all(|wanted| printed.contains(wanted.trim())),
            "{line}\n{printed}"
        );
    }
}

#[test]
fn every_command_does_what_its_page_says() {
    for page in pages() {
        let folder = tempfile::tempdir().unwrap();
        for (language, text) in blocks(&page) {
            let file_name = text
                .lines()
                .next()
                .and_then(|line| line.strip_prefix("# "))
                .filter(|name| name.ends_with(".toml"));
            match (language.as_str(), file_name) {
                ("toml", Some(name)) => fs::write(folder.path().join(name), &text).unwrap(),
                ("console", _) => run_session(&text, folder.path()),
                _ => {}
            }
        }
    }
}

/// Adds what a short example leaves out: its `format` and its `id`.
fn completed(example: &str) -> String {
    let has_line = |start: &str| example.lines().any(|line| line.starts_with(start));
    let extends = |id: &String| has_line(&format!("extends = \"{id}\""));
    let is_controller = Loader::new().controller_ids().iter().any(extends);
    let section = if is_controller { "[controller]\n" } else { "[panel]\n" };
    let with_id = format!("{section}id = \"example\"\n");
    let format = if has_line("format = ") { "" } else { "format = 2\n" };
    if example.contains(section) {
        format!("{format}{}", example.replace(section, &with_id))
    } else {
        format!("{format}{example}{with_id}")
    }
}

/// Checks a description as `inkspec check` does. `expected` has entries such as `error[window]`.
fn assert_gives(description: &str, expected: &BTreeSet<String>, page: &Path) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("example.toml"), description).unwrap();
    let mut loader = Loader::new();
    let found = loader.check("example.toml", folder.path()).diagnostics;
    let labels = found.iter().map(|one| format!("{}[{}]", one.severity, one.rule)).collect();
    assert_eq!(*expected, labels, "{}\n{description}\n{}", page.display(), loader.render(&found));
}

/// The messages that an example's comments announce, such as `error[window]`.
fn announced(example: &str) -> BTreeSet<String> {
    let is_label = |word: &&str| word.starts_with("error[") || word.starts_with("warning[");
    example.split_whitespace().filter(is_label).map(String::from).collect()
}

/// One side of a diff: the lines that are marked with `sign`, and those that both sides share.
fn side(diff: &str, sign: char) -> String {
    diff.split_inclusive('\n').filter_map(|line| line.strip_prefix([sign, ' '])).collect()
}

/// A fragment that names no parent cannot be resolved, so only its keys and their types are checked.
fn assert_has_the_right_shape(fragment: &str, page: &Path) {
    let mut loader = Loader::new();
    let text = format!("format = 2\n{fragment}");
    let mut found = loader.panel_from_text("block.toml", &text, Path::new("")).diagnostics;
    found.retain(|one| one.rule != Rule::MissingKey || !one.message().contains("[panel]"));
    assert!(found.is_empty(), "{}\n{}", page.display(), loader.render(&found));
}

#[test]
fn every_description_passes_or_breaks_just_the_rules_that_it_names() {
    let nothing = BTreeSet::new();
    for page in pages() {
        for (language, text) in blocks(&page) {
            match language.as_str() {
                // A named file is there for the commands after it, which may show it failing.
                "toml" if !text.starts_with("# ") => assert_gives(&text, &nothing, &page),
                "toml fragment" if text.starts_with("extends = ") => {
                    assert_gives(&completed(&text), &nothing, &page)
                }
                "toml fragment" => assert_has_the_right_shape(&text, &page),
                "diff toml" => {
                    assert_gives(&completed(&side(&text, '-')), &announced(&text), &page);
                    assert_gives(&completed(&side(&text, '+')), &nothing, &page);
                }
                _ => {}
            }
        }
    }
}

#[test]
fn every_rule_has_an_example_with_its_fix() {
    let page = pages().into_iter().find(|page| page.ends_with("rules.md")).unwrap();
    let diffs = blocks(&page).into_iter().filter(|(language, _)| language == "diff toml");
    let labels: Vec<String> = diffs.flat_map(|(_, text)| announced(&text)).collect();
    for rule in Rule::ALL {
        let ending = format!("[{rule}]");
        assert!(labels.iter().any(|label| label.ends_with(&ending)), "no example for {rule}");
    }
}

#[test]
fn every_role_is_in_a_table() {
    let page = pages().into_iter().find(|page| page.ends_with("controllers.md")).unwrap();
    let text = fs::read_to_string(page).unwrap();
    let has_row_with = |names: &[&str]| {
        let mut rows = text.lines().filter(|line| line.starts_with('|'));
        rows.any(|row| names.iter().all(|name| row.contains(&format!("`{name}`"))))
    };
    for name in Role::NAMES.iter().chain(RowRole::NAMES) {
        assert!(has_row_with(&[name]), "no row for {name}");
    }
    for role in FieldRole::ALL {
        assert!(has_row_with(&[role.name(), role.usual_name()]), "no row for {role}");
    }
}

#[test]
fn every_link_between_pages_leads_somewhere() {
    let anchor = |heading: &str| {
        heading
            .trim_start_matches('#')
            .trim()
            .to_lowercase()
            .replace(' ', "-")
            .replace(|c: char| !c.is_alphanumeric() && !"-_".contains(c), "")
    };
    for page in pages() {
        for event in Parser::new(&fs::read_to_string(&page).unwrap()) {
            let Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) = event
            else {
                continue;
            };
            if dest_url.contains("://") {
                continue;
            }
            let (file, fragment) = dest_url.split_once('#').unwrap_or((&dest_url, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let has_heading = || {
                fs::read_to_string(&target)
                    .unwrap()
                    .lines()
                    .any(|line| line.starts_with('#') && anchor(line) == fragment)
            };
            assert!(
                target.exists() && (fragment.is_empty() || has_heading()),
                "{}: {dest_url}",
                page.display()
            );
        }
    }
}

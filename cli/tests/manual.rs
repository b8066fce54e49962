//! Runs the commands and checks the TOML of the README and the manual. `docs/snippets` runs the Rust.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use inkspec_codegen::diagnostic::Rule;
use inkspec_codegen::load::Loader;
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

#[test]
fn every_description_passes_and_every_fragment_has_the_right_shape() {
    let mut loader = Loader::new();
    for page in pages() {
        for (language, text) in blocks(&page) {
            let faults = match language.as_str() {
                // A named file is there for the commands after it, which may show it failing.
                "toml" if !text.starts_with("# ") => {
                    loader.panel_from_text("block.toml", &text, Path::new("")).diagnostics
                }
                "toml fragment" => {
                    let mut found = loader
                        .panel_from_text(
                            "block.toml",
                            &format!("format = 1\n{text}"),
                            Path::new(""),
                        )
                        .diagnostics;
                    found.retain(|one| {
                        one.rule != Rule::MissingKey || !one.message.contains("[panel]")
                    });
                    found
                }
                _ => continue,
            };
            assert!(faults.is_empty(), "{}\n{}", page.display(), loader.render(&faults));
        }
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

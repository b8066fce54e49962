//! The public API of the crates, as `public-api` reads it from rustdoc.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use public_api::PublicItem;
use public_api::tokens::Token;

use crate::record::Offer;
use crate::workspace;

/// rustdoc lists only the name of what a crate re-exports, so the runtime is read as well.
const CRATES: [&str; 4] = ["inkspec", "inkspec_runtime", "inkspec_sim", "inkspec_codegen"];
const FIRMWARE_CRATES: &[&str] = CRATES.split_at(2).0;

/// What the record puts after a crate's name, the only features that are on, and the crates to read.
/// An item that moves behind a feature is lost to those who have it off.
const BUILDS: [(&str, &str, &[&str]); 5] = [
    ("", "inkspec/default,inkspec/defmt,inkspec-codegen/default", &CRATES),
    ("+nothing", "", &CRATES),
    ("+defmt", "inkspec/defmt", FIRMWARE_CRATES),
    ("+macros", "inkspec/macros", FIRMWARE_CRATES),
    ("+pictures", "inkspec/pictures", FIRMWARE_CRATES),
];

/// An item with each path cut to its last name, but for its own.
///
/// rustdoc spells a path through private modules, which may move without breaking a program.
fn signature(item: &PublicItem) -> String {
    let (mut text, mut path_start) = (String::new(), 0);
    let is_impl = item.tokens().next().is_some_and(|token| token.text() == "impl");
    let mut is_own_path = !is_impl;
    let mut in_path = false;
    for token in item.tokens() {
        match token {
            Token::Symbol(symbol) if symbol == "::" && in_path && !is_own_path => {
                text.truncate(path_start);
                continue;
            }
            Token::Symbol(symbol) if symbol == "::" => {}
            Token::Identifier(_) => (path_start, in_path) = (text.len(), true),
            Token::Type(_) | Token::Function(_) => (is_own_path, in_path) = (false, false),
            _ => (is_own_path, in_path) = (is_own_path && !in_path, false),
        }
        text += token.text();
    }
    text
}

/// A program may match every variant of an enum, so a new one is a break unless the enum allows it.
fn closed_enums(lines: &[String]) -> Vec<String> {
    let heads = lines.iter().filter_map(|line| line.strip_prefix("pub enum "));
    let counted = |head: &str| {
        let variant = format!("pub {}::", head.split('<').next().unwrap_or(head));
        let count = lines.iter().filter(|line| line.starts_with(&variant)).count();
        format!("pub enum {head} has {count} members")
    };
    heads.map(counted).collect()
}

/// Runs rustdoc, and gives the folder of its JSON.
fn document(features: &str, crates: &[&str]) -> PathBuf {
    // In the tests' own target folder, `RUSTC_BOOTSTRAP` would make proc-macro2 and all above it stale.
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("public-api");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["doc", "--quiet", "--no-deps", "--no-default-features", "--features", features]);
    cargo.args(crates.iter().map(|name| format!("--package={}", name.replace('_', "-"))));
    // rustdoc's JSON is not stable yet.
    cargo
        .env("RUSTC_BOOTSTRAP", CRATES.join(","))
        .env("RUSTDOCFLAGS", "-Zunstable-options --output-format=json");
    // Each build writes to the same files, so cargo must not take another's for its own.
    let _ = fs::remove_dir_all(target.join("doc"));
    let status = cargo.env("CARGO_TARGET_DIR", &target).current_dir(workspace()).status().unwrap();
    assert!(status.success());
    target.join("doc")
}

fn items(json: PathBuf) -> Vec<String> {
    let api = public_api::Builder::from_rustdoc_json(json).omit_blanket_impls(true).build();
    let mut lines: Vec<String> = api.unwrap().items().map(signature).collect();
    // These come and go with the compiler, and no stable program can name them.
    let unstable = ["Freeze for", "UnsafeUnpin for", "StructuralPartialEq for"];
    lines.retain(|line| !line.contains(" !") && !unstable.iter().any(|it| line.contains(it)));
    [closed_enums(&lines), lines].concat()
}

#[test]
#[ignore = "runs cargo"]
fn each_crate_keeps_its_released_api() {
    let mut offer = Offer::default();
    for (suffix, features, crates) in BUILDS {
        let folder = document(features, crates);
        for name in crates {
            let items = items(folder.join(format!("{name}.json")));
            items.into_iter().for_each(|item| offer.add(&format!("{name}{suffix}"), item));
        }
    }
    offer.assert_keeps("libraries");
}

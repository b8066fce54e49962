//! The public API of the crates, as `public-api` reads it from rustdoc.

use std::path::Path;
use std::process::Command;

use public_api::PublicItem;
use public_api::tokens::Token;

use crate::record::Offer;
use crate::workspace;

/// rustdoc lists only the name of what a crate re-exports, so the runtime is read as well.
const CRATES: [&str; 4] = ["inkspec", "inkspec_runtime", "inkspec_sim", "inkspec_codegen"];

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

#[test]
fn each_crate_keeps_its_released_api() {
    // In the tests' own target folder, `RUSTC_BOOTSTRAP` would make proc-macro2 and all above it stale.
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("public-api");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["doc", "--quiet", "--offline", "--no-deps", "--features", "inkspec/defmt"]);
    cargo.args(CRATES.map(|name| format!("--package={}", name.replace('_', "-"))));
    // rustdoc's JSON is not stable yet.
    cargo
        .env("RUSTC_BOOTSTRAP", CRATES.join(","))
        .env("RUSTDOCFLAGS", "-Zunstable-options --output-format=json");
    let status = cargo.env("CARGO_TARGET_DIR", &target).current_dir(workspace()).status().unwrap();
    assert!(status.success());

    let mut offer = Offer::default();
    for name in CRATES {
        let reader =
            public_api::Builder::from_rustdoc_json(target.join(format!("doc/{name}.json")));
        let api = reader.omit_blanket_impls(true).build().unwrap();
        let mut lines: Vec<String> = api.items().map(signature).collect();
        // These come and go with the compiler, and no stable program can name them.
        let unstable = ["Freeze for", "UnsafeUnpin for", "StructuralPartialEq for"];
        lines.retain(|line| !line.contains(" !") && !unstable.iter().any(|it| line.contains(it)));
        closed_enums(&lines).into_iter().chain(lines).for_each(|line| offer.add(name, line));
    }
    offer.assert_keeps("libraries");
}

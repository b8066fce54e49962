//! The generated files in `docs/` are current.

use std::{env, fs};

use inkspec_codegen::load::Loader;

use crate::{DATASHEET_PANELS, Project, files_under, workspace};

const ADVICE: &str = "run `INKSPEC_BLESS=1 cargo test -p inkspec-cli --test reference`";

fn is_blessing() -> bool {
    env::var_os("INKSPEC_BLESS").is_some_and(|value| value == "1")
}

/// Git may have checked text out with CRLF.
fn without_returns(content: &[u8]) -> Vec<u8> {
    content.iter().copied().filter(|byte| *byte != b'\r').collect()
}

#[test]
fn reference_pages_are_current() {
    let project = Project::new();
    let (panels, boards) = (DATASHEET_PANELS.join(" "), Loader::new().board_ids().join(" "));
    project.run(&format!("docs {panels} {boards} --full-index --out new")).unwrap();
    let folder = workspace().join("docs/reference");
    let new = files_under(&project.path("new"));
    if is_blessing() {
        fs::create_dir_all(&folder).unwrap();
        for gone in files_under(&folder).keys().filter(|path| !new.contains_key(*path)) {
            fs::remove_file(folder.join(gone)).unwrap();
        }
        for (path, content) in &new {
            fs::create_dir_all(folder.join(path).parent().unwrap()).unwrap();
            fs::write(folder.join(path), content).unwrap();
        }
    }
    let old = files_under(&folder);
    assert_eq!(Vec::from_iter(old.keys()), Vec::from_iter(new.keys()), "{ADVICE}");
    for (path, content) in new {
        let is_current = without_returns(&old[&path]) == without_returns(&content);
        assert!(is_current, "docs/reference/{} is stale: {ADVICE}", path.display());
    }
}

#[test]
fn schema_is_current() {
    let new = Project::new().run("schema").unwrap();
    let path = workspace().join("docs/inkspec.schema.json");
    if is_blessing() {
        fs::write(&path, &new).unwrap();
    }
    let is_current = without_returns(&fs::read(path).unwrap()) == new.as_bytes();
    assert!(is_current, "docs/inkspec.schema.json is stale: {ADVICE}");
}

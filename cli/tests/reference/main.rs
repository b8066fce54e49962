//! `inkspec docs` and `inkspec schema`, run as a user runs them.

mod browser;
mod committed;
mod content;
mod files;
mod schema;
mod search;
mod templates;
mod text;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const DATASHEET_PANELS: [&str; 5] = [
    "epa128296a101a",
    "gdew0213c38",
    "mt-depg0583rwu790f2",
    "seengreat-2in13-rbw",
    "waa0213a2aaa6nxxx000",
];

fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// A user's folder.
struct Project(tempfile::TempDir);

impl Project {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    /// Writes `NAME.toml`, whose `[panel]` section goes on with `rest`.
    fn extend(&self, name: &str, parent: &str, rest: &str) {
        let start = format!("format = 1\nextends = \"{parent}\"\n[panel]\nid = \"{name}\"\n");
        self.write(&format!("{name}.toml"), start + rest);
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    /// Standard output, or standard error after exit status 1.
    fn run(&self, arguments: &str) -> Result<String, String> {
        let mut command = Command::new(env!("CARGO_BIN_EXE_inkspec"));
        command.args(arguments.split(' ')).current_dir(&self.0).env_remove("INKSPEC_CATALOGUE");
        let output = command.output().unwrap();
        let errors = String::from_utf8(output.stderr).unwrap();
        match output.status.code() {
            Some(0) => Ok(String::from_utf8(output.stdout).unwrap()),
            Some(1) => Err(errors),
            other => panic!("exit status {other:?}: {errors}"),
        }
    }
}

/// Every file under a folder, by its path within it.
fn files_under(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let mut files = BTreeMap::new();
    for entry in fs::read_dir(folder).unwrap() {
        let entry = entry.unwrap();
        let name = PathBuf::from(entry.file_name());
        if entry.path().is_dir() {
            let inner = files_under(&entry.path()).into_iter();
            files.extend(inner.map(|(path, content)| (name.join(path), content)));
        } else {
            files.insert(name, fs::read(entry.path()).unwrap());
        }
    }
    files
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no `{part}` in:\n{text}");
    }
}

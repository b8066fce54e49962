//! Folders of generated C, and the commands that build them.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use inkspec_codegen::output::c::{self, Files};

pub const STRICT: [&str; 5] = ["-Wall", "-Wextra", "-pedantic", "-Wshadow", "-Werror"];
const SANITIZERS: [&str; 2] = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"];

/// An empty folder for one test.
pub fn folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("c").join(name);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    folder
}

pub fn write(folder: &Path, files: Files) {
    for (path, text) in files {
        fs::create_dir_all(folder.join(&path).parent().unwrap()).unwrap();
        fs::write(folder.join(path), text).unwrap();
    }
}

/// A folder with these panels, each under its name.
pub fn generated(test: &str, panels: &[(&str, &str)]) -> PathBuf {
    let folder = folder(test);
    for (name, id) in panels {
        write(&folder, c::files(&crate::panel(id), &name.parse().unwrap()));
    }
    folder
}

/// One of the programs that are kept beside the tests.
pub fn program(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/c/programs").join(name)
}

pub fn files_in(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|own| own == extension)).collect()
}

/// What a command prints. It must succeed.
pub fn run(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{:?}: {}\n{errors}", command.get_program(), output.status);
    String::from_utf8(output.stdout).unwrap()
}

fn cc(folder: &Path) -> Command {
    let mut command = Command::new(env::var("CC").unwrap_or("cc".into()));
    command.current_dir(folder).args(["-std=c99", "-I."]).args(STRICT);
    command
}

/// Not every compiler comes with the sanitizers' libraries. CI's must.
fn has_sanitizers(folder: &Path) -> bool {
    fs::write(folder.join("probe.txt"), "int main(void) { return 0; }\n").unwrap();
    let built = cc(folder).args(SANITIZERS).args(["-xc", "probe.txt", "-o", "probe"]).output();
    let works = built.expect("these tests need a C compiler: `cc`, or the one that CC names");
    assert!(works.status.success() || env::var_os("CI").is_none(), "no sanitizers");
    works.status.success()
}

/// Builds a program with the folder's C files, under the sanitizers. Returns a command that runs it.
pub fn build(folder: &Path, main: &Path) -> Command {
    let sanitizers = if has_sanitizers(folder) { &SANITIZERS[..] } else { &[] };
    let sources = files_in(folder, "c");
    run(cc(folder).args(sanitizers).arg("-O1").args(sources).arg("-xc").arg(main).arg("-oprogram"));
    let mut command = Command::new(folder.join("program"));
    // The leak check needs ptrace, which a container may refuse. The driver has no heap to leak.
    command.env("ASAN_OPTIONS", "detect_leaks=0");
    command
}

//! The way in from a `build.rs`.

use std::path::PathBuf;
use std::{env, fmt, fs};

use crate::load::Loader;
use crate::output::rust;

/// Why no driver was written. It prints as diagnostics in the style of rustc.
pub struct Error(String);

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// The same as `Display`, since this is what a failing `main` prints.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "no driver was generated\n\n{self}")
    }
}

impl std::error::Error for Error {}

/// Checks a panel and writes its driver to `file_name` in `OUT_DIR`. Call it from a build script.
///
/// `panel` is a catalogue id or alias, or a path from the package's root that ends in `.toml`. Cargo
/// is told of the description's warnings, and of every file that was read.
///
/// ```no_run
/// inkspec_codegen::build("my-panel.toml", "panel.rs")?;
/// # Ok::<(), inkspec_codegen::Error>(())
/// ```
///
/// Then, in the firmware: `mod panel { include!(concat!(env!("OUT_DIR"), "/panel.rs")); }`
pub fn build(panel: &str, file_name: &str) -> Result<(), Error> {
    let folder = |name: &str| {
        env::var_os(name)
            .map(PathBuf::from)
            .ok_or_else(|| Error(format!("{name} is not set: call this from a build script")))
    };
    let (root, out) = (folder("CARGO_MANIFEST_DIR")?, folder("OUT_DIR")?);
    let mut loader = Loader::new();
    let loaded = loader.panel(panel, &root);
    for file in &loaded.files {
        println!("cargo::rerun-if-changed={}", file.display());
    }
    let diagnostics = loader.render(&loaded.diagnostics);
    let Some(panel) = loaded.value else { return Err(Error(diagnostics)) };
    diagnostics.lines().for_each(|line| println!("cargo::warning={line}"));

    let (path, draft) = (out.join(file_name), out.join(format!("{file_name}.draft")));
    fs::write(&draft, rust::source(&panel))
        .and_then(|()| fs::rename(&draft, &path))
        .map_err(|error| Error(format!("cannot write {}: {error}", path.display())))
}

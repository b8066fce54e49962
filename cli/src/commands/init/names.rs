//! What a new crate is called, and how it refers to inkspec and to the user's files.

use std::path::{self, Component, Path, PathBuf};

use inkspec_codegen::model::Board;
use inkspec_codegen::output::project::InkspecOrigin;

use crate::failure::{Failure, Result};

/// Cargo refuses these as a program's name, or the crate's own dependencies have them.
const TAKEN: [&str; 8] =
    ["build", "core", "deps", "examples", "incremental", "inkspec", "inkspec-sim", "test"];

/// The folder's name where Cargo allows that, and else the board's.
pub fn package(folder: &Path, board: &Board) -> String {
    let tidy = |name: &str| {
        let words = name.split(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_');
        words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-").to_lowercase()
    };
    let name = resolved(folder).ok().and_then(|path| Some(tidy(path.file_name()?.to_str()?)));
    let is_allowed = |name: &String| {
        name.starts_with(|letter: char| letter.is_ascii_alphabetic()) && !TAKEN.contains(&&**name)
    };
    name.filter(is_allowed).unwrap_or_else(|| tidy(&format!("firmware-{}", board.id)))
}

pub fn origin(asked: Option<&str>) -> Result<InkspecOrigin> {
    let clone = |root: &Path| {
        let has_crates = root.join("Cargo.toml").is_file() && root.join("sim/Cargo.toml").is_file();
        let root = resolved(root).ok().filter(|_| has_crates)?;
        Some(InkspecOrigin::Folder(root.to_str()?.into()))
    };
    match asked {
        Some(address) if address.contains("://") => Ok(InkspecOrigin::Git(address.into())),
        Some(folder) => clone(folder.as_ref()).ok_or_else(|| {
            Failure::Input(format!("`{folder}` is neither a clone of inkspec nor a URL"))
        }),
        None => {
            let built_in = Path::new(env!("CARGO_MANIFEST_DIR")).parent();
            Ok(built_in.and_then(clone).unwrap_or(InkspecOrigin::Registry))
        }
    }
}

/// The way from the crate's folder to a file, so that the two can move together.
pub fn path_from(folder: &Path, file: &Path) -> Result<String> {
    let start = resolved(folder).map_err(|cause| Failure::file("find", folder, cause))?;
    let shared = start.components().zip(file.components()).take_while(|(a, b)| a == b).count();
    let up = start.components().skip(shared).map(|_| Component::ParentDir);
    let way: PathBuf = up.chain(file.components().skip(shared)).collect();
    // `panel!` takes a bare name for an id, unless it ends in `.toml`.
    let way = if way.components().count() == 1 { Path::new(".").join(way) } else { way };
    Ok(way.to_string_lossy().replace(path::MAIN_SEPARATOR, "/"))
}

/// The absolute path with its links followed, as far as it exists.
fn resolved(path: &Path) -> std::io::Result<PathBuf> {
    let mut resolved = PathBuf::new();
    for part in path::absolute(path)?.components() {
        match part {
            Component::ParentDir => drop(resolved.pop()),
            part => resolved.push(part),
        }
        resolved = resolved.canonicalize().unwrap_or(resolved);
    }
    Ok(resolved)
}

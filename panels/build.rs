//! Lists every description, so that adding a panel takes a file and nothing else.

use std::fmt::Write as _;
use std::path::PathBuf;
use std::{env, error::Error, fs};

fn main() -> Result<(), Box<dyn Error>> {
    let root = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    println!("cargo::rerun-if-changed=.");

    let mut paths = Vec::new();
    for parent in ["", "boards/"] {
        for folder in fs::read_dir(root.join(parent))? {
            let folder = folder?;
            if !folder.path().is_dir() {
                continue;
            }
            for file in fs::read_dir(folder.path())? {
                let name = file?.file_name().to_string_lossy().into_owned();
                if name.ends_with(".toml") {
                    paths.push(format!("{parent}{}/{name}", folder.file_name().display()));
                }
            }
        }
    }
    paths.sort();

    let mut list = String::from("&[\n");
    for path in paths {
        writeln!(list, "({path:?}, include_str!({:?})),", root.join(&path))?;
    }
    list.push(']');
    fs::write(PathBuf::from(env::var("OUT_DIR")?).join("files.rs"), list)?;
    Ok(())
}

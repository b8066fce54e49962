//! The descriptions that are found by name.

use std::borrow::Cow;
use std::io;
use std::path::{Path, PathBuf};

use super::read::read_file;
use crate::keyword::keywords;

keywords! {
    /// What a file describes.
    Kind {
        Panel = "panel",
        Controller = "controller",
        Board = "board",
    }
}

/// A file of the catalogue.
pub struct Entry {
    /// Such as `controllers/ssd1680.toml`.
    pub name: String,
    pub text: Cow<'static, str>,
    /// Where it lies, unless it is built in.
    pub path: Option<PathBuf>,
}

impl Entry {
    /// A catalogue file is named for its id, so that finding it parses nothing.
    pub fn id(&self) -> &str {
        let file = self.name.rsplit('/').next().unwrap_or(&self.name);
        file.strip_suffix(".toml").unwrap_or(file)
    }

    pub fn kind(&self) -> Kind {
        match self.name.split_once('/') {
            Some(("controllers", _)) => Kind::Controller,
            Some(("boards", rest)) if rest.contains('/') => Kind::Board,
            _ => Kind::Panel,
        }
    }
}

pub fn built_in() -> Vec<Entry> {
    let entry = |(name, text): &(&str, &'static str)| Entry {
        name: (*name).into(),
        text: (*text).into(),
        path: None,
    };
    inkspec_panels::FILES.iter().map(entry).collect()
}

/// The name of the file that says what stored descriptions may count on.
pub const COMPAT: &str = "compat.toml";

/// Reads a folder that is laid out like the built-in catalogue.
pub fn in_folder(root: &Path) -> io::Result<Vec<Entry>> {
    let mut entries = in_subfolders(root, "")?;
    if root.join("boards").is_dir() {
        entries.extend(in_subfolders(&root.join("boards"), "boards/")?);
    }
    entries.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(entries)
}

fn in_subfolders(root: &Path, prefix: &str) -> io::Result<Vec<Entry>> {
    let mut entries = Vec::new();
    for folder in root.read_dir()? {
        let folder = folder?;
        if !folder.path().is_dir() {
            continue;
        }
        for file in folder.path().read_dir()? {
            let file = file?;
            let (maker, stem) = (folder.file_name(), file.file_name());
            let name = format!("{prefix}{}/{}", maker.display(), stem.display());
            if name.ends_with(".toml") {
                let text = read_file(&file.path())?.into();
                entries.push(Entry { name, text, path: Some(file.path()) });
            }
        }
    }
    Ok(entries)
}

//! Writing files: whole or not at all, and never over something that the user would miss.

use std::fs::{self, File, Metadata};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use inkspec_codegen::output::rust;
use tempfile::TempPath;

use crate::console;
use crate::failure::{Failure, Result};

/// A kind of file that a command writes, and so may replace.
#[derive(Clone, Copy)]
pub struct FileKind {
    /// Completes "it is not ...".
    pub name: &'static str,
    /// Judges the first few KiB of a file.
    pub recognises: fn(&[u8]) -> bool,
}

pub const RUST: FileKind = FileKind {
    name: "a generated driver",
    recognises: |head| head.starts_with(rust::HEADER.as_bytes()),
};

pub const PNG: FileKind =
    FileKind { name: "a PNG", recognises: |head| head.starts_with(b"\x89PNG") };

pub const TRACE: FileKind =
    FileKind { name: "a trace", recognises: |head| head.starts_with(b"# panel:") };

/// A description is there to be edited, so only the very same text may replace it.
pub const DESCRIPTION: FileKind = FileKind { name: "the same description", recognises: |_| false };

/// The flag of every command that writes files.
#[derive(Clone, Copy, clap::Args)]
pub struct Force {
    /// Replace a file even if this command did not write it
    #[arg(long)]
    force: bool,
}

/// The files of one command. None changes until all have been accepted and drafted.
pub struct Outputs {
    force: bool,
    inputs: Vec<PathBuf>,
    pending: Vec<Pending>,
}

enum Pending {
    File {
        target: PathBuf,
        draft: TempPath,
    },
    /// A device or a pipe, which a rename would replace.
    Stream(PathBuf, Vec<u8>),
    Stdout(Vec<u8>),
}

impl Outputs {
    /// `inputs` are the files that the command has read. Not even `--force` replaces those.
    pub fn new(force: Force, inputs: impl IntoIterator<Item = impl AsRef<Path>>) -> Self {
        let inputs = inputs.into_iter().filter_map(|path| path.as_ref().canonicalize().ok());
        Self { force: force.force, inputs: inputs.collect(), pending: Vec::new() }
    }

    /// Drafts a file. `-` is standard output.
    pub fn add(&mut self, path: &Path, kind: FileKind, bytes: impl AsRef<[u8]>) -> Result {
        let pending = self.draft(path, kind, bytes.as_ref());
        self.pending.push(pending.map_err(|cause| Failure::file("write", path, cause))?);
        Ok(())
    }

    /// Puts every draft in its place.
    pub fn commit(self) -> Result {
        self.pending.into_iter().try_for_each(|pending| match pending {
            Pending::File { target, draft } => {
                draft.persist(&target).map_err(|cause| Failure::file("write", &target, cause.error))
            }
            Pending::Stream(path, bytes) => match fs::write(&path, bytes) {
                Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
                    Err(Failure::file("write", &path, cause))
                }
                _ => Ok(()),
            },
            Pending::Stdout(bytes) => console::print(bytes),
        })
    }

    /// Writes a command's only output: to a file, or else to standard output.
    pub fn write_one(
        mut self,
        path: Option<&Path>,
        kind: FileKind,
        bytes: impl AsRef<[u8]>,
    ) -> Result {
        self.add(path.unwrap_or(Path::new("-")), kind, bytes)?;
        self.commit()
    }

    /// Writes files under a folder, and creates the folders that they need.
    pub fn write_tree(
        mut self,
        root: &Path,
        kind: FileKind,
        files: impl IntoIterator<Item = (impl AsRef<Path>, impl AsRef<[u8]>)>,
    ) -> Result {
        let mut new_folders = Vec::new();
        let drafted = files.into_iter().try_for_each(|(path, bytes)| {
            let path = root.join(path);
            create_folders(&path, &mut new_folders)?;
            self.add(&path, kind, bytes)
        });
        let written = drafted.and_then(|()| self.commit());
        if written.is_err() {
            // This removes only empty ones, and the error to report is the first.
            new_folders.iter().rev().for_each(|folder| drop(fs::remove_dir(folder)));
        }
        written
    }

    fn draft(&self, path: &Path, kind: FileKind, bytes: &[u8]) -> io::Result<Pending> {
        if path == Path::new("-") {
            return Ok(Pending::Stdout(bytes.into()));
        }
        let old = fs::metadata(path).ok();
        let target = match &old {
            Some(old) if old.is_dir() => return refuse("it is a folder"),
            Some(old) if !old.is_file() => return Ok(Pending::Stream(path.into(), bytes.into())),
            // This follows a link, so that the link stays one.
            Some(_) => path.canonicalize()?,
            None => new_target(path)?,
        };
        let is_target = |other: &Pending| matches!(other, Pending::File { target: other, .. } if *other == target);
        if self.inputs.contains(&target) {
            return refuse("it is one of this command's inputs");
        } else if self.pending.iter().any(is_target) {
            return refuse("it is named for two outputs");
        } else if let Some(old) = old.as_ref().filter(|_| !self.force) {
            may_replace(&target, old, kind, bytes)?;
        }
        let draft = write_beside(&target, old.as_ref(), bytes)?;
        Ok(Pending::File { target, draft })
    }
}

/// Creates the folders above a file, and notes each.
fn create_folders(file: &Path, created: &mut Vec<PathBuf>) -> Result {
    let is_missing = |folder: &&Path| *folder != Path::new("") && !folder.is_dir();
    let missing: Vec<&Path> = file.ancestors().skip(1).take_while(is_missing).collect();
    for folder in missing.into_iter().rev() {
        fs::create_dir_all(folder)
            .map_err(|cause| Failure::file("create the folder", folder, cause))?;
        created.push(folder.into());
    }
    Ok(())
}

fn refuse<T>(reason: impl Into<String>) -> io::Result<T> {
    Err(io::Error::other(reason.into()))
}

/// The absolute path of a file that is not there yet.
fn new_target(path: &Path) -> io::Result<PathBuf> {
    let ends_as_folder = path.to_string_lossy().ends_with(std::path::is_separator);
    let Some(name) = path.file_name().filter(|_| !ends_as_folder) else {
        return refuse("it does not name a file");
    };
    let folder = path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    match folder.canonicalize() {
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => {
            refuse(format!("there is no folder `{}`", folder.display()))
        }
        folder => Ok(folder?.join(name)),
    }
}

fn may_replace(path: &Path, old: &Metadata, kind: FileKind, new: &[u8]) -> io::Result<()> {
    const HEAD_BYTES: u64 = 4096;
    let mut head = Vec::new();
    File::open(path)?.take(HEAD_BYTES).read_to_end(&mut head)?;
    if old.permissions().readonly() {
        refuse("it is read-only; --force replaces it")
    } else if head.is_empty()
        || (kind.recognises)(&head)
        || (old.len() == new.len() as u64 && fs::read(path)? == new)
    {
        Ok(())
    } else {
        refuse(format!("it exists and is not {}; --force replaces it", kind.name))
    }
}

fn write_beside(target: &Path, old: Option<&Metadata>, bytes: &[u8]) -> io::Result<TempPath> {
    // `tempfile` would make it private, where `create_new` follows the umask.
    let mut draft = tempfile::Builder::new()
        .prefix(".inkspec-")
        .make_in(target.parent().unwrap_or(target), |path| File::create_new(path))?;
    draft.as_file_mut().write_all(bytes)?;
    if let Some(old) = old {
        draft.as_file().set_permissions(old.permissions())?;
    }
    Ok(draft.into_temp_path())
}

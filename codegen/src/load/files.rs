//! Finding and parsing description files, each once.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::catalogue::{Entry, Kind};
use super::read::read_file;
use super::unknown::{Known, unknown};
use crate::diagnostic::{Diagnostic, Report, Rule, SourceMap, Span};
use crate::syntax::{self, File};
use crate::{limits, text};

/// A file that has been read, whether or not it parsed.
pub struct Parsed {
    pub name: String,
    pub text: String,
    /// Its absolute path, unless it is built in or was given as text.
    pub path: Option<PathBuf>,
    /// What the paths in it are relative to, and that folder as diagnostics show it.
    pub folder: Folder,
    pub file: Option<File>,
    pub report: Report,
    /// Its first character.
    pub top: Span,
}

impl Parsed {
    pub fn kind(&self) -> Kind {
        match &self.file {
            Some(File { board: Some(_), .. }) => Kind::Board,
            Some(File { panel: None, controller: Some(_), .. }) => Kind::Controller,
            _ => Kind::Panel,
        }
    }

    fn aliases(&self) -> &[String] {
        match &self.file {
            Some(File { panel: Some(panel), .. }) => &panel.aliases,
            Some(File { controller: Some(controller), .. }) => &controller.aliases,
            _ => &[],
        }
    }
}

/// Where relative paths start.
#[derive(Clone, Default)]
pub struct Folder {
    pub actual: PathBuf,
    /// The same as the user would write it, so that diagnostics hold no machine's paths.
    pub shown: PathBuf,
}

impl From<&Path> for Folder {
    fn from(base: &Path) -> Self {
        Self { actual: base.into(), shown: PathBuf::new() }
    }
}

#[derive(Default)]
pub struct Files {
    pub catalogue: Vec<Entry>,
    pub sources: SourceMap,
    by_entry: HashMap<usize, Arc<Parsed>>,
    by_path: HashMap<PathBuf, Arc<Parsed>>,
}

impl Files {
    pub fn new(catalogue: Vec<Entry>) -> Self {
        Self { catalogue, ..Self::default() }
    }

    /// Finds a file by path, or by id or alias among the given kinds.
    pub fn find(
        &mut self,
        name: &str,
        kinds: &[Kind],
        folder: &Folder,
        span: Span,
    ) -> Result<Arc<Parsed>, Diagnostic> {
        if name.to_lowercase().ends_with(".toml") || name.contains(['/', '\\']) {
            return self.at_path(name, folder, span);
        }
        let name = name.trim();
        let candidates = self.of_kinds(kinds);
        if let Some(index) =
            candidates.iter().find(|index| self.catalogue[**index].id().eq_ignore_ascii_case(name))
        {
            return Ok(self.entry(*index));
        }
        for index in &candidates {
            if self.catalogue[*index].may_have_alias(name) {
                let parsed = self.entry(*index);
                if parsed.aliases().iter().any(|alias| alias.eq_ignore_ascii_case(name)) {
                    return Ok(parsed);
                }
            }
        }

        let boards = self.known(&[Kind::Board]);
        match boards.iter().find(|board| board.is_called(name)) {
            Some(board) if kinds.contains(&Kind::Board) => Ok(self.entry(board.index)),
            _ => Err(unknown(name, kinds, &self.known(kinds), &boards, span)),
        }
    }

    fn of_kinds(&self, kinds: &[Kind]) -> Vec<usize> {
        let is_wanted = |index: &usize| kinds.contains(&self.catalogue[*index].kind());
        (0..self.catalogue.len()).filter(is_wanted).collect()
    }

    /// The names of every file of these kinds, which takes parsing them all.
    fn known(&mut self, kinds: &[Kind]) -> Vec<Known> {
        let indices = self.of_kinds(kinds);
        let known = |index: usize| {
            let (parsed, id) = (self.entry(index), self.catalogue[index].id().to_owned());
            let mut names = [&[id], parsed.aliases()].concat();
            if let Some(File { board: Some(board), .. }) = &parsed.file {
                let with_maker = |name: &String| [name.clone(), format!("{} {name}", board.maker)];
                names.extend(board.name.iter().chain(&board.aliases).flat_map(with_maker));
            }
            Known { index, kind: parsed.kind(), names, glance: self.glance(index) }
        };
        indices.into_iter().map(known).collect()
    }

    /// A panel's size and controller, from its own file or the ones that it extends.
    fn glance(&mut self, index: usize) -> Option<String> {
        let (mut width, mut height, mut controller) = (None, None, None);
        let mut next = Some(index);
        for _ in 0..limits::LAYERS {
            let Some(parsed) = next.map(|index| self.entry(index)) else { break };
            let file = parsed.file.as_ref()?;
            let panel = file.panel.as_ref()?;
            width = width.or(panel.width.as_ref().map(|width| width.0));
            height = height.or(panel.height.as_ref().map(|height| height.0));
            controller = controller.or(panel.controller.as_ref().map(|name| name.value.clone()));
            let parent = file.extends.as_ref().map(|name| name.as_str());
            next = self.catalogue.iter().position(|entry| Some(entry.id()) == parent);
        }
        Some(format!("{}x{}, {}", width?, height?, controller?))
    }

    fn entry(&mut self, index: usize) -> Arc<Parsed> {
        let Self { catalogue, sources, by_entry, .. } = self;
        let parsed = by_entry.entry(index).or_insert_with(|| {
            let Entry { name, text, path } = &catalogue[index];
            let folder =
                path.as_deref().and_then(Path::parent).map(Folder::from).unwrap_or_default();
            parse(sources, name, text, path.clone(), folder)
        });
        Arc::clone(parsed)
    }

    fn at_path(
        &mut self,
        name: &str,
        folder: &Folder,
        span: Span,
    ) -> Result<Arc<Parsed>, Diagnostic> {
        let shown = folder.shown.join(name);
        let unreadable = |error: io::Error| {
            let is_large = error.kind() == io::ErrorKind::FileTooLarge;
            let rule = if is_large { Rule::Limit } else { Rule::UnreadableFile };
            let error =
                Diagnostic::new(rule, span, format!("cannot read `{}`: {error}", shown.display()));
            if is_large || span == Span::default() {
                error
            } else {
                error.help("a path is relative to the file that holds it")
            }
        };
        let actual = folder.actual.join(name);
        // A pipe has no canonical path, and a missing file fails again just below.
        let path = actual.canonicalize().unwrap_or(actual.clone());
        if let Some(parsed) = self.by_path.get(&path) {
            return Ok(Arc::clone(parsed));
        }
        let text = read_file(&path).map_err(unreadable)?;
        let parent = |path: &Path| path.parent().unwrap_or(path).to_path_buf();
        let folder = Folder { actual: parent(&actual), shown: parent(&shown) };
        let parsed =
            parse(&mut self.sources, &shown.to_string_lossy(), &text, Some(path.clone()), folder);
        self.by_path.insert(path, Arc::clone(&parsed));
        Ok(parsed)
    }

    pub fn add_text(&mut self, name: &str, text: &str, folder: Folder) -> Arc<Parsed> {
        parse(&mut self.sources, name, &text::decode(text.as_bytes()), None, folder)
    }
}

fn parse(
    sources: &mut SourceMap,
    name: &str,
    text: &str,
    path: Option<PathBuf>,
    folder: Folder,
) -> Arc<Parsed> {
    let start = sources.add(name, text);
    let mut report = Report::default();
    let file = syntax::parse(text, start, &mut report);
    let top = Span { start, end: start };
    Arc::new(Parsed { name: name.into(), text: text.into(), path, folder, file, report, top })
}

//! Finding and parsing description files, each once.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::catalogue::{COMPAT, Entry, Kind};
use super::read::read_file;
use super::unknown::{NamedFile, unknown};
use crate::compat::{Compat, Undone};
use crate::diagnostic::{Diagnostic, Report, Rule, SourceMap, Span};
use crate::syntax::{self, Document, File};
use crate::{limits, text};

/// A file that has been read, whether or not it parsed.
pub struct ParsedFile {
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

impl ParsedFile {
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
    pub compat: Arc<Compat>,
    pub sources: SourceMap,
    by_entry: HashMap<usize, Arc<ParsedFile>>,
    by_path: HashMap<PathBuf, Arc<ParsedFile>>,
}

impl Files {
    /// A catalogue with the built-in allowances. The built-in changes were made to no other.
    pub fn new(catalogue: Vec<Entry>, is_built_in: bool) -> Self {
        let mut files = Self { catalogue, ..Self::default() };
        let compat = files.parse_compat(inkspec_panels::COMPAT, &mut Report::default());
        let mut compat = compat.expect("a test reads this file");
        compat.changes.retain(|_| is_built_in);
        Self { compat: Arc::new(compat), ..files }
    }

    fn parse_compat(&mut self, text: &str, report: &mut Report) -> Option<Compat> {
        Compat::parse(text, self.sources.add(COMPAT, text), report)
    }

    /// Takes a folder's own `compat.toml`, and sees that each of its changes can be undone.
    pub fn set_compat(&mut self, text: &str, report: &mut Report) {
        let Some(compat) = self.parse_compat(text, report).map(Arc::new) else { return };
        self.compat = Arc::clone(&compat);
        for (index, change) in compat.changes.iter().enumerate() {
            for id in change.ids() {
                let found = self.with_id(id, &[Kind::Controller, Kind::Panel]).ok_or_else(|| {
                    let message = format!("no panel or controller has the id `{id}`");
                    Rule::UnknownName.at(id.span, message)
                });
                if let Some(parsed) = report.keep(found) {
                    report.append(
                        &self.before(&(index..compat.changes.len()).collect(), parsed).report,
                    );
                }
            }
        }
    }

    /// A file as it was before some changes to the catalogue.
    pub fn before(&self, undone: &Undone, parsed: Arc<ParsedFile>) -> Arc<ParsedFile> {
        let mut changed = undone.iter().flat_map(|index| self.compat.changes[*index].ids());
        let id = parsed.file.as_ref().filter(|file| file.is_in_catalogue).and_then(File::id);
        let Some(id) = changed.find(|changed| Some(changed.as_str()) == id) else {
            return parsed;
        };
        let mut report = Report::default();
        let file = Document::parse(&parsed.text, parsed.top.start, &mut report)
            .and_then(|document| self.compat.file_before(undone, id, document, &mut report))
            .map(|file| File { is_in_catalogue: true, ..file });
        let ParsedFile { name, text, path, folder, top, .. } = &*parsed;
        let (name, text, path, folder) = (name.clone(), text.clone(), path.clone(), folder.clone());
        Arc::new(ParsedFile { name, text, path, folder, file, report, top: *top })
    }

    /// Finds a file by path, or by id or alias among the given kinds.
    pub fn find(
        &mut self,
        name: &str,
        kinds: &[Kind],
        folder: &Folder,
        span: Span,
    ) -> Result<Arc<ParsedFile>, Diagnostic> {
        if name.to_lowercase().ends_with(".toml") || name.contains(['/', '\\']) {
            return self.at_path(name, folder, span);
        }
        let name = name.trim();
        if let Some(parsed) = self.with_id(name, kinds).or_else(|| self.with_alias(name, kinds)) {
            return Ok(parsed);
        }
        let boards = self.named_files(&[Kind::Board]);
        match boards.iter().find(|board| board.is_called(name)) {
            Some(board) if kinds.contains(&Kind::Board) => Ok(self.entry(board.index)),
            _ => Err(unknown(name, kinds, &self.named_files(kinds), &boards, span)),
        }
    }

    fn with_id(&mut self, id: &str, kinds: &[Kind]) -> Option<Arc<ParsedFile>> {
        let has_id = |index: &usize| self.catalogue[*index].id().eq_ignore_ascii_case(id);
        self.of_kinds(kinds).into_iter().find(has_id).map(|index| self.entry(index))
    }

    fn with_alias(&mut self, alias: &str, kinds: &[Kind]) -> Option<Arc<ParsedFile>> {
        let has_alias = |parsed: &Arc<ParsedFile>| {
            parsed.aliases().iter().any(|own| own.eq_ignore_ascii_case(alias))
        };
        // Files that mention it are parsed first, which mostly spares parsing the rest.
        let (mut indices, word) = (self.of_kinds(kinds), alias.to_ascii_lowercase());
        indices.sort_by_cached_key(|at| {
            !self.catalogue[*at].text.to_ascii_lowercase().contains(&word)
        });
        indices.into_iter().map(|index| self.entry(index)).find(has_alias)
    }

    fn of_kinds(&self, kinds: &[Kind]) -> Vec<usize> {
        let is_wanted = |index: &usize| kinds.contains(&self.catalogue[*index].kind());
        (0..self.catalogue.len()).filter(is_wanted).collect()
    }

    /// The names of every file of these kinds, which takes parsing them all.
    fn named_files(&mut self, kinds: &[Kind]) -> Vec<NamedFile> {
        let indices = self.of_kinds(kinds);
        let known = |index: usize| {
            let (parsed, id) = (self.entry(index), self.catalogue[index].id().to_owned());
            let mut names = [&[id], parsed.aliases()].concat();
            if let Some(File { board: Some(board), .. }) = &parsed.file {
                let with_maker = |name: &String| [name.clone(), format!("{} {name}", board.maker)];
                names.extend(board.name.iter().chain(&board.aliases).flat_map(with_maker));
            }
            NamedFile { index, kind: parsed.kind(), names, summary: self.summary(index) }
        };
        indices.into_iter().map(known).collect()
    }

    /// A panel's size and controller, from its own file or the ones that it extends.
    fn summary(&mut self, index: usize) -> Option<String> {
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

    fn entry(&mut self, index: usize) -> Arc<ParsedFile> {
        let Self { catalogue, sources, by_entry, .. } = self;
        let parsed = by_entry.entry(index).or_insert_with(|| {
            let Entry { name, text, path } = &catalogue[index];
            let folder =
                path.as_deref().and_then(Path::parent).map(Folder::from).unwrap_or_default();
            let mut parsed = parse(sources, name, text, path.clone(), folder);
            parsed.file.iter_mut().for_each(|file| file.is_in_catalogue = true);
            Arc::new(parsed)
        });
        Arc::clone(parsed)
    }

    fn at_path(
        &mut self,
        name: &str,
        folder: &Folder,
        span: Span,
    ) -> Result<Arc<ParsedFile>, Diagnostic> {
        let shown = folder.shown.join(name);
        let unreadable = |error: io::Error| {
            let is_large = error.kind() == io::ErrorKind::FileTooLarge;
            let rule = if is_large { Rule::Limit } else { Rule::UnreadableFile };
            let error = rule.at(span, format!("cannot read `{}`: {error}", shown.display()));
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
        let name = shown.to_string_lossy();
        let parsed = Arc::new(parse(&mut self.sources, &name, &text, Some(path.clone()), folder));
        self.by_path.insert(path, Arc::clone(&parsed));
        Ok(parsed)
    }

    pub fn add_text(&mut self, name: &str, text: &str, folder: Folder) -> Arc<ParsedFile> {
        Arc::new(parse(&mut self.sources, name, &text::decode(text.as_bytes()), None, folder))
    }
}

fn parse(
    sources: &mut SourceMap,
    name: &str,
    text: &str,
    path: Option<PathBuf>,
    folder: Folder,
) -> ParsedFile {
    let start = sources.add(name, text);
    let mut report = Report::default();
    let file = syntax::parse(text, start, &mut report);
    let top = Span { start, end: start };
    ParsedFile { name: name.into(), text: text.into(), path, folder, file, report, top }
}

//! The front of the pipeline: find, parse, resolve and check a description.

mod catalogue;
mod files;
mod read;
mod unknown;

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use self::catalogue::Kind;
use self::files::{Files, Folder, ParsedFile};
pub(crate) use self::read::read_file;
use crate::compat::{self, Attempt, FilesRead, NewerSequences, Undone};
use crate::diagnostic::{Diagnostic, Report, Rule, SourceMap, Span};
use crate::model::{Board, Controller, Family, Keyword, Panel};
use crate::syntax::{At, File, required};
use crate::{check, limits, resolve};

/// The outcome of loading a description.
#[derive(Debug)]
pub struct Loaded<T> {
    /// `None` when any diagnostic is an error.
    pub value: Option<T>,
    pub diagnostics: Vec<Diagnostic>,
    /// The absolute path of every file on disk that it depends on.
    pub files: Vec<PathBuf>,
}

/// Loads descriptions. It reads each file once, so use a new one to see edits.
pub struct Loader {
    files: Files,
    /// Each resolved controller and its mistakes, by the top of its file.
    controllers: HashMap<Span, (Option<Arc<Controller>>, Report)>,
    is_checking: bool,
}

/// One attempt at a load, and what it has met so far.
#[derive(Default)]
struct Job {
    undone: Undone,
    report: Report,
    paths: Vec<PathBuf>,
    read: FilesRead,
}

impl Default for Loader {
    fn default() -> Self {
        Self::new()
    }
}

impl Loader {
    /// Finds names in the built-in catalogue.
    pub fn new() -> Self {
        Self {
            files: Files::new(catalogue::built_in(), true),
            controllers: HashMap::new(),
            is_checking: true,
        }
    }

    /// The same without the slow checks of a panel's steps, which the built-in catalogue has passed.
    /// It is for listing that catalogue, and nothing may drive glass with what it loads.
    pub fn for_listing() -> Self {
        Self { is_checking: false, ..Self::new() }
    }

    /// Finds names in a folder that is laid out like the built-in catalogue.
    pub fn with_catalogue(folder: &Path) -> io::Result<Self> {
        let files = Files::new(catalogue::in_folder(folder)?, false);
        let mut loader = Self { files, controllers: HashMap::new(), is_checking: true };
        let (compat, mut report) = (folder.join(catalogue::COMPAT), Report::default());
        if compat.exists() {
            loader.files.set_compat(&read_file(&compat)?, &mut report);
        }
        if report.has_errors() {
            return Err(io::Error::other(format!("\n{}", loader.render(&report.into_sorted()))));
        }
        Ok(loader)
    }

    pub fn panel_ids(&self) -> Vec<String> {
        self.ids(Kind::Panel)
    }

    pub fn controller_ids(&self) -> Vec<String> {
        self.ids(Kind::Controller)
    }

    pub fn board_ids(&self) -> Vec<String> {
        self.ids(Kind::Board)
    }

    /// Loads a board and its panels, by id, by the name on its box, or by a path.
    pub fn board(&mut self, name: &str, base: &Path) -> Loaded<Board> {
        self.load(name, &[Kind::Board], base, Self::build_board)
    }

    /// Whether a name is a board's, and no panel's.
    pub fn is_board(&mut self, name: &str, base: &Path) -> bool {
        let mut find = |kind| self.files.find(name, &[kind], &base.into(), Span::default());
        find(Kind::Panel).or_else(|_| find(Kind::Board)).is_ok_and(|it| it.kind() == Kind::Board)
    }

    /// Loads a panel by id, by alias, or by a path that is relative to `base`.
    pub fn panel(&mut self, name: &str, base: &Path) -> Loaded<Panel> {
        self.load(name, &[Kind::Panel], base, Self::build_panel)
    }

    /// Loads a panel from text, which diagnostics call `file_name`.
    pub fn panel_from_text(&mut self, file_name: &str, text: &str, base: &Path) -> Loaded<Panel> {
        let top = self.files.add_text(file_name, text, base.into());
        self.build(&top, Self::build_panel)
    }

    /// The panel as far as it resolves, whatever rules it breaks. Nothing may drive glass with it.
    pub fn draft_from_text(&mut self, text: &str, base: &Path) -> Option<Panel> {
        let top = self.files.add_text("draft.toml", text, base.into());
        self.build_panel(top, &mut Job::default())
    }

    pub fn controller(&mut self, name: &str, base: &Path) -> Loaded<Arc<Controller>> {
        self.load(name, &[Kind::Controller], base, Self::build_controller)
    }

    /// Checks a file of any kind.
    pub fn check(&mut self, name: &str, base: &Path) -> Loaded<Kind> {
        self.load(name, Kind::ALL, base, |loader, top, job| match top.kind() {
            Kind::Panel => loader.build_panel(top, job).map(|_| Kind::Panel),
            Kind::Controller => loader.build_controller(top, job).map(|_| Kind::Controller),
            Kind::Board => loader.build_board(top, job).map(|_| Kind::Board),
        })
    }

    /// The text of a file of any kind, valid or not.
    pub fn source(&mut self, name: &str, base: &Path) -> Loaded<String> {
        self.load(name, Kind::ALL, base, |_, top, job| {
            job.paths.extend(top.path.clone());
            Some(top.text.clone())
        })
    }

    /// Whether a panel's files list `[[chips]]`. That is far quicker than to load it.
    pub fn lists_chips(&mut self, name: &str, base: &Path) -> bool {
        let files = self.load(name, &[Kind::Panel], base, |loader, top, job| {
            loader.ancestry(Arc::clone(&top), Kind::Panel, top.top, job)
        });
        files_of(&files.value.unwrap_or_default()).iter().any(|file| file.chips.is_some())
    }

    /// What the rules say of a panel that has been changed since it was loaded.
    pub fn recheck(panel: &Panel) -> Vec<Diagnostic> {
        let mut report = Report::default();
        check::panel(panel, true, Span::default(), &mut report);
        report.into_sorted()
    }

    pub fn sources(&self) -> &SourceMap {
        &self.files.sources
    }

    /// Plain text in the style of rustc, with a blank line between diagnostics.
    pub fn render(&self, diagnostics: &[Diagnostic]) -> String {
        let texts: Vec<String> = diagnostics.iter().map(|one| one.render(self.sources())).collect();
        texts.join("\n\n")
    }

    fn ids(&self, kind: Kind) -> Vec<String> {
        let entries = self.files.catalogue.iter().filter(|entry| entry.kind() == kind);
        let mut ids: Vec<String> = entries.map(|entry| entry.id().into()).collect();
        ids.sort();
        ids
    }

    fn load<T>(
        &mut self,
        name: &str,
        kinds: &[Kind],
        base: &Path,
        build: impl Fn(&mut Self, Arc<ParsedFile>, &mut Job) -> Option<T>,
    ) -> Loaded<T> {
        match self.files.find(name, kinds, &base.into(), Span::default()) {
            Ok(top) => self.build(&top, build),
            Err(error) => Loaded { value: None, diagnostics: vec![error], files: Vec::new() },
        }
    }

    /// A user's file may need some of the catalogue's changes undone.
    fn build<T>(
        &mut self,
        top: &Arc<ParsedFile>,
        build: impl Fn(&mut Self, Arc<ParsedFile>, &mut Job) -> Option<T>,
    ) -> Loaded<T> {
        let compat = Arc::clone(&self.files.compat);
        let mut attempt = |undone: &Undone| {
            let mut job = Job { undone: undone.clone(), ..Job::default() };
            let value = build(self, Arc::clone(top), &mut job);
            Attempt { value: (value, job.paths), report: job.report, read: job.read }
        };
        let Attempt { value: (value, paths), report, .. } = match &top.file {
            Some(file) if !file.is_in_catalogue => {
                compat::best_attempt(&compat.changes, file.format(), attempt)
            }
            _ => attempt(&Undone::new()),
        };
        let value = value.filter(|_| !report.has_errors());
        Loaded { value, diagnostics: report.into_sorted(), files: paths }
    }

    fn build_panel(&mut self, top: Arc<ParsedFile>, job: &mut Job) -> Option<Panel> {
        let own = self.ancestry(Arc::clone(&top), Kind::Panel, top.top, job)?;
        let own_files = files_of(&own);
        let Some(section) = &own_files.last()?.panel else {
            let error = Rule::MissingKey.at(top.top, "there is no `[panel]` section");
            job.report.add(error.help("add `[panel]`, with at least an `id`"));
            return None;
        };
        let naming = own.iter().rev().find_map(|parsed| {
            Some((parsed, parsed.file.as_ref()?.panel.as_ref()?.controller.as_ref()?))
        });
        let (holder, name) = job.report.keep(required(naming, "controller", section.span))?;
        let chip_top = self.follow(holder, name, Kind::Controller, job)?;
        let chip = self.ancestry(chip_top, Kind::Controller, name.span, job)?;
        let chip_files = files_of(&chip);

        let controller = if own_files.iter().any(|file| resolve::alters_controller(file)) {
            Arc::new(resolve::controller(&chip_files, &own_files, &mut job.report)?)
        } else {
            self.shared_controller(&chip, job)?
        };
        let lent = self.lent_sequences(controller.family, chip_files.first()?, &own_files, job);
        let chip_files: Vec<&File> = lent.iter().chain(chip_files).collect();
        let compat = &self.files.compat;
        let (panel, has_every_step) =
            resolve::panel(controller, &chip_files, &own_files, compat, &mut job.report)?;
        let own_text = Span { end: top.top.start + top.text.len(), ..top.top };
        if self.is_checking {
            check::panel(&panel, has_every_step, own_text, &mut job.report);
        }
        job.report.anchor(own_text, panel.span, "for this panel");
        Some(panel)
    }

    /// What the catalogue's panels run, and a base file of the user's own may be too old to have.
    fn lent_sequences(
        &mut self,
        family: Family,
        base: &File,
        panel_files: &[&File],
        job: &mut Job,
    ) -> Option<File> {
        let compat = Arc::clone(&self.files.compat);
        let names = compat.newer_sequences.to_lend(base, panel_files);
        if names.is_empty() {
            return None;
        }
        let (id, here) = (family.to_string(), Folder::default());
        let lender = self.files.find(&id, &[Kind::Controller], &here, Span::default()).ok()?;
        job.paths.extend(lender.path.clone());
        Some(NewerSequences::lend(&names, lender.file.as_ref()?))
    }

    fn build_board(&mut self, top: Arc<ParsedFile>, job: &mut Job) -> Option<Board> {
        job.paths.extend(top.path.clone());
        job.report.append(&top.report);
        let file = top.file.as_ref()?;
        job.report.keep(may_follow(&[], &top, Kind::Board, top.top))?;
        let section = file.board.as_ref()?;
        let panels = section.revisions.iter().map(|revision| {
            let panel = self.follow(&top, revision.panel.as_ref()?, Kind::Panel, job)?;
            let file = panel.path.clone();
            Some((self.build_panel(panel, job)?, file))
        });
        let panels = panels.collect();
        let board = resolve::board(file, section, panels, &mut job.report)?;
        check::board(&board, &mut job.report);
        Some(board)
    }

    fn build_controller(&mut self, top: Arc<ParsedFile>, job: &mut Job) -> Option<Arc<Controller>> {
        let chip = self.ancestry(Arc::clone(&top), Kind::Controller, top.top, job)?;
        self.shared_controller(&chip, job)
    }

    fn shared_controller(
        &mut self,
        chip: &[Arc<ParsedFile>],
        job: &mut Job,
    ) -> Option<Arc<Controller>> {
        if !job.undone.is_empty() {
            return resolve::controller(&files_of(chip), &[], &mut job.report).map(Arc::new);
        }
        let (controller, report) = self.controllers.entry(chip.last()?.top).or_insert_with(|| {
            let mut report = Report::default();
            (resolve::controller(&files_of(chip), &[], &mut report).map(Arc::new), report)
        });
        job.report.append(report);
        controller.clone()
    }

    fn follow(
        &mut self,
        from: &ParsedFile,
        name: &At<String>,
        kind: Kind,
        job: &mut Job,
    ) -> Option<Arc<ParsedFile>> {
        job.report.keep(self.files.find(name, &[kind], &from.folder, name.span))
    }

    /// A file and those that it extends, oldest first. All of them have parsed.
    fn ancestry(
        &mut self,
        top: Arc<ParsedFile>,
        kind: Kind,
        mut named_at: Span,
        job: &mut Job,
    ) -> Option<Vec<Arc<ParsedFile>>> {
        let mut chain: Vec<Arc<ParsedFile>> = Vec::new();
        let mut next = Some(top);
        while let Some(parsed) = next {
            let parsed = self.files.before(&job.undone, parsed);
            job.paths.extend(parsed.path.clone());
            job.report.append(&parsed.report);
            let file = parsed.file.as_ref()?;
            job.read.add(file);
            job.report.keep(may_follow(&chain, &parsed, kind, named_at))?;
            next = None;
            if let Some(parent) = &file.extends {
                named_at = parent.span;
                next = Some(self.follow(&parsed, parent, kind, job)?);
            }
            chain.push(parsed);
        }
        chain.reverse();
        Some(chain)
    }
}

/// Whether a file can be the next ancestor in a chain.
fn may_follow(
    chain: &[Arc<ParsedFile>],
    parsed: &ParsedFile,
    kind: Kind,
    span: Span,
) -> Result<(), Diagnostic> {
    let name = &parsed.name;
    if chain.iter().any(|earlier| earlier.top == parsed.top) {
        let names: Vec<&str> = chain.iter().map(|file| file.name.as_str()).collect();
        let message = format!("`extends` goes in a cycle: {} -> {name}", names.join(" -> "));
        Err(Rule::Cycle.at(span, message).help("remove one `extends`"))
    } else if chain.len() == limits::LAYERS {
        Err(Diagnostic::too_many(span, limits::LAYERS, "files extend each other"))
    } else if parsed.kind() != kind {
        let message = format!("`{name}` does not describe a {kind}");
        Err(Rule::BadValue
            .at(span, message)
            .help(format!("a {kind} file has a `[{kind}]` section")))
    } else {
        Ok(())
    }
}

fn files_of(chain: &[Arc<ParsedFile>]) -> Vec<&File> {
    chain.iter().filter_map(|parsed| parsed.file.as_ref()).collect()
}

//! Mistakes in a description, and how they are shown.

mod finding;
mod rule;
mod source;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

pub use finding::{Finding, Help};
pub use rule::{Rule, Severity};
pub use source::{Location, SourceMap, Span};

/// One mistake: where it is, its cause and its fix.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub rule: Rule,
    pub severity: Severity,
    /// Boxed, since most functions of the front end return a diagnostic as their error.
    pub finding: Box<Finding>,
    /// What follows for the picture. The proof adds it, where the rule has not said so itself.
    pub consequence: Option<String>,
    /// Empty when the mistake is in no file, as with an unknown panel id.
    pub span: Span,
    /// Other places that explain it.
    pub related: Vec<(Span, String)>,
    pub help: Option<Help>,
    /// Format 1 let this pass, so there it is only a warning.
    pub is_strict: bool,
}

impl Rule {
    /// The mistake of breaking this rule at a place.
    pub fn at(self, span: impl Into<Span>, finding: impl Into<Finding>) -> Diagnostic {
        Diagnostic {
            rule: self,
            severity: self.severity(),
            finding: Box::new(finding.into()),
            consequence: None,
            span: span.into(),
            related: Vec::new(),
            help: None,
            is_strict: false,
        }
    }
}

impl Diagnostic {
    /// The mistake of having more of something than its limit.
    pub fn too_many(span: impl Into<Span>, limit: usize, what: &str) -> Self {
        Rule::Limit.at(span, format!("more than {limit} {what}"))
    }

    /// Says how to mend it.
    #[must_use]
    pub fn help(mut self, help: impl Into<Help>) -> Self {
        self.help = Some(help.into());
        self
    }

    #[must_use]
    pub fn related(mut self, span: impl Into<Span>, label: impl Into<String>) -> Self {
        self.related.push((span.into(), label.into()));
        self
    }

    /// Marks a finding that is an error from format 2 on, and a warning before.
    #[must_use]
    pub fn strict(self) -> Self {
        Self { is_strict: true, severity: Severity::Error, ..self }
    }

    /// Offers the nearest of the names that would have been right, or else lists them.
    #[must_use]
    pub fn suggest<S: AsRef<str>>(self, wrong: &str, names: impl IntoIterator<Item = S>) -> Self {
        let names: Vec<S> = names.into_iter().collect();
        let names: Vec<&str> = names.iter().map(S::as_ref).collect();
        match nearest(wrong, &names) {
            Some(name) => self.help(Help::Meant(name.into())),
            None if names.is_empty() => self,
            None => self.help(Help::Choices(names.into_iter().map(String::from).collect())),
        }
    }

    /// What is wrong, in a sentence.
    pub fn message(&self) -> String {
        match &self.consequence {
            Some(consequence) => format!("{}, so {consequence}", self.finding),
            None => self.finding.to_string(),
        }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// Plain text in the style of rustc.
    pub fn render(&self, sources: &SourceMap) -> String {
        let level = if self.is_error() { Level::ERROR } else { Level::WARNING };
        let rule = self.rule.to_string();
        let mut group = Group::with_title(level.primary_title(self.message()).id(&rule));

        let primary = (self.span, AnnotationKind::Primary, "");
        let related = self
            .related
            .iter()
            .map(|(span, label)| (*span, AnnotationKind::Context, label.as_str()));
        let mut files: Vec<(&str, &str, Vec<_>)> = Vec::new();
        for (span, kind, label) in std::iter::once(primary).chain(related) {
            let Some((name, text, range)) = sources.find(span) else { continue };
            let annotation = kind.span(range).label((!label.is_empty()).then_some(label));
            match files.iter_mut().find(|file| file.0 == name) {
                Some(file) => file.2.push(annotation),
                None => files.push((name, text, vec![annotation])),
            }
        }
        for (name, text, annotations) in files {
            group = group.element(Snippet::source(text).path(name).annotations(annotations));
        }
        if let Some(help) = &self.help {
            group = group.element(Level::HELP.message(help.to_string()));
        }
        if self.is_strict && !self.is_error() {
            group = group.element(Level::NOTE.message("with `format = 2` this is an error"));
        }
        Renderer::plain().render(&[group])
    }
}

/// The name that `wrong` is most likely a slip for.
pub fn nearest<'a>(wrong: &str, names: &[&'a str]) -> Option<&'a str> {
    const LONGEST_NAME: usize = 80;
    if wrong.len() > LONGEST_NAME {
        return None;
    }
    let wrong = wrong.to_lowercase();
    let distance = |name: &str| strsim::osa_distance(&wrong, &name.to_lowercase());
    let (distance, name) =
        names.iter().map(|name| (distance(name), *name)).min_by_key(|pair| pair.0)?;
    (distance <= wrong.len().div_ceil(3)).then_some(name)
}

/// The mistakes found so far. Reading goes on after one, so that a run reports them all.
#[derive(Clone, Debug, Default)]
pub struct Report {
    diagnostics: Vec<Diagnostic>,
    excused: Vec<Finding>,
}

impl Report {
    /// Past this many of one severity, more would help nobody.
    const MOST: usize = 100;

    /// Adds a mistake, unless it is already here: modes share steps, and each mode is checked.
    pub fn add(&mut self, diagnostic: Diagnostic) {
        let same = |old: &Diagnostic| {
            (old.rule, old.span, &old.finding)
                == (diagnostic.rule, diagnostic.span, &diagnostic.finding)
        };
        let peers =
            self.diagnostics.iter().filter(|old| old.severity == diagnostic.severity).count();
        if peers < Self::MOST
            && !self.diagnostics.iter().any(same)
            && !self.excused.contains(&diagnostic.finding)
        {
            self.diagnostics.push(diagnostic);
        }
    }

    /// Drops later mistakes with this finding, which would only echo an error that is already here.
    pub fn excuse(&mut self, finding: Finding) {
        self.excused.push(finding);
    }

    /// Keeps the mistake, if there is one, and otherwise hands the value on.
    pub fn keep<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|diagnostic| self.add(diagnostic)).ok()
    }

    pub fn append(&mut self, other: &Report) {
        for diagnostic in &other.diagnostics {
            self.add(diagnostic.clone());
        }
        self.excused.extend_from_slice(&other.excused);
    }

    /// Ties each mistake that lies wholly outside a text to a place inside it.
    pub fn anchor(&mut self, text: Span, place: Span, label: &str) {
        for diagnostic in &mut self.diagnostics {
            let is_related = diagnostic.related.iter().any(|(span, _)| text.contains(*span));
            if !is_related && !text.contains(diagnostic.span) {
                diagnostic.related.push((place, label.into()));
            }
        }
    }

    pub fn iter_mut(&mut self) -> impl DoubleEndedIterator<Item = &mut Diagnostic> {
        self.diagnostics.iter_mut()
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// The mistakes, in the order of the text.
    pub fn into_sorted(mut self) -> Vec<Diagnostic> {
        self.diagnostics.sort_by_key(|diagnostic| diagnostic.span);
        self.diagnostics
    }
}

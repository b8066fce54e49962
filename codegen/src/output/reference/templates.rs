//! The template engine, with the built-in templates under the user's own.

use std::io::ErrorKind::NotFound;
use std::path::{Component, Path};

use minijinja::syntax::SyntaxConfig;
use minijinja::{AutoEscape, Environment, ErrorKind, UndefinedBehavior, Value};

use super::markup::{self, Format};
use super::stamp;
use super::words::text_of;
use crate::load::read_file;

macro_rules! built_in {
    ($($name:literal),* $(,)?) => { &[$(($name, include_str!(concat!("templates/", $name)))),*] };
}

const BUILT_IN: &[(&str, &str)] = built_in![
    "panel.md",
    "controller.md",
    "board.md",
    "index.md",
    "parts.md",
    "panel.html",
    "controller.html",
    "board.html",
    "index.html",
    "parts.html",
    "base.html",
    "style.css",
    "filter.js",
    "search.js",
];
/// Stops a template that loops without end. A panel with the most steps allowed takes less.
const FUEL: u64 = 20_000_000;

pub struct Templates {
    environment: Environment<'static>,
    format: Format,
}

impl Templates {
    pub fn new(format: Format, overrides: Option<&Path>) -> Result<Self, String> {
        if let Some(folder) = overrides {
            has_templates(folder, format)?;
        }
        let mut syntax = SyntaxConfig::builder();
        syntax.trim_blocks(true).lstrip_blocks(true).keep_trailing_newline(true);

        let mut environment = Environment::new();
        environment.set_syntax(syntax.build().map_err(describe)?);
        environment.set_undefined_behavior(UndefinedBehavior::Strict);
        environment.set_fuel(Some(FUEL));
        // The formatter does the escaping. This makes macros and blocks yield text that it trusts.
        environment.set_auto_escape_callback(move |_| match format {
            Format::Html => AutoEscape::Html,
            Format::Markdown => AutoEscape::Custom("markdown".into()),
        });
        environment.set_formatter(move |out, _, value| {
            let text = value.to_string();
            Ok(out.write_str(&if value.is_safe() { text } else { format.escape(&text) })?)
        });
        let safe = Value::from_safe_string;
        environment.add_filter("code", move |text: &str| safe(format.code(text)));
        environment.add_filter("inline", move |text: &str| safe(format.inline(text)));
        environment.add_filter("prose", move |text: &str| safe(format.prose(text)));
        environment.add_filter("listing", move |text: &str, language: &str| {
            safe(format.listing(text, language))
        });
        environment.add_filter("anchor", markup::anchor);
        let folder = overrides.map(Path::to_owned);
        environment.set_loader(move |name| load(folder.as_deref(), name));
        Ok(Self { environment, format })
    }

    /// A whole file, with its mark.
    pub fn render(&self, page: &str, context: Value) -> Result<Vec<u8>, String> {
        let template = self.environment.get_template(&format!("{page}.{}", self.format));
        template.and_then(|template| template.render(context)).map(stamp::text).map_err(describe)
    }
}

/// A folder that replaces nothing is a slip, which built-in pages would hide.
fn has_templates(folder: &Path, format: Format) -> Result<(), String> {
    let names = BUILT_IN.iter().map(|(name, _)| *name);
    let mut in_use = names.filter(|name| name.ends_with(".md") == (format == Format::Markdown));
    if in_use.any(|name| folder.join(name).exists()) {
        return Ok(());
    }
    let problem = if folder.is_dir() { "holds no template" } else { "is not a folder" };
    Err(format!(
        "`{}` {problem}: it needs `panel.{format}`, `controller.{format}`, `board.{format}` or `index.{format}`",
        folder.display()
    ))
}

fn load(folder: Option<&Path>, name: &str) -> Result<Option<String>, minijinja::Error> {
    let stays_inside =
        Path::new(name).components().all(|part| matches!(part, Component::Normal(_)));
    match folder.filter(|_| stays_inside).map(|folder| read_file(&folder.join(name))) {
        Some(Ok(text)) => Ok(Some(text)),
        Some(Err(error)) if error.kind() != NotFound => {
            let message = format!("cannot read `{name}`: {error}");
            Err(minijinja::Error::new(ErrorKind::InvalidOperation, message))
        }
        _ => Ok(BUILT_IN.iter().find(|entry| entry.0 == name).map(|entry| entry.1.into())),
    }
}

/// An error in an included template is the source of one in the template that includes it.
fn describe(error: minijinja::Error) -> String {
    if error.kind() == ErrorKind::OutOfFuel {
        return format!("a template loops for too long: {error}");
    }
    let first: &dyn std::error::Error = &error;
    let chain = std::iter::successors(Some(first), |error| error.source());
    format!("a template failed: {}", text_of(chain.last()))
}

//! `inkspec check`.

use inkspec_codegen::diagnostic::{Diagnostic, SourceMap, Span};
use inkspec_codegen::text::{counted, joined};
use serde_json::{Value, json};

use crate::failure::{Failure, Result};
use crate::{catalogue, console};

/// Check descriptions against the rules
#[derive(clap::Args)]
#[command(after_help = "Examples:
  inkspec check my-panel.toml
  inkspec check --deny-warnings --json panels/*.toml")]
pub struct Args {
    /// Panels, controllers or boards, by id, alias or path [default: the whole catalogue]
    #[arg(value_name = "PANEL")]
    panels: Vec<String>,
    /// Fail on warnings too
    #[arg(long)]
    deny_warnings: bool,
    /// Print the diagnostics on standard output, as an array of {severity, rule, message, file,
    /// line, column, help, related}
    #[arg(long)]
    json: bool,
}

impl Args {
    pub fn run(self) -> Result {
        let mut loader = catalogue::loader()?;
        let names = match self.panels.is_empty() {
            true => [loader.controller_ids(), loader.panel_ids(), loader.board_ids()].concat(),
            false => self.panels,
        };
        let mut found: Vec<Diagnostic> = Vec::new();
        for name in &names {
            // Files share their ancestors, and so their mistakes.
            let mut diagnostics = loader.check(name, catalogue::here()).diagnostics;
            diagnostics.retain(|diagnostic| !found.contains(diagnostic));
            found.extend(diagnostics);
        }

        let errors = found.iter().filter(|diagnostic| diagnostic.is_error()).count();
        let warnings = found.len() - errors;
        if self.json {
            console::print_json(&found.iter().map(|one| to_json(one, loader.sources())).collect())?;
        } else {
            if !found.is_empty() {
                console::note(format_args!("{}\n", loader.render(&found)));
            }
            let counts = [(errors, "error"), (warnings, "warning")].into_iter();
            let counts = counts.filter(|pair| pair.0 > 0).map(|(count, noun)| counted(count, noun));
            let verdict = if found.is_empty() { "ok".into() } else { joined(counts, ", ") };
            console::print(format!(
                "checked {}: {verdict}\n",
                counted(names.len(), "description")
            ))?;
        }
        match errors > 0 || (self.deny_warnings && warnings > 0) {
            true => Err(Failure::Reported),
            false => Ok(()),
        }
    }
}

fn to_json(diagnostic: &Diagnostic, sources: &SourceMap) -> Value {
    let placed = |span: Span, message: &str| {
        let place = sources.locate(span);
        json!({
            "message": message,
            "file": place.map(|place| place.file),
            "line": place.map(|place| place.line),
            "column": place.map(|place| place.column),
        })
    };
    let mut value = placed(diagnostic.span, &diagnostic.message());
    value["severity"] = json!(if diagnostic.is_error() { "error" } else { "warning" });
    value["rule"] = json!(diagnostic.rule.to_string());
    value["help"] = json!(diagnostic.help.as_ref().map(ToString::to_string));
    value["related"] = diagnostic.related.iter().map(|(span, text)| placed(*span, text)).collect();
    value
}

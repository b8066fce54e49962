//! Gets a description past the checker, with a waiver wherever the vendor breaks a rule.

use std::path::Path;

use inkspec_codegen::diagnostic::{Diagnostic, Help, Rule};
use inkspec_codegen::load::Loader;
use inkspec_codegen::model::Panel;
use inkspec_sim::Error;

use super::document::Document;

/// A waiver can bring another broken rule to light, but not for many rounds.
const MOST_ROUNDS: usize = 10;

/// A description that was made from a trace.
pub struct Imported {
    /// A description that passes the checker.
    pub text: String,
    /// What was guessed or left out. The text opens with these too.
    pub notes: Vec<String>,
    /// The checker's warnings, rendered.
    pub warnings: String,
}

/// Answers what the checker finds, and returns the result with its panel.
pub fn finish(
    document: &mut Document,
    loader: &mut Loader,
    file_name: &str,
) -> Result<(Imported, Panel), Error> {
    let mut round = 0;
    loop {
        let (text, step_lines) = document.render();
        let loaded = loader.panel_from_text(file_name, &text, Path::new(""));
        round += 1;
        if round < MOST_ROUNDS {
            // What OTP supplies changes the other findings, so it has a round of its own.
            let unsent = loaded.diagnostics.iter().filter_map(unsent_command);
            if unsent.filter(|name| document.leave_to_otp(name)).count() > 0 {
                continue;
            }
            let mut has_waived = false;
            for found in &loaded.diagnostics {
                let spans =
                    [found.span].into_iter().chain(found.related.iter().map(|related| related.0));
                let places = spans.filter_map(|span| loader.sources().locate(span));
                let mut own = places.filter(|place| place.file == file_name);
                let step =
                    own.find_map(|place| step_lines.iter().position(|line| *line == place.line));
                has_waived |= step.is_some_and(|step| waive(document, step, found));
            }
            if has_waived {
                continue;
            }
        }
        let warnings = loader.render(&loaded.diagnostics);
        return match loaded.value {
            Some(panel) => Ok((Imported { text, notes: document.notes.clone(), warnings }, panel)),
            None => Err(refusal(&loaded.diagnostics)),
        };
    }
}

/// No file is written, so the findings go without their places in it.
fn refusal(diagnostics: &[Diagnostic]) -> Error {
    let mut text = String::from("no description of this trace passes the checks");
    for error in diagnostics.iter().filter(|found| found.is_error()) {
        let advice = match error.rule {
            Rule::PanelTooLarge => {
                ". Check --width and --height, or leave out --controller to get the best fit"
            }
            _ => "",
        };
        text += &format!("\n  {}: {}{advice}", error.rule, error.message());
    }
    Error::Panel(text)
}

/// The command that a finding offers to leave to OTP.
fn unsent_command(found: &Diagnostic) -> Option<&str> {
    let Some(Help::LeaveToOtp(command)) = &found.help else { return None };
    Some(command)
}

/// False if the step cannot waive that rule, or does so already.
fn waive(document: &mut Document, step: usize, found: &Diagnostic) -> bool {
    let (rule, message) = (found.rule.to_string(), found.message());
    let Some(line) = document.step_mut(step).filter(|line| !line.action.starts_with("run ")) else {
        return false;
    };
    if matches!(found.rule, Rule::UnknownOpcode | Rule::Unused) || line.waivers.contains_key(&rule)
    {
        return false;
    }
    // A waiver silences the checker, so each waived rule is mentioned once.
    let opening = format!("The rule `{rule}` is waived");
    line.waivers.insert(rule, format!("As in the trace: {message}."));
    let advice = match found.rule {
        Rule::GateCount | Rule::Resolution => {
            " Check --width and --height: the width runs along the sources."
        }
        _ => "",
    };
    if !document.notes.iter().any(|note| note.starts_with(&opening)) {
        document.notes.push(format!("{opening}: {message}.{advice}"));
    }
    true
}

//! Gets a description past the checker, with a waiver wherever the vendor breaks a rule.

use std::path::Path;

use inkspec_codegen::diagnostic::{Diagnostic, Help, Rule, Span};
use inkspec_codegen::load::Loader;
use inkspec_codegen::model::Panel;
use inkspec_sim::Error;

use super::document::Document;
use super::step::Action;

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
        let text = document.render();
        let loaded = loader.panel_from_text(file_name, &text, Path::new(""));
        round += 1;
        if round < MOST_ROUNDS {
            // What OTP supplies changes the other findings, so it has a round of its own.
            let unsent = loaded.diagnostics.iter().filter_map(unsent_command);
            if unsent.filter(|name| document.leave_to_otp(name)).count() > 0 {
                continue;
            }
            let own_line = |span| {
                let place = loader.sources().locate(span)?;
                (place.file == file_name).then_some(place.line)
            };
            if waive(document, &text, &loaded.diagnostics, own_line) {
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
    Error::Refused(text)
}

/// The command that a finding offers to leave to OTP.
fn unsent_command(found: &Diagnostic) -> Option<&str> {
    let Some(Help::LeaveToOtp(command)) = &found.help else { return None };
    Some(command)
}

/// Waives each finding at the first of its places that is a step. False if that adds no waiver.
fn waive(
    document: &mut Document,
    text: &str,
    findings: &[Diagnostic],
    line_of: impl Fn(Span) -> Option<usize>,
) -> bool {
    let (mut steps, mut waived) = (document.steps_by_line(text), Vec::new());
    for found in findings.iter().filter(|it| !matches!(it.rule, Rule::UnknownOpcode | Rule::Unused))
    {
        let spans = [found.span].into_iter().chain(found.related.iter().map(|related| related.0));
        let on_line = |line| steps.iter().position(|(own, _)| *own == line);
        let Some(index) = spans.filter_map(&line_of).find_map(on_line) else { continue };
        let step = &mut steps[index].1;
        if !matches!(step.action, Action::Run(_)) && !step.waivers.contains_key(&found.rule) {
            step.waivers.insert(found.rule, format!("As in the trace: {}.", found.message()));
            waived.push(found);
        }
    }
    // A waiver silences the checker, so each waived rule is mentioned once.
    for found in waived.iter().filter(|found| document.waived.insert(found.rule)) {
        let (rule, message) = (found.rule, found.message());
        let advice = match rule {
            Rule::GateCount | Rule::Resolution => {
                " Check --width and --height: the width runs along the sources."
            }
            _ => "",
        };
        document.notes.push(format!("The rule `{rule}` is waived: {message}.{advice}"));
    }
    !waived.is_empty()
}

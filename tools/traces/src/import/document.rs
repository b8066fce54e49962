//! The description as text, with a waiver wherever the checker finds the vendor breaking a rule.

use std::fmt::Write as _;
use std::path::Path;

use inkspec_codegen::diagnostic::{Diagnostic, Rule};
use inkspec_codegen::load::Loader;
use inkspec_codegen::model::Panel;

use super::candidate::Candidate;
use super::layout::Layout;
use super::request::{Glass, Request};
use super::steps::Line;
use super::waveforms::Waveforms;
use inkspec_sim::Error;

/// A waiver can bring another broken rule to light, but not for many rounds.
const MOST_ROUNDS: usize = 4;

/// A description that was made from a trace.
pub struct Imported {
    /// A description that passes the checker.
    pub text: String,
    /// What was guessed or left out. The text opens with these too.
    pub notes: Vec<String>,
    /// The checker's warnings, rendered.
    pub warnings: String,
}

#[derive(Clone)]
pub struct Section {
    name: String,
    keys: Vec<(String, String)>,
    lists: Vec<(&'static str, Vec<Line>)>,
}

impl Section {
    pub fn new(name: &str) -> Self {
        Self { name: name.into(), keys: Vec::new(), lists: Vec::new() }
    }

    pub fn key(&mut self, key: &str, value: String) {
        self.keys.push((key.into(), value));
    }

    pub fn list(&mut self, key: &'static str, lines: Vec<Line>) {
        self.lists.push((key, lines));
    }
}

#[derive(Clone)]
pub struct Document {
    pub notes: Vec<String>,
    /// The keys of `[glass]`.
    pub glass: String,
    pub sections: Vec<Section>,
    pub waveforms: Waveforms,
    /// The mode of the trace's main refresh.
    pub first_mode: String,
    pub head: String,
    pub trace_name: String,
}

/// Text as a TOML string.
fn quoted(text: &str) -> String {
    let escaped = text.chars().map(|c| match c {
        '"' | '\\' => format!("\\{c}"),
        _ if c.is_control() => " ".into(),
        _ => c.into(),
    });
    format!("\"{}\"", escaped.collect::<String>())
}

fn id_of(name: &str) -> String {
    let words = name
        .split(|c: char| !c.is_ascii_alphanumeric() && c != '_')
        .filter(|word| !word.is_empty());
    let id: String = words
        .collect::<Vec<_>>()
        .join("-")
        .trim_start_matches(['_', '-'])
        .chars()
        .take(64)
        .collect();
    if id.is_empty() { "imported".into() } else { id.to_lowercase() }
}

impl Document {
    pub fn new(
        request: &Request,
        glass: &Glass,
        candidate: &Candidate,
        notes: Vec<String>,
    ) -> Self {
        let (id, controller) = (quoted(&id_of(&request.name)), quoted(&candidate.controller));
        let inks: Vec<String> = glass.inks.iter().map(|ink| format!("\"{ink}\"")).collect();
        let (Glass { width, height, .. }, inks) = (glass, inks.join(", "));
        let head = match &candidate.twin {
            Some(twin) => {
                format!("format = 1\nextends = {}\n\n[panel]\nid = {id}\n", quoted(&twin.id))
            }
            None => format!(
                "format = 1\n\n[panel]\nid = {id}\ncontroller = {controller}\nwidth = {width}\nheight = {height}\ninks = [{inks}]\n"
            ),
        };
        let first_mode = candidate.twin.as_ref().map_or("full", |twin| &twin.mode).to_owned();
        let trace_name = request.trace_name.clone();
        Self {
            notes,
            glass: String::new(),
            sections: Vec::new(),
            waveforms: Waveforms::default(),
            first_mode,
            head,
            trace_name,
        }
    }

    /// Just enough for the simulator to replay the trace on.
    pub fn probe(&self, y_offset: usize) -> String {
        format!("{}y_offset = {y_offset}\n", self.head)
    }

    pub fn place(&mut self, layout: &Layout) {
        let at = layout.placement;
        let numbers = [
            ("x_offset", at.x_offset),
            ("y_offset", at.y_offset),
            ("ram_width", layout.ram_width.unwrap_or(0)),
        ];
        for (key, number) in numbers.into_iter().filter(|(_, number)| *number > 0) {
            let _ = writeln!(self.head, "{key} = {number}");
        }
        for (key, _) in [("mirror_x", at.mirror_x), ("mirror_y", at.mirror_y)]
            .into_iter()
            .filter(|(_, is_set)| *is_set)
        {
            let _ = writeln!(self.head, "{key} = true");
        }
    }

    /// Waives what the checker finds, and returns the result with its panel.
    pub fn finish(
        &mut self,
        loader: &mut Loader,
        file_name: &str,
    ) -> Result<(Imported, Panel), Error> {
        let mut round = 0;
        loop {
            let (text, step_lines) = self.render();
            let loaded = loader.panel_from_text(file_name, &text, Path::new(""));
            let mut has_waived = false;
            for diagnostic in loaded
                .diagnostics
                .iter()
                .filter(|found| !matches!(found.rule, Rule::UnknownOpcode | Rule::Unused))
            {
                let spans = std::iter::once(diagnostic.span)
                    .chain(diagnostic.related.iter().map(|related| related.0));
                let mut places = spans
                    .filter_map(|span| loader.sources().locate(span))
                    .filter(|place| place.file == file_name);
                if let Some(step) =
                    places.find_map(|place| step_lines.iter().position(|line| *line == place.line))
                {
                    has_waived |= self.waive(step, diagnostic);
                }
            }
            round += 1;
            if has_waived && round < MOST_ROUNDS {
                continue;
            }
            let warnings = loader.render(&loaded.diagnostics);
            return match loaded.value {
                Some(panel) => Ok((Imported { text, notes: self.notes.clone(), warnings }, panel)),
                None => Err(Error::Panel(format!(
                    "no description of this trace passes the checks\n\n{warnings}"
                ))),
            };
        }
    }

    /// False if that rule was waived there already.
    fn waive(&mut self, step: usize, diagnostic: &Diagnostic) -> bool {
        let mut lines = self
            .sections
            .iter_mut()
            .flat_map(|section| &mut section.lists)
            .flat_map(|(_, lines)| lines);
        let Some(line) = lines.nth(step).filter(|line| !line.action.starts_with("run ")) else {
            return false;
        };
        let is_new = !line.waivers.contains_key(&diagnostic.rule.to_string());
        line.waivers
            .entry(diagnostic.rule.to_string())
            .or_insert(format!("As in the trace: {}.", diagnostic.message));
        self.note_waiver(diagnostic);
        is_new
    }

    /// A waiver silences the checker, so each waived rule is mentioned once.
    fn note_waiver(&mut self, diagnostic: &Diagnostic) {
        let opening = format!("The rule `{}` is waived", diagnostic.rule);
        let advice = match diagnostic.rule {
            Rule::GateCount | Rule::Resolution => {
                " Check --width and --height: the width runs along the sources."
            }
            _ => "",
        };
        if !self.notes.iter().any(|note| note.starts_with(&opening)) {
            self.notes.push(format!("{opening}: {}.{advice}", diagnostic.message));
        }
    }

    /// The text, and the line that each step stands on.
    fn render(&self) -> (String, Vec<usize>) {
        let mut text = String::from(
            "# Imported by inkspec from a trace. Its deadlines are generous guesses, not ratings.\n",
        );
        self.notes
            .iter()
            .for_each(|note| _ = writeln!(text, "# {}", note.replace(char::is_control, " ")));
        text += &self.head;
        if !self.glass.is_empty() {
            let _ = write!(text, "\n[glass]\n{}", self.glass);
        }
        let mut step_lines = Vec::new();
        let mut lines_so_far = (0, 0);
        for section in &self.sections {
            let _ = write!(text, "\n[{}]\n", section.name);
            section.keys.iter().for_each(|(key, value)| _ = writeln!(text, "{key} = {value}"));
            for (key, lines) in &section.lists {
                let is_short = lines.len() <= 4 && lines.iter().all(Line::is_plain);
                let _ = write!(text, "{key} = [");
                for (index, line) in lines.iter().enumerate() {
                    text += if !is_short {
                        "\n  "
                    } else if index > 0 {
                        ", "
                    } else {
                        ""
                    };
                    lines_so_far =
                        (text.len(), lines_so_far.1 + text[lines_so_far.0..].matches('\n').count());
                    step_lines.push(lines_so_far.1 + 1);
                    text += &if is_short { format!("{{ {} }}", line.action) } else { step(line) };
                }
                text += if is_short { "" } else { "\n" };
                text += "]\n";
            }
        }
        text += &self.waveforms.to_toml();
        let _ = write!(
            text,
            "\n[[sources]]\nid = \"trace\"\nkind = \"trace\"\ntitle = {}\n",
            quoted(&self.trace_name)
        );
        (text, step_lines)
    }
}

fn step(line: &Line) -> String {
    let waivers: Vec<String> =
        line.waivers.iter().map(|(rule, reason)| format!("{rule} = {}", quoted(reason))).collect();
    let waive = if waivers.is_empty() {
        String::new()
    } else {
        format!(", waive = {{ {} }}", waivers.join(", "))
    };
    let comment =
        if line.comment.is_empty() { String::new() } else { format!(" # {}", line.comment) };
    format!("{{ {}{waive} }},{comment}", line.action)
}

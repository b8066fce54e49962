//! The description as text.

use std::collections::BTreeSet;
use std::fmt::Write as _;

use super::candidate::Candidate;
use super::layout::Layout;
use super::request::{Glass, Request};
use super::steps::Line;
use super::waveforms::Waveforms;

pub struct Section {
    pub name: String,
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

    /// Sets a list, in place of any of that name.
    pub fn list(&mut self, key: &'static str, lines: Vec<Line>) {
        self.lists.retain(|(other, _)| *other != key);
        self.lists.push((key, lines));
    }
}

pub struct Document {
    pub notes: Vec<String>,
    /// The keys of `[glass]`.
    pub glass: String,
    pub sections: Vec<Section>,
    pub waveforms: Waveforms,
    /// The mode of the trace's main refresh.
    pub first_mode: String,
    /// It builds on a panel of the catalogue, which has the planes and the steps that send them.
    pub has_twin: bool,
    head: String,
    /// Tables that follow `[panel]`: two chips, or amended commands.
    pub tables: String,
    otp_supplies: BTreeSet<String>,
    trace_name: String,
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
        mut notes: Vec<String>,
    ) -> Self {
        let (id, controller) = (quoted(&id_of(&request.name)), quoted(&candidate.controller));
        let inks: Vec<String> = glass.panel_inks().iter().map(|ink| format!("\"{ink}\"")).collect();
        let (Glass { width, height, .. }, inks) = (glass, inks.join(", "));
        let mut head = match &candidate.twin {
            Some(twin) => {
                format!("format = 2\nextends = {}\n\n[panel]\nid = {id}\n", quoted(&twin.id))
            }
            None => format!(
                "format = 2\n\n[panel]\nid = {id}\ncontroller = {controller}\nwidth = {width}\nheight = {height}\ninks = [{inks}]\n"
            ),
        };
        let (mut chips, has_twin) = (String::new(), candidate.twin.is_some());
        if glass.has_two_selects && !has_twin {
            head += "chip_selects = 2\n";
            for (first, end) in [(0, glass.chip_width()), (glass.chip_width(), *width)] {
                let _ =
                    write!(chips, "\n[[chips]]\ncolumns = [{first}, {}]\n", end.saturating_sub(1));
            }
            notes.push("The two chips are taken to drive the left and the right half, and neither to be mirrored. Replay the trace to check that.".into());
        }
        let first_mode = candidate.twin.as_ref().map_or("full", |twin| &twin.mode).to_owned();
        let trace_name = request.trace_name.clone();
        Self {
            notes,
            glass: String::new(),
            sections: Vec::new(),
            waveforms: Waveforms::default(),
            first_mode,
            has_twin,
            head,
            tables: chips,
            otp_supplies: BTreeSet::new(),
            trace_name,
        }
    }

    /// Just enough for the simulator to replay the trace on.
    pub fn probe(&self, y_offset: usize) -> String {
        let offset = if y_offset > 0 { format!("y_offset = {y_offset}\n") } else { String::new() };
        self.head.clone() + &offset + &self.facts()[self.head.len()..]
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

    /// Takes it that the panel's OTP supplies a command's value. False if that is known already.
    pub fn leave_to_otp(&mut self, command: &str) -> bool {
        let is_new = self.otp_supplies.insert(quoted(command));
        if is_new {
            self.notes.push(format!("A refresh of the trace goes without `{command}`, so the panel's OTP is taken to supply it."));
        }
        is_new
    }

    /// A step by its place among all of them.
    pub fn step_mut(&mut self, index: usize) -> Option<&mut Line> {
        let lists = self.sections.iter_mut().flat_map(|section| &mut section.lists);
        lists.flat_map(|(_, lines)| lines).nth(index)
    }

    /// The sections that say what the panel is.
    fn facts(&self) -> String {
        let mut glass = self.glass.clone();
        if !self.otp_supplies.is_empty() {
            let names: Vec<&str> = self.otp_supplies.iter().map(String::as_str).collect();
            let _ = writeln!(glass, "otp_supplies = [{}]", names.join(", "));
        }
        let heading = if glass.is_empty() { "" } else { "\n[glass]\n" };
        format!("{}{}{heading}{glass}", self.head, self.tables)
    }

    /// The text, and the line that each step stands on.
    pub fn render(&self) -> (String, Vec<usize>) {
        let mut text = String::from(
            "# Imported by inkspec from a trace. Its deadlines are generous guesses, not ratings.\n",
        );
        self.notes
            .iter()
            .for_each(|note| _ = writeln!(text, "# {}", note.replace(char::is_control, " ")));
        text += &self.facts();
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

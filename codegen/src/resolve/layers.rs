//! Files lie on top of each other, and the last that gives a value decides it.

use std::collections::BTreeMap;

use crate::diagnostic::{Diagnostic, Report, Rule, Span};
use crate::limits;
use crate::syntax::{At, File, GlassSection, ModeEntry, Named, NewerSection, PlaneEntry, Steps};

/// The value from the last layer that gives one.
pub fn latest<'a, L, T>(layers: &[&'a L], key: impl Fn(&'a L) -> &'a Option<T>) -> Option<&'a T> {
    layers.iter().rev().find_map(|layer| key(layer).as_ref())
}

/// Optional text from the last layer that gives it.
pub fn latest_text<'a, L>(layers: &[&'a L], key: impl Fn(&'a L) -> &'a Option<String>) -> String {
    latest(layers, key).map_or_else(String::new, |text| text.trim().into())
}

/// The last entry of each name, with the key that it was given under.
pub fn latest_entries<'a, T>(
    sections: impl IntoIterator<Item = &'a Named<T>>,
    report: &mut Report,
) -> Vec<(&'a At<String>, &'a T)> {
    let entries = sections.into_iter().flatten();
    let by_name: BTreeMap<&str, _> = entries.map(|entry| (entry.0.as_str(), entry)).collect();
    let mut entries: Vec<_> = by_name.into_values().collect();
    if let Some((name, _)) = entries.get(limits::ENTRIES) {
        let message = format!("more than {} entries in one section", limits::ENTRIES);
        report.add(Diagnostic::new(Rule::Limit, name.span, message));
        entries.truncate(limits::ENTRIES);
    }
    entries
}

/// The `[since_format_2]` of one of these files, unless a later one was written without it.
pub fn newer_section<'a>(files: &[&'a File], index: usize) -> Option<&'a NewerSection> {
    let is_wanted = files[index + 1..].iter().all(|file| file.format() > 1);
    files[index].since_format_2.as_ref().filter(|_| is_wanted)
}

/// The sections that say how to drive a panel: a file's own, or those that apply on a condition.
#[derive(Clone, Copy)]
pub struct Layer<'a> {
    pub sequences: &'a Named<Steps>,
    pub planes: &'a Named<PlaneEntry>,
    pub modes: &'a Named<ModeEntry>,
    pub glass: Option<&'a GlassSection>,
    pub of_panel: bool,
    /// The index of its file.
    pub file: usize,
    pub id: &'a str,
    pub format: u8,
}

impl<'a> Layer<'a> {
    /// The layers for a panel with this many inks, oldest first.
    pub fn stack(
        files: &[&'a File],
        chip_files: usize,
        inks: usize,
        report: &mut Report,
    ) -> Vec<Self> {
        let mut layers = Vec::new();
        for (index, file) in files.iter().enumerate() {
            let of_panel = index >= chip_files;
            let File { sequences, planes, modes, glass, .. } = file;
            let glass = glass.as_ref();
            let format = file.format();
            let of_chip = || file.controller.as_ref()?.id.as_ref();
            let id = file.panel.as_ref().map_or_else(of_chip, |panel| panel.id.as_ref());
            let id = id.map_or("", |id| id.as_str());
            let own = Self { sequences, planes, modes, glass, of_panel, file: index, id, format };
            layers.push(own);
            for (count, section) in &file.with_inks {
                match count.parse::<usize>() {
                    Ok(count) if count == inks => layers.push(Self {
                        sequences: &section.sequences,
                        planes: &section.planes,
                        modes: &section.modes,
                        glass: section.glass.as_ref(),
                        ..own
                    }),
                    Ok(_) => {}
                    Err(_) => report.add(
                        Diagnostic::new(
                            Rule::UnknownKey,
                            count.span,
                            format!("`{count}` is not a number of inks"),
                        )
                        .help("write it as `[with_inks.3]`"),
                    ),
                }
            }
            if let Some(NewerSection { sequences, planes, modes, .. }) = newer_section(files, index)
            {
                layers.push(Self { sequences, planes, modes, glass: None, ..own });
            }
        }
        layers
    }

    /// Whether one of its sequences or stages has this text.
    pub fn holds(&self, span: Span) -> bool {
        let stages = self.modes.values().flat_map(|mode| {
            let ModeEntry { init, setup, restore, write, after_load, refresh, sync, sleep, .. } =
                mode;
            [init, setup, restore, write, after_load, refresh, sync, sleep].into_iter().flatten()
        });
        self.sequences.values().chain(stages).any(|list| list.span == span)
    }
}

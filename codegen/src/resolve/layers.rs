//! Files lie on top of each other, and the last that gives a value decides it.

use std::collections::BTreeMap;

use crate::diagnostic::{Diagnostic, Report, Rule};
use crate::limits;
use crate::syntax::{At, File, GlassSection, ModeEntry, Named, PlaneEntry, Steps};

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

/// The sections of a file, or of its `[with_inks.N]`, that say how to drive a panel.
pub struct Layer<'a> {
    pub sequences: &'a Named<Steps>,
    pub planes: &'a Named<PlaneEntry>,
    pub modes: &'a Named<ModeEntry>,
    pub glass: Option<&'a GlassSection>,
    pub of_panel: bool,
    /// The index of its file.
    pub file: usize,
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
            layers.push(Self { sequences, planes, modes, glass, of_panel, file: index });
            for (count, section) in &file.with_inks {
                match count.parse::<usize>() {
                    Ok(count) if count == inks => layers.push(Self {
                        sequences: &section.sequences,
                        planes: &section.planes,
                        modes: &section.modes,
                        glass: section.glass.as_ref(),
                        of_panel,
                        file: index,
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
        }
        layers
    }
}

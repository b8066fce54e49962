//! Files lie on top of each other, and the last that gives a value decides it.

use std::collections::BTreeMap;

use crate::compat::Compat;
use crate::compat::format_1::newer_section;
use crate::diagnostic::{Diagnostic, Report, Rule};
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
        report.add(Diagnostic::too_many(name.span, limits::ENTRIES, "entries in one section"));
        entries.truncate(limits::ENTRIES);
    }
    entries
}

/// The files of one panel and their layers, oldest first, with what the older ones may count on.
#[derive(Clone, Copy)]
pub struct Stack<'a> {
    pub files: &'a [&'a File],
    pub layers: &'a [Layer<'a>],
    pub compat: &'a Compat,
}

impl Stack<'_> {
    /// The same without the files after one.
    pub fn up_to(self, file: usize) -> Self {
        let layers = &self.layers[..self.layers.partition_point(|layer| layer.file <= file)];
        Self { files: &self.files[..=file], layers, ..self }
    }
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
}

impl<'a> Layer<'a> {
    /// The layers for a panel with this many inks, oldest first.
    pub fn all(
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
            let own = Self { sequences, planes, modes, glass, of_panel, file: index };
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
                        Rule::UnknownKey
                            .at(count.span, format!("`{count}` is not a number of inks"))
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
}

//! What is printed on the cables of parts, whether or not the catalogue has them.

use std::collections::HashSet;

use serde::Deserialize;

use super::terms::Terms;
use crate::model::{Ink, Panel};
use crate::text::squash;

/// A line of `cables.toml`.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Part {
    pub part: String,
    pub markings: Vec<String>,
    /// The id of its panel, where that does not go by the part's name.
    panel: Option<String>,
    /// Empty for a part that the catalogue is known to have.
    pub size: String,
    pub controller: String,
    red: bool,
}

/// Each part, after the name by which its panel goes.
pub struct Cables(Vec<(String, Part)>);

impl Cables {
    pub fn built_in() -> Self {
        #[derive(Deserialize)]
        struct File {
            parts: Vec<Part>,
        }
        let file: File = toml::from_str(inkspec_panels::CABLES).expect("a test reads this table");
        let named = |part: Part| (squash(part.panel.as_ref().unwrap_or(&part.part)), part);
        Self(file.parts.into_iter().map(named).collect())
    }

    pub fn of(&self, panel: &Panel) -> Vec<&Part> {
        let names: Vec<String> = names(panel).collect();
        self.0.iter().filter(|(name, _)| names.contains(name)).map(|(_, part)| part).collect()
    }

    /// The parts that are none of these panels.
    pub fn without<'a>(self, panels: impl Iterator<Item = &'a Panel>) -> Vec<Part> {
        let names: HashSet<String> = panels.flat_map(names).collect();
        let others = self.0.into_iter().filter(|(name, _)| !names.contains(name));
        others.map(|(_, part)| part).filter(|part| !part.size.is_empty()).collect()
    }
}

fn names(panel: &Panel) -> impl Iterator<Item = String> {
    [&panel.id, &panel.name].into_iter().chain(&panel.aliases).map(|name| squash(name))
}

impl Part {
    pub fn inks(&self) -> &'static [Ink] {
        if self.red { &[Ink::Black, Ink::White, Ink::Red] } else { &[Ink::Black, Ink::White] }
    }

    /// For a part that the catalogue lacks.
    pub fn terms(&self) -> Terms {
        let mut terms = Terms::default();
        terms.part(&self.part);
        terms.name(&self.controller);
        terms.inks(self.inks());
        self.markings.iter().for_each(|marking| terms.marking(marking));
        let size = self.size.split_once('x');
        if let Some((Ok(width), Ok(height))) = size.map(|size| (size.0.parse(), size.1.parse())) {
            terms.size(width, height);
        }
        terms
    }
}

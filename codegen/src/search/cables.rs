//! What is printed on the cables of parts, whether or not the catalogue has them.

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

#[derive(Deserialize)]
struct Cables {
    parts: Vec<Part>,
}

pub fn parts() -> Vec<Part> {
    toml::from_str::<Cables>(inkspec_panels::CABLES).expect("the built-in table is sound").parts
}

impl Part {
    pub fn is(&self, panel: &Panel) -> bool {
        match &self.panel {
            Some(id) => *id == panel.id,
            None => {
                let part = squash(&self.part);
                let mut names = [&panel.id, &panel.name].into_iter().chain(&panel.aliases);
                names.any(|name| squash(name) == part)
            }
        }
    }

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

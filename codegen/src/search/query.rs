//! What a person typed, and how well something fits it. The pages' `search.js` does the same.

use super::terms::Terms;
use super::words::{plain, tag, words};

/// Words that are on every box, and so tell nothing apart.
const FILLERS: [&str; 14] = [
    "e", "paper", "epaper", "ink", "eink", "display", "screen", "panel", "module", "raw", "inch",
    "pixels", "px", "and",
];
const CONTROLLER_MAKERS: [&str; 6] = ["ssd", "uc", "il", "jd", "hx", "ek"];

/// How well something fits a query. Only the best that is found is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// A part number of this length, which the query goes on from, or a size that it begins.
    Start(usize),
    Whole,
}

#[derive(Debug, Default)]
pub struct Query {
    /// Sizes, inks and modes, which are never part of a longer word.
    tags: Vec<String>,
    /// Any other words.
    names: Vec<String>,
}

impl Query {
    /// `more_fillers` are left out too.
    pub fn new(text: &str, more_fillers: &[&str]) -> Self {
        let mut query = Self::default();
        for word in words(text) {
            let name = plain(&word);
            match tag(&word) {
                Some(tag) => query.tags.push(tag),
                None if name.is_empty() => {}
                None if FILLERS.iter().chain(more_fillers).any(|filler| *filler == name) => {}
                None => query.names.push(name),
            }
        }
        query
    }

    /// Whether it names something, beyond a size, inks and a controller.
    pub fn has_names(&self) -> bool {
        self.names.iter().any(|name| !is_controller(name))
    }

    pub fn fit(&self, terms: &Terms) -> Option<Fit> {
        let has = |word: &String| {
            terms.tags.contains(word) || terms.names.iter().any(|name| name.contains(word))
        };
        let begins = |size: &String| {
            let digits = size.strip_suffix("in").filter(|digits| digits.contains('.'));
            digits.is_some_and(|digits| terms.tags.iter().any(|tag| tag.starts_with(digits)))
        };
        let tag_fit = |tag: &String| match terms.tags.contains(tag) {
            true => Some(Fit::Whole),
            false => begins(tag).then_some(Fit::Start(0)),
        };
        let by_tags =
            self.tags.iter().try_fold(Fit::Whole, |fit, tag| Some(fit.min(tag_fit(tag)?)))?;
        if !self.names.iter().filter(|name| is_controller(name)).all(has) {
            return None;
        }

        // A cable's marking goes on with a date and a lot, which change.
        let typed = self.names.concat();
        if self.names.iter().all(has) || terms.cables.iter().any(|stem| typed.contains(stem)) {
            return Some(by_tags);
        }
        // A version is another panel, and not a suffix.
        let is_version = |rest: &str| {
            rest.strip_prefix('v').is_some_and(|rest| rest.starts_with(char::is_numeric))
        };
        let goes_on = |part: &&String| typed.split_once(*part).is_some_and(|it| !is_version(it.1));
        let longest = terms.parts.iter().filter(goes_on).map(String::len).max()?;
        Some(by_tags.min(Fit::Start(longest)))
    }
}

fn is_controller(word: &str) -> bool {
    let number = |maker: &&str| word.strip_prefix(maker);
    CONTROLLER_MAKERS.iter().filter_map(number).any(|rest| rest.starts_with(char::is_numeric))
}

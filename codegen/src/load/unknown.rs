//! What to say of a name that the catalogue lacks.

use super::catalogue::Kind;
use crate::diagnostic::{Diagnostic, Rule, Span, nearest};
use crate::text::squash;

const MOST_LISTED: usize = 6;

/// A file of the catalogue, and the names that it answers to.
pub struct NamedFile {
    pub index: usize,
    pub kind: Kind,
    /// Its id comes first.
    pub names: Vec<String>,
    /// A panel's size and controller. Near names are often other glass, so no guess goes without.
    pub summary: Option<String>,
}

impl NamedFile {
    /// Whether this is one of its names, whatever the spaces, dashes and letter case.
    pub fn is_called(&self, name: &str) -> bool {
        self.names.iter().any(|own| squash(own) == squash(name))
    }
}

pub fn unknown(
    name: &str,
    kinds: &[Kind],
    known: &[NamedFile],
    boards: &[NamedFile],
    span: Span,
) -> Diagnostic {
    let (rule, what, advice) = match kinds {
        [Kind::Controller] => {
            let message = format!("unknown controller `{name}`");
            let names = known.iter().flat_map(|file| &file.names);
            return Rule::UnknownController.at(span, message).suggest(name, names);
        }
        [Kind::Board] => (Rule::UnknownName, "board", "`inkspec boards` lists them"),
        _ => (Rule::UnknownPanel, "panel", "`inkspec list` shows the catalogue"),
    };
    let error = rule.at(span, format!("unknown {what} `{name}`"));
    if let Some(board) = boards.iter().find(|board| board.is_called(name)) {
        let id = &board.names[0];
        return error.help(format!("that is a board, and `inkspec boards {id}` shows its panels"));
    }
    match guesses(name, known).as_slice() {
        [] => error.help(format!("{advice}, and a path to your own file ends in `.toml`")),
        guesses if guesses.len() > MOST_LISTED => {
            let first = guesses[..MOST_LISTED].join(" or ");
            error.help(format!("did you mean {first}? There are more: {advice}"))
        }
        guesses => error.help(format!("did you mean {}?", guesses.join(" or "))),
    }
}

/// The files with a name that holds this one, or else the nearest.
fn guesses(name: &str, known: &[NamedFile]) -> Vec<String> {
    let shown = |file: &NamedFile, name: &str| match (&file.summary, file.kind) {
        (Some(summary), _) => format!("`{name}` ({summary})"),
        (None, Kind::Board) => format!("`{}`", file.names[0]),
        (None, _) => format!("`{name}`"),
    };
    let part = squash(name);
    let holder = |file: &NamedFile| {
        Some(shown(file, file.names.iter().find(|own| squash(own).contains(&part))?))
    };
    let holders: Vec<String> = known.iter().filter_map(holder).collect();
    if !holders.is_empty() {
        return holders;
    }
    let names: Vec<&str> = known.iter().flat_map(|file| &file.names).map(String::as_str).collect();
    let guess = nearest(name, &names).and_then(|near| {
        Some(shown(known.iter().find(|file| file.names.iter().any(|own| own == near))?, near))
    });
    guess.into_iter().collect()
}

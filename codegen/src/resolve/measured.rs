//! The colours of a panel's inks, as someone measured them.

use std::collections::BTreeMap;

use super::names::unknown_name;
use crate::diagnostic::{Diagnostic, Rule};
use crate::model::{Ink, Panel};
use crate::syntax::{At, MeasuredSection};

pub fn measured(
    section: &MeasuredSection,
    panel: &Panel,
) -> Result<BTreeMap<Ink, [u8; 3]>, Diagnostic> {
    let MeasuredSection { source, inks: given } = section;
    let source_ids = || panel.all_sources().map(|it| &it.id);
    if source.is_empty() || !source_ids().any(|id| id.eq_ignore_ascii_case(source)) {
        let named = source_ids().filter(|id| !id.is_empty());
        return Err(unknown_name("source", source, named));
    }
    let inks = given.iter().map(|(ink, text)| Ok((ink.0, colour(text)?)));
    let inks: BTreeMap<Ink, [u8; 3]> = inks.collect::<Result<_, Diagnostic>>()?;

    let fail = |message: String| Rule::BadValue.at(given.span, message);
    if let Some(lacking) = panel.inks.iter().find(|ink| !inks.contains_key(ink)) {
        return Err(fail(format!("the measured inks lack `{lacking}`"))
            .help("give every ink of the panel, measured in the same light"));
    }
    if (0..3).any(|part| inks[&Ink::Black][part] >= inks[&Ink::White][part]) {
        return Err(fail("the measured white is not lighter than the measured black".into())
            .help("white needs more red, more green and more blue than black"));
    }
    Ok(inks)
}

fn colour(text: &At<String>) -> Result<[u8; 3], Diagnostic> {
    let digits = text.trim().strip_prefix('#').unwrap_or(text.trim());
    let is_colour = digits.len() == 6 && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
    let number = u32::from_str_radix(digits, 16).ok().filter(|_| is_colour).ok_or_else(|| {
        Rule::BadValue
            .at(text.span, format!("`{text}` is not a colour"))
            .help("write its sRGB as six hex digits, as in \"#790900\"")
    })?;
    let [_, colour @ ..] = number.to_be_bytes();
    Ok(colour)
}

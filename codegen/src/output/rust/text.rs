//! Literals and doc comments. Text from a description stays text.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::text::one_line;

pub fn number(value: impl Into<i128>) -> TokenStream {
    let value: i128 = value.into();
    let size = Literal::u128_unsuffixed(value.unsigned_abs());
    if value < 0 { quote!(-#size) } else { quote!(#size) }
}

pub fn option(value: Option<TokenStream>) -> TokenStream {
    value.map_or_else(|| quote!(None), |value| quote!(Some(#value)))
}

/// A doc comment of these paragraphs of Markdown, leaving out the empty ones.
pub fn doc<S: AsRef<str>>(paragraphs: impl IntoIterator<Item = S>) -> TokenStream {
    let mut lines: Vec<String> = Vec::new();
    for paragraph in paragraphs.into_iter().filter(|text| !text.as_ref().trim().is_empty()) {
        if !lines.is_empty() {
            lines.push(String::new());
        }
        lines.extend(paragraph.as_ref().trim().lines().map(|line| format!(" {line}")));
    }
    quote!(#(#[doc = #lines])*)
}

/// A description's text as one line of Markdown that has no links, no HTML and no doctest.
pub fn plain(text: &str) -> String {
    // rustc refuses the characters that change the direction of text.
    let is_visible = |c: &char| {
        !c.is_control() && !matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
    };
    let line: String = one_line(text).chars().filter(is_visible).collect();
    let has_code_spans = line.matches('`').count().is_multiple_of(2) && !line.contains("``");
    let (mut escaped, mut in_code) = (String::new(), false);
    for (index, c) in line.char_indices() {
        let is_markup = "\\`*_[]<>#|~&$".contains(c) || line[index..].starts_with("://");
        if c == '`' && has_code_spans {
            in_code = !in_code;
        } else if is_markup && !in_code {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}

/// The description's own words, or else a stand-in.
pub fn plain_or(text: &str, stand_in: String) -> String {
    Some(plain(text)).filter(|text| !text.is_empty()).unwrap_or(stand_in)
}

//! Rust identifiers for a description's names, which may be keywords or begin with a digit.

use std::collections::HashSet;

use proc_macro2::{Ident, Span};

const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern false final fn \
    for gen if impl in let loop macro match mod move mut override priv pub ref return static struct trait true try type \
    typeof unsafe unsized use virtual where while yield";

/// One namespace. Names that would collide in it get a number.
pub struct Names(HashSet<String>);

impl Names {
    pub fn without(reserved: &[&str]) -> Self {
        let always = ["self", "super", "crate", "Self"];
        Self(reserved.iter().chain(&always).map(|name| (*name).to_owned()).collect())
    }

    /// For a type or a variant: `driver_output` is `DriverOutput`, and `2.5x` is `N2_5x`.
    pub fn camel(&mut self, name: &str) -> Ident {
        let mut camel = String::new();
        for word in words(name) {
            let is_digit = |c: char| c.is_ascii_digit();
            if word.starts_with(is_digit) && camel.is_empty() {
                camel.push('N');
            } else if word.starts_with(is_digit) && camel.ends_with(is_digit) {
                camel.push('_');
            }
            let (first, rest) = word.split_at(1);
            camel += &(first.to_uppercase() + rest);
        }
        let separator = if camel.ends_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
        self.claim(camel, separator)
    }

    /// For a field or a method: `type` is `r#type`, and `3wire` is `_3wire`.
    pub fn snake(&mut self, name: &str) -> Ident {
        let lead = if name.starts_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
        self.claim(format!("{lead}{}", words(name).collect::<Vec<_>>().join("_")), "_")
    }

    /// For a constant.
    pub fn upper(&mut self, name: &str) -> Ident {
        self.snake(&name.to_uppercase())
    }

    fn claim(&mut self, wanted: String, separator: &str) -> Ident {
        let mut name = wanted.clone();
        let mut number = 1;
        while !self.0.insert(name.clone()) {
            number += 1;
            name = format!("{wanted}{separator}{number}");
        }
        if KEYWORDS.split(' ').any(|keyword| keyword == name) {
            Ident::new_raw(&name, Span::call_site())
        } else {
            Ident::new(&name, Span::call_site())
        }
    }
}

fn words(name: &str) -> impl Iterator<Item = &str> {
    name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty())
}

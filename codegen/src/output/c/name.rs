//! The name that a panel has in C.

use std::fmt;
use std::str::FromStr;

/// Keywords of C and C++, and names that would hide a header or a function that the code needs.
const TAKEN: &str = "alignas alignof and and_eq asm auto bitand bitor bool break case catch char class compl concept \
    const const_cast consteval constexpr constinit continue decltype default delete do double dynamic_cast else enum \
    explicit export extern false float for friend goto if inline int long mutable namespace new noexcept not not_eq \
    nullptr operator or or_eq private protected public register reinterpret_cast requires restrict return short \
    signed sizeof static static_assert static_cast struct switch template this thread_local throw true try typedef \
    typeid typename typeof union unsigned using virtual void volatile while xor xor_eq \
    arduino delay drawcard features loop main math null rows serial setup size_t spi stdbool stddef stdint stdio stdlib string time";

/// An identifier that also names the panel's files, and in capitals its macros.
#[derive(Clone, Debug)]
pub struct Name(String);

impl Name {
    /// The name of a panel that is given none: `waveshare-2in13` is `waveshare_2in13`.
    pub fn of(id: &str) -> Self {
        let plain = identifier(id);
        plain.parse().unwrap_or_else(|_| Self(format!("panel_{plain}")))
    }

    pub(super) fn upper(&self) -> String {
        self.0.to_uppercase()
    }
}

/// Some text with an underscore for each character that an identifier cannot have.
pub(super) fn identifier(text: &str) -> String {
    text.replace(|c: char| !c.is_ascii_alphanumeric(), "_")
}

impl FromStr for Name {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let lower = name.to_lowercase();
        if !name.starts_with(|c: char| c.is_ascii_alphabetic()) || identifier(name) != name {
            Err("a name in C starts with a letter, and has only letters, digits and underscores")
        } else if lower.starts_with("inkspec") {
            Err("names that start with `inkspec` are the runtime's")
        } else if TAKEN.split(' ').any(|word| word == lower) {
            Err("C, C++ or Arduino has a use for that name")
        } else {
            Ok(Self(name.into()))
        }
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

//! Closed sets of words, such as the inks and the rules.

/// A closed set of words in the language.
pub trait Keyword: Copy + 'static {
    /// Every word of the set.
    const ALL: &'static [Self];
    /// Their spellings, in the same order.
    const NAMES: &'static [&'static str];

    /// The word as a description spells it.
    fn name(self) -> &'static str;

    /// Looks a word up in any letter case.
    fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|word| word.name().eq_ignore_ascii_case(name))
    }
}

/// Declares an enum that implements [`Keyword`] and `Display`.
macro_rules! keywords {
    ($(#[$meta:meta])* $name:ident { $($(#[$doc:meta])* $variant:ident = $word:literal,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum $name { $($(#[$doc])* $variant,)* }

        impl $crate::keyword::Keyword for $name {
            const ALL: &'static [Self] = &[$(Self::$variant,)*];
            const NAMES: &'static [&'static str] = &[$($word,)*];

            fn name(self) -> &'static str {
                match self { $(Self::$variant => $word,)* }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad($crate::keyword::Keyword::name(*self))
            }
        }
    };
}
pub(crate) use keywords;

//! Text that was copied from a PDF.

/// Replaces the minus signs and spaces that come with text copied from a PDF.
pub fn plain(text: &str) -> String {
    let replace = |c: char| match c {
        '\u{2010}'..='\u{2014}' | '\u{2212}' | '\u{FF0D}' => '-',
        '\n' => c,
        _ if c.is_whitespace() => ' ',
        _ => c,
    };
    text.trim().chars().map(replace).collect()
}

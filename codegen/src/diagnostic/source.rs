//! The text of every file read, in one range of offsets, so that a span names its file too.

use std::fmt;
use std::ops::Range;

/// A stretch of some file in a [`SourceMap`]. The default is in no file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn contains(self, other: Span) -> bool {
        self.start <= other.start && other.end <= self.end
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        Self { start: range.start, end: range.end }
    }
}

impl<T> From<&toml::Spanned<T>> for Span {
    fn from(value: &toml::Spanned<T>) -> Self {
        value.span().into()
    }
}

/// Where a span starts. Lines and columns count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location<'a> {
    pub file: &'a str,
    pub line: usize,
    pub column: usize,
}

impl fmt::Display for Location<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

#[derive(Debug)]
struct File {
    name: String,
    text: String,
    start: usize,
}

/// The files that spans point into.
#[derive(Debug, Default)]
pub struct SourceMap {
    files: Vec<File>,
}

impl SourceMap {
    /// Adds a file, and returns the offset of its first byte.
    pub fn add(&mut self, name: &str, text: &str) -> usize {
        // The gaps keep offset 0, and the end of each file, from belonging to another.
        let start = self.files.last().map_or(0, |last| last.start + last.text.len()) + 1;
        self.files.push(File { name: name.into(), text: text.into(), start });
        start
    }

    /// The name and text of a span's file, and the span's range within that text.
    pub fn find(&self, span: Span) -> Option<(&str, &str, Range<usize>)> {
        let index = self.files.partition_point(|file| file.start <= span.start).checked_sub(1)?;
        let File { name, text, start } = &self.files[index];
        let boundary = |offset: usize| {
            let offset = offset.saturating_sub(*start).min(text.len());
            (0..=offset).rfind(|at| text.is_char_boundary(*at)).unwrap_or(0)
        };
        Some((name, text, boundary(span.start)..boundary(span.end.max(span.start))))
    }

    pub fn locate(&self, span: Span) -> Option<Location<'_>> {
        let (file, text, range) = self.find(span)?;
        let before = &text[..range.start];
        let column = before.chars().rev().take_while(|c| *c != '\n').count() + 1;
        Some(Location { file, line: before.matches('\n').count() + 1, column })
    }
}

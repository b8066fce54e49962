//! Feeds toml's tree to the structs.
//!
//! toml's own deserializer has three kinds of table, so each struct's code is compiled three times.
//! This has one, which keeps the build of the macro short.

use std::fmt;
use std::ops::Range;
use std::vec::IntoIter;

use serde::de::value::SeqDeserializer;
use serde::de::{self, DeserializeSeed, Deserializer, Error, IntoDeserializer, MapAccess, Visitor};
use toml::Spanned;
use toml::de::DeValue;

/// A tuple struct of this name is given a node's first offset, its end, and the node.
pub const WITH_SPAN: &str = "$with_span";

/// Something that does not fit its struct, in serde's words.
#[derive(Debug)]
pub struct Misfit {
    pub message: String,
    /// That of the innermost node which knows of it.
    pub span: Option<Range<usize>>,
}

impl Misfit {
    fn within(self, span: &Range<usize>) -> Self {
        Self { span: self.span.or(Some(span.clone())), ..self }
    }
}

impl fmt::Display for Misfit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Misfit {}

impl de::Error for Misfit {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self { message: message.to_string(), span: None }
    }
}

pub struct Node<'a> {
    content: Content<'a>,
    span: Range<usize>,
}

enum Content<'a> {
    Bool(bool),
    Integer(i64),
    Float(f64),
    Text(&'a str),
    List(Vec<Node<'a>>),
    Table(Vec<(Node<'a>, Node<'a>)>),
    Refused(&'static str),
}

impl<'a> Node<'a> {
    pub fn new(value: &'a Spanned<DeValue>) -> Self {
        let too_large = Content::Refused("this number is too large");
        let content = match value.get_ref() {
            DeValue::Boolean(flag) => Content::Bool(*flag),
            DeValue::Integer(number) => i64::from_str_radix(number.as_str(), number.radix())
                .map_or(too_large, Content::Integer),
            DeValue::Float(number) => {
                let fits = |float: &f64| !float.is_infinite() || number.as_str().contains("inf");
                number.as_str().parse().ok().filter(fits).map_or(too_large, Content::Float)
            }
            DeValue::String(text) => Content::Text(text),
            DeValue::Datetime(_) => Content::Refused("a date goes in quotes"),
            DeValue::Array(items) => Content::List(items.iter().map(Self::new).collect()),
            DeValue::Table(table) => Content::Table(
                table.iter().map(|(key, value)| (Self::key(key), Self::new(value))).collect(),
            ),
        };
        Self { content, span: value.span() }
    }

    fn key(key: &'a Spanned<impl AsRef<str>>) -> Self {
        Self { content: Content::Text(key.get_ref().as_ref()), span: key.span() }
    }

    fn with_span(self) -> Self {
        let span = self.span.clone();
        let offset = |at: usize| Self { content: Content::Integer(at as i64), span: span.clone() };
        Self { content: Content::List(vec![offset(span.start), offset(span.end), self]), span }
    }
}

impl<'de> Deserializer<'de> for Node<'de> {
    type Error = Misfit;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        let result = match self.content {
            Content::Bool(flag) => visitor.visit_bool(flag),
            Content::Integer(number) => visitor.visit_i64(number),
            Content::Float(number) => visitor.visit_f64(number),
            Content::Text(text) => visitor.visit_str(text),
            Content::List(items) => visitor.visit_seq(SeqDeserializer::new(items.into_iter())),
            Content::Table(entries) => visitor.visit_map(Entries(entries.into_iter(), None)),
            Content::Refused(reason) => Err(Misfit::custom(reason)),
        };
        match result {
            Err(misfit) => Err(misfit.within(&self.span)),
            value => value,
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        visitor.visit_some(self)
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        _: usize,
        visitor: V,
    ) -> Result<V::Value, Misfit> {
        if name == WITH_SPAN { self.with_span() } else { self }.deserialize_any(visitor)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf unit unit_struct
        newtype_struct seq tuple map struct enum identifier ignored_any
    }
}

impl<'de> IntoDeserializer<'de, Misfit> for Node<'de> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

/// What is left of a table, and the value of the last key.
struct Entries<'a>(IntoIter<(Node<'a>, Node<'a>)>, Option<Node<'a>>);

impl<'de> MapAccess<'de> for Entries<'de> {
    type Error = Misfit;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Misfit> {
        let Some((key, value)) = self.0.next() else { return Ok(None) };
        self.1 = Some(value);
        seed.deserialize(key).map(Some)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, Misfit> {
        let Some(value) = self.1.take() else { return Err(Misfit::custom("a value has no key")) };
        let span = value.span.clone();
        match seed.deserialize(value) {
            Err(misfit) => Err(misfit.within(&span)),
            value => value,
        }
    }
}

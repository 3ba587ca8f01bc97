//! Named fields, and what they hold.

use std::borrow::Cow;
use std::ops::Range;

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Field {
    pub name: String,
    pub type_: FieldType,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Serialize)]
pub enum FieldType {
    Span,
    /// Only for a group that may take no part.
    Bool,
    CowBytes,
    VecBytes,
    /// Only in a `str` lexer.
    BoxStr,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Span(Option<Range<usize>>),
    Bool(bool),
    Text(Option<Vec<u8>>),
}

impl Field {
    pub fn span(name: impl Into<String>) -> Self {
        Self { name: name.into(), type_: FieldType::Span }
    }
}

impl FieldType {
    pub fn code(self) -> &'static str {
        match self {
            Self::Span => "Option<lexgen::Span>",
            Self::Bool => "bool",
            Self::CowBytes => "Option<std::borrow::Cow<'s, [u8]>>",
            Self::VecBytes => "Option<Vec<u8>>",
            Self::BoxStr => "Option<Box<str>>",
        }
    }

    pub fn value(self, text: &[u8], group: Option<Range<usize>>) -> Value {
        match self {
            Self::Span => Value::Span(group),
            Self::Bool => Value::Bool(group.is_some()),
            _ => Value::Text(group.map(|group| text[group].to_vec())),
        }
    }

    /// An expression of this type, in a lexer whose spans count from `base`.
    pub fn value_code(self, value: &Value, base: usize) -> String {
        match value {
            Value::Span(Some(span)) => format!("Some({:?})", span.start - base..span.end - base),
            Value::Text(Some(text)) if self == Self::BoxStr => {
                format!("Some({:?}.into())", String::from_utf8_lossy(text))
            }
            Value::Text(Some(text)) => {
                format!("Some(b\"{}\".as_slice().into())", text.escape_ascii())
            }
            Value::Bool(truth) => truth.to_string(),
            Value::Span(None) | Value::Text(None) => "None".to_owned(),
        }
    }
}

impl From<Option<Range<usize>>> for Value {
    fn from(span: Option<Range<usize>>) -> Self {
        Self::Span(span)
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Self {
        Self::Bool(truth)
    }
}

impl From<Option<Cow<'_, [u8]>>> for Value {
    fn from(text: Option<Cow<'_, [u8]>>) -> Self {
        assert!(!matches!(text, Some(Cow::Owned(_))), "a `Cow` field borrows");
        Self::Text(text.map(Cow::into_owned))
    }
}

impl From<Option<Vec<u8>>> for Value {
    fn from(text: Option<Vec<u8>>) -> Self {
        Self::Text(text)
    }
}

impl From<Option<Box<str>>> for Value {
    fn from(text: Option<Box<str>>) -> Self {
        Self::Text(text.map(|text| text.as_bytes().to_vec()))
    }
}

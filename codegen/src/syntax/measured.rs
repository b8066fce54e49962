//! The section that says what the inks look like.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::value::{At, Word};
use crate::model::Ink;

/// The colours of the inks on the glass, for dithering.
#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct MeasuredSection {
    /// The `id` of the source that says who measured them, and how.
    pub source: At<String>,
    /// The sRGB of each ink, such as "#790900".
    pub inks: At<BTreeMap<Word<Ink>, At<String>>>,
}

//! Values that the parser takes as they come, since their meaning depends on other sections.
//!
//! `resolve` reads them. Each has a type of its own, to which `shapes` gives a schema.

use std::ops::Deref;

use serde::Deserialize;

use super::value::{At, Value};

macro_rules! loose {
    ($name:ident, $inner:ty) => {
        #[derive(Clone, Debug, Deserialize)]
        #[serde(transparent)]
        pub struct $name($inner);

        impl Deref for $name {
            type Target = $inner;

            fn deref(&self) -> &$inner {
                &self.0
            }
        }
    };
}

loose!(Quantity, At<Value>);
loose!(Bytes, At<Value>);
loose!(WaveformBytes, At<Value>);
loose!(NamedCode, At<Value>);
loose!(Steps, At<Vec<At<Value>>>);

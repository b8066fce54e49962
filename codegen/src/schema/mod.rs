//! The JSON Schema of a description, derived from the structs that parse one.

pub(crate) mod shapes;

use std::borrow::Cow;

use schemars::generate::SchemaSettings;
use schemars::transform::RecursiveTransform;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde_json::Value as Json;

use crate::model::Keyword;
use crate::syntax::{At, File, Int, Value, Word};

/// The schema, in draft 7, which is the newest that TOML editors read.
pub fn json() -> String {
    let mut settings = SchemaSettings::draft07();
    settings.transforms.insert(0, Box::new(RecursiveTransform(drop_null)));
    let mut schema = settings.into_generator().into_root_schema_for::<File>();
    schema.insert("title".into(), "inkspec description".into());
    schema.insert("required".into(), ["format"].into());
    let mut json = schema.to_value();
    json.sort_all_objects();
    format!("{json:#}\n")
}

/// TOML has no null, so an editor must not offer one for an optional key.
fn drop_null(schema: &mut Schema) {
    let Some(keys) = schema.as_object_mut() else { return };
    keys.retain(|key, value| key != "default" || !value.is_null());
    if let Some(Json::Array(values)) = keys.get_mut("enum") {
        values.retain(|value| !value.is_null());
    }
    if let Some(Json::Array(types)) = keys.get_mut("type") {
        types.retain(|name| name != "null");
        if let [only] = &types[..] {
            keys["type"] = only.clone();
        }
    }
    if let Some(Json::Array(choices)) = keys.get_mut("anyOf") {
        choices.retain(|choice| choice["type"] != "null");
        if let [Json::Object(only)] = &choices[..] {
            let only = only.clone();
            keys.remove("anyOf");
            keys.extend(only);
        }
    }
}

/// Implements `JsonSchema` for a type that is written out wherever it is used.
macro_rules! inline_schema {
    ([$($generics:tt)*] $type:ty, |$generator:pat_param| $schema:expr) => {
        impl<$($generics)*> JsonSchema for $type {
            fn inline_schema() -> bool {
                true
            }

            fn schema_name() -> Cow<'static, str> {
                std::any::type_name::<Self>().into()
            }

            fn json_schema($generator: &mut SchemaGenerator) -> Schema {
                $schema
            }
        }
    };
}

inline_schema!([T: JsonSchema] At<T>, |generator| generator.subschema_for::<T>());
inline_schema!([K: Keyword] Word<K>, |_| json_schema!({ "type": "string", "enum": K::NAMES }));
inline_schema!([] Value, |_| json_schema!({}));
inline_schema!([T: JsonSchema] Int<T>, |generator| {
    let mut schema = generator.subschema_for::<T>();
    schema.remove("format");
    // For `"2Ch"` and `"0x2C"`.
    schema.insert("type".into(), ["integer", "string"].into());
    schema.insert("pattern".into(), r"^\s*[-+−]?[0-9A-Fa-f][0-9A-Fa-fxX_]*[hH]?\s*$".into());
    schema
});

//! For the JSON Schema: the shapes of values that the parser reads loosely, since their meaning depends on other sections.

use std::borrow::Cow;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde_json::{Map, Value as Json, json};

use super::loose::{Bytes, NamedCode, Quantity, Steps, WaveformBytes};
use super::step::RESERVED;
use super::value::{At, Int, Value, Word};
use crate::diagnostic::Rule;
use crate::model::{BusyState, KNOWN_RATINGS, Keyword};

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
inline_schema!([] Steps, |generator| generator.subschema_for::<Vec<Step>>());
inline_schema!([] Value, |_| json_schema!({}));
inline_schema!([T: JsonSchema] Int<T>, |generator| {
    let mut schema = generator.subschema_for::<T>();
    schema.remove("format");
    // For `"2Ch"` and `"0x2C"`.
    schema.insert("type".into(), ["integer", "string"].into());
    schema.insert("pattern".into(), r"^\s*[-+−]?[0-9A-Fa-f][0-9A-Fa-fxX_]*[hH]?\s*$".into());
    schema
});

/// Implements `JsonSchema` for a type that is defined once, under its name.
macro_rules! shape {
    ($name:ident, |$generator:pat_param| $schema:expr) => {
        impl JsonSchema for $name {
            fn schema_name() -> Cow<'static, str> {
                stringify!($name).into()
            }

            fn json_schema($generator: &mut SchemaGenerator) -> Schema {
                $schema
            }
        }
    };
}

// These three stand only for their schemas.
pub struct Ratings;
struct Rating;
struct Step;

shape!(Quantity, |_| json_schema!({
    "type": "string",
    "pattern": r"[0-9].*[^0-9.\s]",
    "examples": ["15 V", "10 ms", "20 MHz", "25 °C"],
}));

shape!(Bytes, |_| json_schema!({
    "type": ["string", "integer", "array"],
    "items": { "type": ["string", "integer"] },
    "examples": ["3C 01"],
}));

shape!(WaveformBytes, |generator| {
    let bytes = generator.subschema_for::<Bytes>();
    json_schema!({ "anyOf": [bytes, { "type": "object", "additionalProperties": bytes }] })
});

shape!(NamedCode, |generator| {
    let code = generator.subschema_for::<Int<i64>>();
    let keys = json!({ "code": code, "doc": text("What it means.") });
    json_schema!({ "anyOf": [code, table(keys, &["code"])] })
});

shape!(Rating, |generator| {
    let figure = generator.subschema_for::<Quantity>();
    let keys = json!({
        "min": about("The least value.", &figure),
        "typical": about("The usual value.", &figure),
        "max": about("The greatest value.", &figure),
        "doc": text("What it is. A rating that inkspec does not know needs one."),
        "limits": {
            "description": "The fields that must stay within it, as `command.field`, or sums such as `-gate_voltage.vgh`.",
            "type": "array",
            "items": { "type": "string" },
        },
        "since_format": {
            "description": "2 makes passing its limits only a warning in a file of format 1.",
            "type": "integer",
        },
    });
    json_schema!({ "anyOf": [figure, table(keys, &[])] })
});

shape!(Ratings, |generator| {
    let rating = generator.subschema_for::<Rating>();
    let known = KNOWN_RATINGS.iter().map(|(name, unit)| {
        (
            name.to_string(),
            about(&format!("In {unit}. The checker or the driver reads it."), &rating),
        )
    });
    json_schema!({
        "type": "object",
        "properties": known.collect::<Map<_, _>>(),
        "additionalProperties": rating,
    })
});

shape!(Step, |generator| {
    let (time, bytes) = (generator.subschema_for::<Quantity>(), generator.subschema_for::<Bytes>());
    let steps = generator.subschema_for::<Vec<Step>>();
    let reasons = Rule::NAMES.iter().map(|rule| (rule.to_string(), text("Why it is broken.")));
    let fields = json!({
        "type": "object",
        "additionalProperties": { "type": ["string", "integer", "boolean"] },
    });
    json_schema!({
        "description": "One action: a keyword, or the name of one of the controller's commands.",
        "type": "object",
        "minProperties": 1,
        "maxProperties": 4,
        "propertyNames": { "not": { "enum": RESERVED } },
        "properties": {
            "reset": about("Pulses the reset line.", &reset(&time)),
            "wait": about("Waits for BUSY to show idle, with this deadline.", &wait(&time)),
            "delay": about("Pauses for this time.", &time),
            "raw": about("One command and its data, checked like any other step.", &bytes),
            "run": text("Runs a sequence. `super` is the list that this one replaces."),
            "write": text("Sends this plane of the picture."),
            "read": about("Reads one byte, and picks steps by it.", &read(&time, &steps)),
            "each_row": about("Runs the steps once for each row of the window.", &steps),
            "alternate": {
                "description": "Takes two lists in turn, changing at each refresh.",
                "type": "array",
                "items": steps,
                "minItems": 2,
                "maxItems": 2,
            },
            "set": {
                "description": "Changes some fields of one command, and keeps the rest as they stand.",
                "type": "object",
                "additionalProperties": fields,
                "minProperties": 1,
                "maxProperties": 1,
            },
            "select": {
                "description": "With two chip selects, the chip that it goes to: `first`, `second` or `both`.",
            },
            "columns": {
                "description": "The first and last column of one chip. The window's variables keep within them.",
            },
            "note": text("Shown beside the step in the reference pages."),
            "waive": about("Rules that this step may break.", &table(reasons.collect(), &[])),
        },
        "additionalProperties": {
            "description": "Sends this command, with its fields, its bytes or a waveform's name.",
            "anyOf": [fields, bytes],
        },
    })
});

fn reset(time: &Schema) -> Schema {
    let keys = json!({
        "high": about("How long to hold the line high first.", time),
        "low": about("How long to hold it low.", time),
        "settle": about("The pause afterwards.", time),
        "release": { "description": "False leaves the line low.", "type": "boolean" },
    });
    table(keys, &["low"])
}

fn wait(time: &Schema) -> Schema {
    let keys = json!({
        "timeout": about("The deadline.", time),
        "until": { "description": "The state to wait for.", "enum": BusyState::NAMES },
        "poll": text("A command to send with each look at BUSY."),
        "pause": about("The time to take on a board with no BUSY line.", time),
    });
    json_schema!({ "anyOf": [time, table(keys, &["timeout"])] })
}

fn read(time: &Schema, steps: &Schema) -> Schema {
    let case = json!({
        "min": { "description": "The least value of this case.", "type": ["integer", "string"] },
        "max": { "description": "The greatest value of this case.", "type": ["integer", "string"] },
        "steps": steps,
    });
    let keys = json!({
        "command": text("The command whose reply is read."),
        "pause": about("The time between the command and its reply.", time),
        "cases": {
            "description": "The first case that holds the byte runs.",
            "type": "array",
            "items": table(case, &[]),
        },
    });
    table(keys, &["command"])
}

/// A table that has only these keys.
fn table(keys: Json, required: &[&str]) -> Schema {
    json_schema!({
        "type": "object",
        "properties": keys,
        "required": required,
        "additionalProperties": false,
    })
}

fn text(description: &str) -> Json {
    json!({ "description": description, "type": "string" })
}

fn about(description: &str, schema: &Schema) -> Json {
    let mut schema = schema.clone();
    schema.insert("description".into(), description.into());
    schema.to_value()
}

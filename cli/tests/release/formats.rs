//! The keys of panel, controller and board files, as the schema gives them.

use serde_json::Value;

use crate::record::Offer;

struct Keys<'a> {
    root: &'a Value,
    /// The definitions that the walk is inside. A step can hold steps.
    open: Vec<&'a str>,
    offer: Offer,
}

/// The items of an array, or else the one value, if there is one.
fn each(value: &Value) -> &[Value] {
    match value {
        Value::Array(items) => items,
        Value::Null => &[],
        one => std::slice::from_ref(one),
    }
}

impl<'a> Keys<'a> {
    /// Adds what a key of a table takes. A table goes by its path, since definitions may be renamed.
    fn add(&mut self, table: &str, key: &str, schema: &'a Value) {
        self.offer.add(table, key);
        if let Some(name) = schema["$ref"].as_str().filter(|name| !self.open.contains(name)) {
            self.open.push(name);
            self.add(table, key, self.root.pointer(&name[1..]).unwrap());
            self.open.pop();
        }
        for form in [&schema["allOf"], &schema["anyOf"]].into_iter().flat_map(each) {
            self.add(table, key, form);
        }
        for kind in each(&schema["type"]).iter().filter_map(Value::as_str) {
            self.offer.add(table, format!("{key} may be of type {kind}"));
        }
        for word in each(&schema["enum"]) {
            self.offer.add(table, format!("{key} may be {word}"));
        }
        for item in each(&schema["items"]) {
            self.add(table, &format!("{key}[]"), item);
        }
        self.add_table(&format!("{table}.{key}"), schema);
    }

    fn add_table(&mut self, table: &str, schema: &'a Value) {
        for (key, inner) in schema["properties"].as_object().into_iter().flatten() {
            self.add(table, key, inner);
            if !each(&schema["required"]).iter().any(|needed| needed == key) {
                self.offer.add(table, format!("{key} is optional"));
            }
        }
        if schema["additionalProperties"].is_object() {
            self.add(table, "NAME", &schema["additionalProperties"]);
        }
    }
}

#[test]
fn each_table_keeps_its_released_keys() {
    let root = &serde_json::from_str(&inkspec_codegen::schema::json()).unwrap();
    let mut keys = Keys { root, open: Vec::new(), offer: Offer::default() };
    keys.add_table("file", root);
    keys.offer.assert_keeps("formats");
}

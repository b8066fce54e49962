//! The rows of a voltage, rate or timing table.

use serde::Serialize;

use crate::model;

/// A code and what it stands for.
#[derive(Serialize)]
pub struct Code {
    code: String,
    value: String,
    doc: String,
}

/// Every code of a table, in rising order.
pub fn codes(table: &model::Table) -> Vec<Code> {
    let points = table.points.iter().map(|(code, value)| (*code, value.to_string(), ""));
    let named = table.named.iter().map(|named| (named.code, named.name.clone(), &*named.doc));
    let mut codes: Vec<_> = points.chain(named).collect();
    codes.sort_by_key(|(code, ..)| *code);
    let write = |(code, value, doc): (u64, String, &str)| Code {
        code: format!("0x{code:02X}"),
        value,
        doc: doc.into(),
    };
    codes.into_iter().map(write).collect()
}

//! A catalogue as plain TOML. It knows nothing of today's front end, so it can be a release's.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use toml::de::{DeTable, DeValue};
use toml::{Table, Value};

#[derive(Default)]
pub struct Catalogue {
    pub panels: BTreeMap<String, Table>,
    pub controllers: BTreeMap<String, Table>,
    pub boards: Vec<Table>,
}

impl Catalogue {
    pub fn read(folder: &Path) -> Self {
        let mut catalogue = Self::default();
        for path in descriptions(folder) {
            let id = path.file_stem().unwrap().to_str().unwrap().to_owned();
            match parse(&fs::read_to_string(&path).unwrap()) {
                file if file.contains_key("board") => catalogue.boards.push(file),
                file if file.contains_key("panel") => _ = catalogue.panels.insert(id, file),
                file => _ = catalogue.controllers.insert(id, file),
            }
        }
        catalogue
    }

    pub fn controller_of(&self, panel: &str) -> &str {
        let named = |file: &&Table| file["panel"].get("controller").is_some();
        let file = ancestry(&self.panels, panel).into_iter().rfind(named).unwrap();
        file["panel"]["controller"].as_str().unwrap()
    }

    /// A panel's files, from its controller's oldest ancestor on.
    pub fn stack(&self, panel: &str) -> Vec<&Table> {
        let chip = ancestry(&self.controllers, self.controller_of(panel));
        [chip, ancestry(&self.panels, panel)].concat()
    }
}

/// Each file in the folders of a folder, in order.
pub fn descriptions(folder: &Path) -> Vec<PathBuf> {
    let within = |folder: &Path| fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut paths = Vec::new();
    for inner in within(folder).filter(|path| path.is_dir()) {
        paths.extend(within(&inner).filter(|path| path.extension() == Some("toml".as_ref())));
        paths.extend(descriptions(&inner));
    }
    paths.sort();
    paths
}

fn ancestry<'a>(files: &'a BTreeMap<String, Table>, id: &str) -> Vec<&'a Table> {
    let parent = |file: &&Table| Some(&files[file.get("extends")?.as_str()?]);
    let mut chain = Vec::from_iter(std::iter::successors(Some(&files[id]), parent));
    chain.reverse();
    chain
}

/// The last entry of each name in a section, whatever condition it is under.
pub fn entries(stack: &[&Table], section: &str) -> Table {
    let mut entries = Table::new();
    for file in stack {
        let with_inks = file.get("with_inks").and_then(Value::as_table).into_iter();
        let conditional = with_inks.flat_map(Table::values).chain(file.get("since_format_2"));
        let found = file.get(section).into_iter().chain(conditional.flat_map(|it| it.get(section)));
        entries.extend(found.flat_map(|it| it.as_table().unwrap().clone()));
    }
    entries
}

/// Every key and every text in a value.
pub fn words(value: &Value) -> BTreeSet<String> {
    match value {
        Value::String(text) => [text.clone()].into(),
        Value::Array(items) => items.iter().flat_map(words).collect(),
        Value::Table(table) => {
            table.keys().cloned().chain(table.values().flat_map(words)).collect()
        }
        _ => BTreeSet::new(),
    }
}

/// A number in hex or binary becomes text, which keeps it a code when it is written again.
pub fn parse(text: &str) -> Table {
    fn convert(value: &DeValue) -> Value {
        match value {
            DeValue::Integer(number) if number.radix() != 10 => number.to_string().into(),
            DeValue::Integer(number) => Value::Integer(number.as_str().parse().unwrap()),
            DeValue::String(text) => text.to_string().into(),
            DeValue::Boolean(flag) => (*flag).into(),
            DeValue::Array(items) => {
                Vec::from_iter(items.iter().map(|it| convert(it.get_ref()))).into()
            }
            DeValue::Table(table) => convert_table(table).into(),
            other => panic!("no description has a {}", other.type_str()),
        }
    }
    fn convert_table(table: &DeTable) -> Table {
        table
            .iter()
            .map(|(key, value)| (key.get_ref().to_string(), convert(value.get_ref())))
            .collect()
    }
    convert_table(DeTable::parse(text).unwrap_or_else(|error| panic!("{error}")).get_ref())
}

/// One line for each entry of each section.
pub fn write(file: &Table) -> String {
    let lines = file.iter().flat_map(|(key, value)| match value.as_table() {
        Some(section) => {
            section.iter().map(|(name, it)| format!("{key}.{name} = {it}\n")).collect()
        }
        None => vec![format!("{key} = {value}\n")],
    });
    lines.collect()
}

/// Tables merge key by key, and any other value replaces the one that is there.
pub fn merge(table: &mut Table, other: Table) {
    for (key, value) in other {
        match (table.get_mut(&key), value) {
            (Some(Value::Table(inner)), Value::Table(other)) => merge(inner, other),
            (_, value) => _ = table.insert(key, value),
        }
    }
}

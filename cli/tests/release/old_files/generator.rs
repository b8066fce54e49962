//! Seeded files of the kinds that a user of one release may have stored.
//!
//! Many are wrong. The release's own command says which are not.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use toml::{Table, Value};

use super::catalogue::{Catalogue, entries, merge, parse, words, write};

const SECTIONS: [&str; 6] = ["commands", "modes", "ratings", "sequences", "tables", "waveforms"];

/// The names of a stored file and of those beside it.
pub const PANEL: &str = "panel";
pub const BOARD: &str = "board";
pub const CHIP: &str = "chip";

/// What a sequence of a file's own sends. No released command has that opcode.
pub const OWN_STEP: &str = "FB 01";

/// Makes files that build on one released panel.
pub struct Generator<'a> {
    rng: &'a mut Rng,
    release: &'a Catalogue,
    parent: &'a str,
    /// Each section, as the release's files of that panel leave it, and as today's do.
    released: BTreeMap<&'static str, Table>,
    today: BTreeMap<&'static str, Table>,
    /// What could break a file: the entries that have changed since, and the names that they have come
    /// to use or have dropped.
    changed: [BTreeSet<String>; 2],
}

impl<'a> Generator<'a> {
    pub fn new(
        rng: &'a mut Rng,
        release: &'a Catalogue,
        today: &Catalogue,
        parent: &'a str,
    ) -> Self {
        let sections = |stack: Vec<&Table>| -> BTreeMap<_, _> {
            let names = SECTIONS.into_iter().chain(["glass"]);
            names.map(|name| (name, entries(&stack, name))).collect()
        };
        let (released, today) = (sections(release.stack(parent)), sections(today.stack(parent)));
        let mut changed = [BTreeSet::new(), BTreeSet::new()];
        let words = |entry: &Value| words(&without_prose(entry));
        for (section, entries) in &today {
            for (name, entry) in entries {
                let was = released[section].get(name).map(words).unwrap_or_default();
                let differing = &words(entry) ^ &was;
                changed[0].extend((!differing.is_empty()).then(|| name.clone()));
                changed[1].extend(differing);
            }
        }
        Self { rng, release, parent, released, today, changed }
    }

    /// The modes that one of its files may have.
    pub fn modes(&self, files: &BTreeMap<String, String>) -> BTreeSet<String> {
        let own = entries(&[&parse(&files[PANEL])], "modes");
        own.keys().chain(self.released["modes"].keys()).cloned().chain(["full".into()]).collect()
    }

    /// The texts of a panel file and of those that go with it, by name.
    pub fn files(&mut self, format: u8) -> BTreeMap<String, String> {
        let mut files = BTreeMap::new();
        let mut panel = match self.rng.u8(..30) {
            0 => bare(&self.release.panels[self.parent]),
            _ => parse(&format!("extends = '{}'", self.parent)),
        };
        merge(&mut panel, parse(&format!("format = {format}\npanel.id = 'old'")));
        let chip = self.release.controller_of(self.parent);
        let controller = match self.rng.u8(..20) {
            0 => Some(format!("../own-{chip}.toml")),
            1 => Some(format!("../whole-{chip}.toml")),
            2..=4 => self.rng.choice(self.release.controllers.keys()).cloned(),
            5 => {
                let head = format!("format = {format}\nextends = '{chip}'\ncontroller.id = 'old'");
                files.insert(CHIP.into(), write(&self.edited(parse(&head), 1)));
                Some(format!("{CHIP}.toml"))
            }
            _ => None,
        };
        let edits = if controller.is_some() { self.rng.u8(..=1) } else { self.rng.u8(1..=2) };
        if let Some(name) = controller {
            merge(&mut panel, parse(&format!("panel.controller = '{name}'")));
        }
        files.insert(PANEL.into(), write(&self.edited(panel, edits)));
        files.extend(self.board(format).map(|text| (BOARD.into(), text)));
        files
    }

    /// At times, a released board that has the parent, with the stored panel in its place.
    fn board(&mut self, format: u8) -> Option<String> {
        let has_parent = |board: &&Table| {
            board["board"].get("revisions").is_some_and(|it| words(it).contains(self.parent))
        };
        let boards = Vec::from_iter(self.release.boards.iter().filter(has_parent));
        let mut board = bare(self.rng.choice(boards).filter(|_| self.rng.u8(..3) == 0)?);
        board["format"] = i64::from(format).into();
        let named = |name: &str| format!("panel = \"{name}\"");
        Some(write(&board).replace(&named(self.parent), &named(&format!("{PANEL}.toml"))))
    }

    fn edited(&mut self, mut file: Table, edits: u8) -> Table {
        let kinds: [fn(&mut Self) -> Option<String>; 10] = [
            Self::copied_entry,
            Self::replaced_sequence,
            Self::removed_command,
            Self::replaced_command,
            Self::sent_command,
            Self::replaced_table,
            Self::own_mode,
            Self::own_mode,
            Self::rated_reset,
            Self::later_name,
        ];
        for _ in 0..edits {
            let edit = kinds[self.rng.usize(..kinds.len())](self);
            merge(&mut file, parse(&edit.unwrap_or_default()));
        }
        file
    }

    /// A released entry. More often than not, it is one that a change since has to do with.
    fn entry(&mut self, section: &str) -> Option<(String, Value)> {
        let all = &self.released[section];
        let names = self.rng.choice(&self.changed)?;
        let changed = Vec::from_iter(all.iter().filter(|(name, _)| names.contains(*name)));
        let likely = self.rng.choice(changed).filter(|_| self.rng.u8(..3) > 0);
        let (name, entry) = likely.or_else(|| self.rng.choice(all))?;
        Some((
            name.clone(),
            if section == "ratings" { entry.clone() } else { without_prose(entry) },
        ))
    }

    fn copied_entry(&mut self) -> Option<String> {
        let section = self.rng.choice(SECTIONS)?;
        let (name, entry) = self.entry(section)?;
        Some(format!("{section}.{name} = {entry}"))
    }

    fn replaced_sequence(&mut self) -> Option<String> {
        let (name, Value::Array(mut steps)) = self.entry("sequences")? else { return None };
        match self.rng.u8(..3) {
            0 => steps = Vec::new(),
            1 => _ = steps.remove(self.rng.choice(0..steps.len())?),
            _ => {
                return Some(format!(
                    "sequences.{name} = [{{ run = 'super' }}, {{ delay = '3 ms' }}]"
                ));
            }
        }
        Some(format!("sequences.{name} = {}", Value::Array(steps)))
    }

    fn removed_command(&mut self) -> Option<String> {
        let (name, entry) = self.entry("commands")?;
        let renamed =
            if self.rng.bool() { format!("commands.my_{name} = {entry}") } else { "".into() };
        Some(format!("controller.without = ['{name}']\n{renamed}"))
    }

    fn replaced_command(&mut self) -> Option<String> {
        let (name, entry) = self.entry("commands")?;
        let (opcode, role) = (&entry["opcode"], entry.get("role").filter(|_| self.rng.bool()));
        let role = role.map(|role| format!(", role = {role}")).unwrap_or_default();
        let data = self.rng.choice(["opaque = true", "layout = ['code[7:0]']"])?;
        Some(format!("commands.{name} = {{ opcode = {opcode}, {data}{role} }}"))
    }

    fn sent_command(&mut self) -> Option<String> {
        let (name, entry) = self.entry("commands")?;
        Some(after_init(&self.step(&name, &entry)?))
    }

    /// A setting, and then a released sequence that writes the same register.
    fn setting_and_sequence(&mut self) -> Option<String> {
        let (sequence, steps) = self.entry("sequences")?;
        let commands = &self.released["commands"];
        let name = self.rng.choice(Vec::from_iter(
            words(&steps).into_iter().filter(|it| commands.contains_key(it)),
        ))?;
        let entry = commands[&name].clone();
        Some(format!("{}, {{ run = '{sequence}' }}", self.step(&name, &entry)?))
    }

    /// A command with one field that is given, or else bytes that no command may yet have.
    fn step(&mut self, name: &str, entry: &Value) -> Option<String> {
        let fields = entry.get("fields").and_then(Value::as_table).cloned().unwrap_or_default();
        let Some((field, details)) = self.rng.choice(&fields) else {
            let [opcode, data] = [self.rng.u8(..), self.rng.u8(..)];
            return Some(format!("{{ raw = '{opcode:02X} {data:02X}' }}"));
        };
        let table = details.get("table").and_then(|it| self.released["tables"].get(it.as_str()?));
        let part = |key: &str| table.and_then(|table| table.get(key));
        let names = [details.get("values"), part("named")].into_iter().flatten();
        let mut values: Vec<Value> =
            names.flat_map(|it| it.as_table().unwrap().keys().cloned().map(Value::from)).collect();
        values
            .extend(part("points").iter().flat_map(|it| it.as_table().unwrap().values().cloned()));
        for range in part("ranges").iter().flat_map(|it| it.as_array().unwrap()) {
            values.extend([range["from"].clone(), range["last"].clone()]);
        }
        values.extend(details.get("default").cloned().into_iter().chain(["0x01".into()]));
        let value = self.rng.choice(values)?;
        Some(format!("{{ {name} = {{ {field} = {value} }} }}"))
    }

    fn replaced_table(&mut self) -> Option<String> {
        let (name, _) = self.entry("tables")?;
        Some(format!("tables.{name}.named = {{ least = 0, more = 1 }}"))
    }

    fn own_mode(&mut self) -> Option<String> {
        let (name, _) = self.entry("modes")?;
        let setup = format!("setup = [{}]", self.setting_and_sequence().unwrap_or_default());
        // The picture is coded another way than in the full mode, with two inks or with three.
        let planes = "planes.new.codes = { black = 1, white = 0 }, \
                      planes.black.codes = { black = 1, white = 0, red = 0, yellow = 0 }";
        self.rng.choice([
            format!("modes.{name}.enabled = false"),
            format!("modes.{name} = {{ {setup} }}"),
            format!("modes.slow = {{ kind = 'full', {setup} }}"),
            format!("modes.slow = {{ kind = 'full', {setup}, {planes} }}"),
        ])
    }

    /// Ratings that the released reset only just meets.
    fn rated_reset(&mut self) -> Option<String> {
        let sequences = &self.released["sequences"];
        let steps = ["reset_pulse", "wake"].into_iter().filter_map(|name| sequences.get(name));
        let reset =
            steps.flat_map(|it| it.as_array().unwrap()).find_map(|step| step.get("reset"))?;
        let rating = |time| Some(format!("ratings.reset_{time}.min = {}\n", reset.get(time)?));
        Some(["low", "settle"].into_iter().filter_map(rating).collect())
    }

    /// An entry of the file's own, with a name or an opcode that the catalogue has taken since.
    fn later_name(&mut self) -> Option<String> {
        let later = SECTIONS.into_iter().flat_map(|section| {
            let is_later = |name: &&String| !self.released[section].contains_key(*name);
            Vec::from_iter(self.today[section].keys().filter(is_later).map(|name| (section, name)))
        });
        let (section, name) = self.rng.choice(Vec::from_iter(later))?;
        Some(match section {
            "sequences" => format!(
                "sequences.{name} = [{{ raw = '{OWN_STEP}' }}]\n\
                 modes.slow = {{ kind = 'full', setup = [{{ run = '{name}' }}] }}"
            ),
            "commands" => {
                let taken = (format!("my_{name}"), self.today[section][name]["opcode"].clone());
                let (name, opcode) = self.rng.choice([taken, (name.clone(), "0xFB".into())])?;
                let sent = after_init(&format!("{{ {name} = '01' }}"));
                format!("commands.{name} = {{ opcode = {opcode}, length = 1 }}\n{sent}")
            }
            "modes" => format!("modes.{name} = {{}}"),
            "ratings" => format!("ratings.{name} = {{ max = '1 V', doc = 'Ours.' }}"),
            "tables" => format!("tables.{name}.named = {{ weak = 0, strong = 200 }}"),
            _ => format!("waveforms.{name}.bytes = '00'"),
        })
    }
}

fn after_init(step: &str) -> String {
    format!("sequences.init = [{{ run = 'super' }}, {step}]")
}

/// A file without what is only for people, which keeps the records small.
pub fn bare(file: &Table) -> Table {
    let is_kept =
        |key: &&String| !matches!(key.as_str(), "sources" | "errata" | "connector" | "measured");
    let entry = |key: &String| match key.as_str() {
        // A rating that inkspec does not know needs its `doc`.
        "ratings" => (key.clone(), file[key].clone()),
        _ => (key.clone(), without_prose(&file[key])),
    };
    file.keys().filter(is_kept).map(entry).collect()
}

fn without_prose(value: &Value) -> Value {
    let Value::Table(table) = value else {
        return value
            .as_array()
            .map_or(value.clone(), |items| Vec::from_iter(items.iter().map(without_prose)).into());
    };
    let is_waveform = ["bytes", "groups", "rows"].iter().any(|key| table.contains_key(*key));
    let is_prose = |key: &str| matches!(key, "doc" | "note") || is_waveform && key == "source";
    let kept = table.iter().filter(|(key, _)| !is_prose(key));
    Table::from_iter(kept.map(|(key, value)| (key.clone(), without_prose(value)))).into()
}

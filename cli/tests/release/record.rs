//! A list of what is offered, and its file.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::{env, fs};

/// Each item, with the panels, commands or crates that offer it.
#[derive(Default)]
pub struct Offer(BTreeMap<String, BTreeSet<String>>);

impl Offer {
    pub fn add(&mut self, owner: &str, item: impl Into<String>) {
        self.0.entry(item.into()).or_default().insert(owner.into());
    }

    /// A line that starts with `@` names the owners of the items below it.
    fn parse(text: &str) -> Self {
        let (mut offer, mut owners) = (Self::default(), "");
        for line in text.lines().filter(|line| !line.is_empty()) {
            match line.strip_prefix("@ ") {
                Some(names) => owners = names,
                None => owners.split(' ').for_each(|owner| offer.add(owner, line)),
            }
        }
        offer
    }

    fn text(&self) -> String {
        let mut groups: BTreeMap<_, String> = BTreeMap::new();
        for (item, owners) in &self.0 {
            *groups.entry(Vec::from_iter(owners.iter().map(String::as_str))).or_default() +=
                &format!("{item}\n");
        }
        let groups =
            groups.iter().map(|(owners, items)| format!("@ {}\n{items}", owners.join(" ")));
        groups.collect::<Vec<_>>().join("\n")
    }

    /// What the record of this name has and this offer lacks, a line for each item.
    pub fn lost_since(&self, record: &str) -> Vec<String> {
        let released = Self::parse(&fs::read_to_string(path(record)).unwrap());
        assert!(!released.0.is_empty(), "the record `{record}` is empty");
        let nobody = BTreeSet::new();
        let lost = released.0.iter().filter_map(|(item, owners)| {
            let losers = owners.difference(self.0.get(item).unwrap_or(&nobody));
            let losers: Vec<&str> = losers.map(String::as_str).collect();
            (!losers.is_empty()).then(|| format!("{item}, in {}", losers.join(" ")))
        });
        lost.collect()
    }

    pub fn assert_keeps(&self, record: &str) {
        if env::var_os("INKSPEC_RECORD").is_some() {
            let earlier = fs::read_to_string(path(record)).unwrap_or_default();
            fs::write(path(record), Self::parse(&(earlier + &self.text())).text()).unwrap();
        }
        let lost = self.lost_since(record);
        assert!(lost.is_empty(), "released, and now gone or changed:\n{}", lost.join("\n"));
    }
}

fn path(record: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/release/records/{record}.txt"))
}

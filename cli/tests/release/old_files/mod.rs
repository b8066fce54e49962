//! A file that a release passed still passes, and sends the same bytes.
//!
//! Only a release's own command says what it passed and sent. `records/files-COMMIT.toml` has its
//! word on a sample, so `cargo test` needs no history. An ignored test builds each release from git
//! and asks it about many more: `INKSPEC_OLD_FILES` for each panel, from the seed `INKSPEC_SEED`.
//! With `INKSPEC_RECORD=1`, it first writes the record of any release that has none.

pub mod catalogue;
mod command;
mod generator;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{env, fs};

use fastrand::Rng;
use inkspec_codegen::load::Loader;
use serde::{Deserialize, Serialize};

use self::catalogue::{Catalogue, parse, write};
use self::command::Inkspec;
use self::generator::{BOARD, CHIP, Generator, OWN_STEP, PANEL, bare};
use crate::workspace;

struct Release {
    commit: &'static str,
    newest_format: u8,
    /// How many files its record has for each of its panels.
    recorded: usize,
}

const RELEASES: [Release; 2] = [
    Release { commit: "5c330f9", newest_format: 1, recorded: 5 },
    Release { commit: "b227ec2", newest_format: 2, recorded: 2 },
];

/// The panels and controllers whose bytes have been corrected since the last release, each with the
/// reason. A file that builds on one must still pass, but may send something else.
const CORRECTED: [(&str, &str); 0] = [];

/// Files that one release passed.
#[derive(Default, Deserialize, Serialize)]
struct Record {
    cases: Vec<Case>,
    /// The released controller files that the cases have copies of, by id.
    copies: BTreeMap<String, String>,
}

#[derive(Deserialize, Serialize)]
struct Case {
    /// The released panel that it builds on.
    parent: String,
    /// A digest for each mode, as `full:0123abcd fast:4567cdef`. The last release that passes the file
    /// gives them, since that has every correction so far.
    sends: String,
    #[serde(flatten)]
    files: BTreeMap<String, String>,
}

impl Case {
    /// Writes its files, and gives their folder and the one to check.
    fn save(&self, index: usize, root: &Path) -> (PathBuf, String) {
        let folder = root.join(index.to_string());
        fs::create_dir_all(&folder).unwrap();
        for (name, text) in &self.files {
            fs::write(folder.join(format!("{name}.toml")), text).unwrap();
        }
        (folder, format!("{}.toml", if self.files.contains_key(BOARD) { BOARD } else { PANEL }))
    }
}

/// Writes each controller twice: on its parent in the catalogue, and on a copy of that.
fn save_copies(copies: &BTreeMap<String, String>, root: &Path) {
    for (id, text) in copies {
        let mut whole = parse(text);
        if let Some(parent) = whole.get_mut("extends") {
            *parent = format!("whole-{}.toml", parent.as_str().unwrap()).into();
        }
        fs::write(root.join(format!("own-{id}.toml")), text).unwrap();
        fs::write(root.join(format!("whole-{id}.toml")), write(&whole)).unwrap();
    }
}

impl Release {
    fn record_path(&self) -> PathBuf {
        workspace().join(format!("cli/tests/release/records/files-{}.toml", self.commit))
    }

    fn record(&self) -> Record {
        toml::from_str(&fs::read_to_string(self.record_path()).unwrap()).unwrap()
    }

    /// So many files that it passes for each of its panels, and what one in `sent_every` sends.
    fn ask(&self, count: usize, sent_every: usize, seed: u64) -> Record {
        let (inkspec, folder) = Inkspec::released(self.commit);
        let (last, _) = Inkspec::released(RELEASES[RELEASES.len() - 1].commit);
        let (released, today) =
            (Catalogue::read(&folder), Catalogue::read(&workspace().join("panels")));
        let copies = released.controllers.iter().map(|(id, file)| (id.clone(), write(&bare(file))));
        let mut record = Record { cases: Vec::new(), copies: copies.collect() };
        let root = tempfile::tempdir().unwrap();
        save_copies(&record.copies, root.path());

        let (mut rng, mut formats) = (Rng::with_seed(seed), Rng::with_seed(!seed));
        for parent in released.panels.keys() {
            let mut generator = Generator::new(&mut rng, &released, &today, parent);
            let wanted = record.cases.len() + count;
            while record.cases.len() < wanted {
                // Most files have the newest format that their release knew.
                let format = formats.u8(1..=2 * self.newest_format).min(self.newest_format);
                let files = generator.files(format);
                let mut case = Case { parent: parent.clone(), sends: String::new(), files };
                let (folder, top) = case.save(record.cases.len(), root.path());
                if !inkspec.passes(&top, &folder) {
                    continue;
                }
                if record.cases.len().is_multiple_of(sent_every) {
                    let witness = if last.passes(&top, &folder) { &last } else { &inkspec };
                    let digests = generator.modes(&case.files).into_iter().filter_map(|mode| {
                        Some(format!("{mode}:{}", witness.sends("panel.toml", &mode, &folder)?))
                    });
                    case.sends = Vec::from_iter(digests).join(" ");
                }
                record.cases.push(case);
            }
        }
        record
    }
}

impl Record {
    /// Leaves out the copies that no case leads to.
    fn pruned(mut self) -> Self {
        let has = |name: String| self.cases.iter().any(|case| case.files[PANEL].contains(&name));
        let parent =
            |id: &String| Some(parse(&self.copies[id]).get("extends")?.as_str()?.to_owned());
        let mut used =
            Vec::from_iter(self.copies.keys().filter(|id| has(format!("own-{id}."))).cloned());
        for id in self.copies.keys().filter(|id| has(format!("whole-{id}."))) {
            used.extend(std::iter::successors(Some(id.clone()), parent));
        }
        self.copies.retain(|id, _| used.contains(id));
        self
    }

    /// Every file must pass today, and one in `sent_every` is run too.
    fn hold(&self, sent_every: usize) {
        let root = tempfile::tempdir().unwrap();
        save_copies(&self.copies, root.path());
        let (mut loader, mut failures) =
            (Loader::with_catalogue(&workspace().join("panels")).unwrap(), Vec::new());
        for (index, case) in self.cases.iter().enumerate() {
            let (folder, top) = case.save(index, root.path());
            let mut fail = |what: String| {
                failures.push(format!(
                    "{}{what}",
                    Vec::from_iter(case.files.values().cloned()).join("\n")
                ))
            };
            let mut checked = loader.check(&top, &folder);
            if checked.value.is_none() {
                checked.diagnostics.retain(|found| found.is_error());
                fail(loader.render(&checked.diagnostics));
            } else if index % sent_every == 0 && !is_corrected(case, &mut loader, &folder) {
                for (mode, digest) in case.sends.split(' ').filter_map(|it| it.split_once(':')) {
                    if Inkspec::today().sends("panel.toml", mode, &folder).as_deref()
                        != Some(digest)
                    {
                        fail(format!("error: mode `{mode}` does not send what it did"));
                    }
                }
            }
        }
        assert!(failures.is_empty(), "{}\n\n{} failures", failures.join("\n\n"), failures.len());
    }
}

fn is_corrected(case: &Case, loader: &mut Loader, folder: &Path) -> bool {
    // Release b227ec2 took a controller file's own sequence for the catalogue's of that name.
    let has_own_sequence = case.files.get(CHIP).is_some_and(|chip| chip.contains(OWN_STEP));
    has_own_sequence
        || CORRECTED.iter().any(|(id, _)| {
            let panel = loader.panel("panel.toml", folder).value.unwrap();
            [&case.parent, &panel.controller.id].iter().any(|own| own == id)
        })
}

#[test]
fn the_recorded_files_still_pass_and_a_sample_sends_the_same() {
    RELEASES.iter().for_each(|release| release.record().hold(40));
}

#[test]
#[ignore = "slow"]
fn every_recorded_file_sends_the_same() {
    RELEASES.iter().for_each(|release| release.record().hold(1));
}

#[test]
#[ignore = "builds each release from git's history"]
fn what_each_release_passes_still_passes_and_sends_the_same() {
    let number = |name, usual| env::var(name).map_or(usual, |text| text.parse().unwrap());
    let (count, seed) = (number("INKSPEC_OLD_FILES", 12), number("INKSPEC_SEED", 1));
    for release in RELEASES {
        if env::var_os("INKSPEC_RECORD").is_some() && !release.record_path().exists() {
            let record = release.ask(release.recorded, 1, 0).pruned();
            fs::write(release.record_path(), toml::to_string(&record).unwrap()).unwrap();
        }
        release.ask(count, 10, seed as u64).hold(1);
    }
}

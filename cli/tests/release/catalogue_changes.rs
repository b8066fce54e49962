//! Changes to a copy of the catalogue, which an edit to its `compat.toml` keeps from breaking stored files.
//!
//! The changes are made up. They are of the kinds that a datasheet or a new feature may call for.

use std::fs;

use inkspec_codegen::diagnostic::Rule;
use inkspec_codegen::literal::hex;
use inkspec_codegen::load::Loader;
use inkspec_codegen::model::{Action, Panel};
use tempfile::TempDir;

use crate::old_files::catalogue::{descriptions, merge, parse, write};
use crate::workspace;

const CHIP: &str = "controllers/uc8179c.toml";
const BASE: &str = "controllers/uc81xx.toml";
const PARENT: &str = "good-display/gdew075t7.toml";

/// A copy of the catalogue, and a folder for a user's files.
struct Copy {
    catalogue: TempDir,
    own: TempDir,
}

impl Copy {
    fn new() -> Self {
        let (from, copy) = (workspace().join("panels"), tempfile::tempdir().unwrap());
        for path in descriptions(&from).into_iter().chain([from.join("compat.toml")]) {
            let target = copy.path().join(path.strip_prefix(&from).unwrap());
            fs::create_dir_all(target.parent().unwrap()).unwrap();
            fs::copy(&path, target).unwrap();
        }
        Self { catalogue: copy, own: tempfile::tempdir().unwrap() }
    }

    /// Takes some dotted keys out of a file, and merges others in.
    fn edit(&self, file: &str, removed: &[&str], given: &str) {
        let path = self.catalogue.path().join(file);
        let mut file = parse(&fs::read_to_string(&path).unwrap());
        for key in removed {
            let (tables, last) = key.rsplit_once('.').unwrap();
            let table =
                tables.split('.').fold(&mut file, |it, key| it[key].as_table_mut().unwrap());
            table.remove(last).unwrap();
        }
        merge(&mut file, parse(given));
        fs::write(path, file.to_string()).unwrap();
    }

    fn record(&self, change: &str) {
        let path = self.catalogue.path().join("compat.toml");
        let text = fs::read_to_string(&path).unwrap();
        fs::write(path, format!("{text}\n[[changes]]\n{change}\n")).unwrap();
    }

    /// Gives the user a copy of a controller, as it is by then, and of all that it extends.
    fn copy_controller(&self, id: &str, format: u8) {
        let path = self.catalogue.path().join(format!("controllers/{id}.toml"));
        let mut file = parse(&fs::read_to_string(path).unwrap());
        file["format"] = i64::from(format).into();
        if let Some(parent) = file.get_mut("extends") {
            self.copy_controller(parent.as_str().unwrap(), format);
            *parent = format!("{}.toml", parent.as_str().unwrap()).into();
        }
        fs::write(self.own.path().join(format!("{id}.toml")), write(&file)).unwrap();
    }

    fn check(&self, text: &str) -> Outcome {
        let mut loader = Loader::with_catalogue(self.catalogue.path()).unwrap();
        fs::write(self.own.path().join("stored.toml"), text).unwrap();
        let checked = loader.check("stored.toml", self.own.path());
        Outcome {
            passes: checked.value.is_some(),
            rules: checked.diagnostics.iter().map(|found| found.rule).collect(),
            text: loader.render(&checked.diagnostics),
            panel: loader.panel("stored.toml", self.own.path()).value,
        }
    }

    /// A file that extends the parent, and goes on inside its `[panel]`.
    fn heir(&self, format: u8, rest: &str) -> Outcome {
        self.check(&format!(
            "format = {format}\nextends = 'gdew075t7'\n[panel]\nid = 'heir'\n{rest}"
        ))
    }

    /// In both formats, each file is broken by `change`, and as it was once `record` is made.
    #[track_caller]
    fn assert_kept(&self, stored: &[(&str, Rule)], change: impl Fn(), record: &str) {
        let each =
            || stored.iter().flat_map(|(rest, rule)| [1, 2].map(|it| (self.heir(it, rest), *rule)));
        let before = Vec::from_iter(each());
        change();
        for (broken, rule) in each() {
            assert!(!broken.passes && broken.rules.contains(&rule), "{rule}\n{}", broken.text);
        }
        self.record(&format!("what = 'The reason.'\n{record}"));
        for ((kept, rule), (before, _)) in each().zip(before) {
            assert_eq!(kept.sent("full"), before.sent("full"));
            assert!(kept.text.contains(&format!("warning[{rule}]")), "{}", kept.text);
            assert!(kept.text.contains("The reason."), "{}", kept.text);
        }
    }
}

struct Outcome {
    passes: bool,
    rules: Vec<Rule>,
    text: String,
    panel: Option<Panel>,
}

impl Outcome {
    /// Each command of a mode, with its data.
    #[track_caller]
    fn sent(&self, mode: &str) -> Vec<String> {
        let panel = self.panel.as_ref().unwrap_or_else(|| panic!("{}", self.text));
        let steps = panel.mode(mode).unwrap().all_steps().into_iter();
        let bytes = steps.filter_map(|step| match &step.action {
            Action::Send(sent) => Some(hex(&[&[sent.opcode], &sent.data[..]].concat())),
            _ => None,
        });
        bytes.collect()
    }

    #[track_caller]
    fn sends(&self, mode: &str, bytes: &str) -> bool {
        self.sent(mode).iter().any(|sent| sent == bytes)
    }
}

fn after_init(steps: &str) -> String {
    format!("[sequences]\ninit = [{{ run = 'super' }}, {steps}]\n")
}

/// The table has 2.2 V to 2.5 V, for codes 0 to 3.
fn reverse_a_table(copy: &Copy) {
    let ranges = "[{ first = 0, last = 3, from = '2.6 V', step = '-0.1 V' }]";
    copy.edit(BASE, &[], &format!("tables.low_supply.ranges = {ranges}"));
}

const TABLE_BEFORE: &str = "[changes.before.uc81xx.tables.low_supply]\n\
    ranges = [{ first = 0, last = 3, from = '2.2 V', step = '0.1 V' }]";

fn remove_a_field(copy: &Copy) {
    let layout = "commands.power_saving.layout = ['0000 source_width[3:0]']";
    copy.edit(BASE, &["commands.power_saving.fields.vcom_width"], layout);
}

const FIELD_BEFORE: &str = "[changes.before.uc81xx.commands.power_saving]\n\
    layout = ['vcom_width[3:0] source_width[3:0]']\nfields.vcom_width.default = 0";

const USES_THE_FIELD: &str = "{ power_saving = { vcom_width = 2 } }";

#[test]
fn a_reversed_table_corrects_the_volts_that_it_has_and_keeps_the_others() {
    let copy = Copy::new();
    let level = |volts| after_init(&format!("{{ low_power_level = {{ level = '{volts}' }} }}"));
    assert!(copy.heir(2, &level("2.3 V")).sends("full", "E4 01"));
    copy.assert_kept(&[(&level("2.2 V"), Rule::OffTable)], || reverse_a_table(&copy), TABLE_BEFORE);
    for format in [1, 2] {
        let corrected = copy.heir(format, &level("2.3 V"));
        assert!(corrected.sends("full", "E4 03") && corrected.rules.is_empty());
        assert!(!copy.heir(format, &level("2.1 V")).passes, "no catalogue ever had that");
    }
}

#[test]
fn a_field_that_the_chip_lacks_may_still_be_named_or_sent() {
    let copy = Copy::new();
    let (named, raw) = (after_init(USES_THE_FIELD), after_init("{ raw = 'E3 20' }"));
    let stored = [(&named[..], Rule::UnknownField), (&raw[..], Rule::FixedBits)];
    copy.assert_kept(&stored, || remove_a_field(&copy), FIELD_BEFORE);
}

#[test]
fn a_file_gets_each_correction_but_the_one_that_would_break_it() {
    let copy = Copy::new();
    remove_a_field(&copy);
    copy.record(&format!("what = 'The field.'\n{FIELD_BEFORE}"));
    reverse_a_table(&copy);
    copy.record(&format!("what = 'The table.'\n{TABLE_BEFORE}"));
    let steps = format!("{USES_THE_FIELD}, {{ low_power_level = {{ level = '2.3 V' }} }}");
    let kept = copy.heir(2, &after_init(&steps));
    assert!(kept.sends("full", "E3 20") && kept.sends("full", "E4 03"));
    assert!(kept.text.contains("The field.") && !kept.text.contains("The table."), "{}", kept.text);

    let needs_both = copy.heir(2, &after_init(&steps.replace("2.3 V", "2.2 V")));
    assert!(needs_both.sends("full", "E3 20") && needs_both.sends("full", "E4 00"));
}

#[test]
fn a_larger_chip_keeps_a_file_that_counted_on_its_size() {
    let copy = Copy::new();
    let whole_chip = format!("height = 600\n{}", after_init("{ resolution = {} }"));
    let larger = "controller.max_height = 640\n\
                  commands.resolution.fields.vres = { default = 640, max = 640 }";
    let record = "[changes.before.uc8179c]\ncontroller.max_height = 600\n\
                  commands.resolution.fields.vres = { default = 600, max = 600 }";
    copy.assert_kept(&[(&whole_chip, Rule::Resolution)], || copy.edit(CHIP, &[], larger), record);
    assert_eq!(copy.heir(2, "height = 640").text, "");
}

#[test]
fn a_new_rating_only_warns_a_file_that_passes_it_or_lacks_its_field() {
    let copy = Copy::new();
    let rating =
        "ratings.low_level = { min = '2.4 V', limits = ['low_power_level.level'], doc = 'New.' }";
    let past = after_init("{ low_power_level = { level = '2.2 V' } }");
    let without = "[controller]\nwithout = ['low_power_level']";
    let stored = [(&past[..], Rule::PastRating), (without, Rule::UnknownCommand)];
    let record = "added.gdew075t7 = ['ratings.low_level']";
    copy.assert_kept(&stored, || copy.edit(PARENT, &[], rating), record);
}

/// The chip gains a command, which the parent sends.
fn add_a_command(copy: &Copy) {
    copy.edit(CHIP, &[], "commands.trim = { opcode = 0xFB, length = 1 }");
    copy.edit(PARENT, &[], "sequences.power_off = [{ trim = '07' }, { run = 'super' }]");
}

const COMMAND_ADDED: &str =
    "added = { uc8179c = ['commands.trim'], gdew075t7 = ['sequences.power_off'] }";

#[test]
fn a_new_command_keeps_a_file_that_has_its_opcode_or_a_copy_of_the_chip_without_it() {
    let copy = Copy::new();
    copy.copy_controller("uc8179c", 2);
    let raw = after_init("{ raw = 'FB 01 02' }");
    let stored = [
        ("[commands.mine]\nopcode = 0xFB", Rule::DuplicateOpcode),
        ("controller = 'uc8179c.toml'", Rule::UnknownCommand),
        (&raw[..], Rule::DataLength),
    ];
    copy.assert_kept(&stored, || add_a_command(&copy), COMMAND_ADDED);
    assert!(copy.heir(2, "").sends("full", "FB 07"));
}

#[test]
fn a_change_yields_to_a_file_that_has_one_of_its_names() {
    let own_command = "[commands.trim]\nopcode = 0xFC\nlength = 1";
    let own_mode = "[modes.slow]\nkind = 'full'";
    let copy = Copy::new();
    let before = [copy.heir(2, own_command).sent("full"), copy.heir(2, own_mode).sent("slow")];
    add_a_command(&copy);
    copy.edit(PARENT, &[], "modes.slow = { kind = 'full', setup = [{ raw = 'E4 01' }] }");
    assert!(copy.heir(2, own_command).sends("full", "FC 07"), "the wrong command, in silence");
    assert!(copy.heir(2, own_mode).sends("slow", "E4 01"));

    copy.record(&format!("what = 'A command.'\n{COMMAND_ADDED}\nyields_to = ['commands.trim']"));
    copy.record("what = 'A mode.'\nadded.gdew075t7 = ['modes.slow']\nyields_to = ['modes.slow']");
    for format in [1, 2] {
        let (command, mode) = (copy.heir(format, own_command), copy.heir(format, own_mode));
        let mut in_mode = mode.sent("slow");
        in_mode.retain(|sent| sent != "FB 07");
        assert_eq!([command.sent("full"), in_mode], before);
        assert_eq!([command.rules, mode.rules], [[Rule::ReservedName]; 2]);
    }
    let builds_on_it = copy.heir(2, "[modes.slow]\nsetup = [{ run = 'super' }]");
    assert!(builds_on_it.sends("slow", "E4 01") && builds_on_it.rules.is_empty());
}

#[test]
fn a_new_sequence_is_lent_to_older_copies_and_leaves_a_files_own_of_that_name_alone() {
    let own = "[sequences]\nwind_down = [{ raw = 'E4 02' }]\n";
    let uses_own = format!("{own}[modes.slow]\nkind = 'full'\nsetup = [{{ run = 'wind_down' }}]");
    let on_a_copy = "controller = 'uc8179c.toml'";
    for format in [1, 2] {
        let copy = Copy::new();
        copy.copy_controller("uc8179c", format);
        copy.edit(BASE, &[], "sequences.wind_down = [{ raw = 'E4 01' }]");
        copy.edit(PARENT, &[], "sequences.power_off = [{ run = 'wind_down' }, { run = 'super' }]");
        assert!(copy.heir(format, &uses_own).sends("full", "E4 02"), "the wrong list, in silence");
        assert!(!copy.heir(format, on_a_copy).passes);

        copy.edit("compat.toml", &[], "newer_sequences.wind_down = 2");
        let kept = copy.heir(format, &uses_own);
        assert!(kept.sends("full", "E4 01") && !kept.sends("full", "E4 02"));
        assert!(kept.sends("slow", "E4 02"));
        assert!(copy.heir(format, on_a_copy).sends("full", "E4 01"));

        // A file of format 2 can still override it, or build on it.
        assert_eq!(copy.heir(format, own).sends("full", "E4 02"), format == 2);
        let over_it = uses_own.replace("[{ raw", "[{ run = 'super' }, { raw");
        assert_eq!(copy.heir(format, &over_it).sends("full", "E4 02"), format == 2);
    }
}

#[test]
fn a_stored_controller_and_a_stored_board_are_kept_too() {
    let copy = Copy::new();
    let chip =
        "format = 2\nextends = 'uc8179c'\ncontroller.id = 'mine'\ncommands.mine.opcode = 0xFB";
    fs::write(copy.own.path().join("chip.toml"), chip).unwrap();
    let panel =
        "format = 2\nextends = 'gdew075t7'\npanel = { id = 'mine', controller = 'chip.toml' }";
    fs::write(copy.own.path().join("panel.toml"), panel).unwrap();
    let board = "format = 2\n[board]\nid = 'mine'\nname = 'Mine'\nmaker = 'Me'\n\
                 pins = { clock = 1, data = 2, cs = 3, dc = 4, reset = 5, busy = 6 }\n\
                 revisions = [{ id = 'a', panel = 'panel.toml', basis = 'named' }]";
    add_a_command(&copy);
    assert!(!copy.check(chip).passes && !copy.check(board).passes);
    copy.record(&format!("what = 'A command.'\n{COMMAND_ADDED}"));
    for kept in [copy.check(chip), copy.check(board)] {
        assert!(kept.passes && kept.rules == [Rule::DuplicateOpcode], "{}", kept.text);
    }
}

#[test]
fn a_change_may_stay_an_error_in_format_2_and_is_never_undone_for_the_catalogue() {
    let copy = Copy::new();
    remove_a_field(&copy);
    copy.record(&format!("what = 'The field.'\nup_to_format = 1\n{FIELD_BEFORE}"));
    let passes = |format| copy.heir(format, &after_init(USES_THE_FIELD)).passes;
    assert!(passes(1) && !passes(2));

    copy.edit(PARENT, &[], &format!("format = 1\nmodes.full.setup = [{USES_THE_FIELD}]"));
    let mut loader = Loader::with_catalogue(copy.catalogue.path()).unwrap();
    assert!(loader.panel("gdew075t7", copy.own.path()).value.is_none());
}

#[test]
fn a_change_that_cannot_be_undone_is_refused() {
    let slips = [
        ("added.uc8179 = []", "no panel or controller has the id `uc8179`"),
        ("added.uc8179c = ['commands.trim']", "`uc8179c` has no `commands.trim`"),
        ("before.uc8179c.controller.max_hieght = 1", "unknown key `max_hieght`"),
        ("yield_to = []", "did you mean `yields_to`?"),
    ];
    for (slip, words) in slips {
        let copy = Copy::new();
        copy.record(&format!("what = 'A slip.'\n{slip}"));
        let error = Loader::with_catalogue(copy.catalogue.path()).err().unwrap().to_string();
        assert!(error.contains(words) && error.contains("compat.toml"), "{error}");
    }
}

//! The schema, under a validator that is not ours.

use serde_json::Value;

use crate::{Project, files_under, workspace};

struct Validator(boon::Schemas, boon::SchemaIndex);

impl Validator {
    fn new() -> Self {
        let schema: Value = serde_json::from_str(&Project::new().run("schema").unwrap()).unwrap();
        assert_eq!(schema["$schema"], "http://json-schema.org/draft-07/schema#");
        let (mut compiler, mut schemas) = (boon::Compiler::new(), boon::Schemas::new());
        compiler.add_resource("urn:inkspec", schema).unwrap();
        let index = compiler.compile("urn:inkspec", &mut schemas).unwrap();
        Self(schemas, index)
    }

    fn judge(&self, description: &str) -> Result<(), String> {
        let value: Value = toml::from_str(description).unwrap();
        self.0.validate(&value, self.1).map_err(|error| format!("{error:#}"))
    }
}

#[test]
fn accepts_every_file_of_the_catalogue() {
    let validator = Validator::new();
    let mut files = files_under(&workspace().join("panels"));
    files.retain(|path, _| {
        path.extension() == Some("toml".as_ref()) && path.components().count() > 1
    });
    assert!(files.len() > 10);
    for (path, content) in files {
        let verdict = validator.judge(str::from_utf8(&content).unwrap());
        verdict.unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    }
}

#[test]
fn accepts_every_example_of_the_language() {
    let validator = Validator::new();
    let read = |page| std::fs::read_to_string(workspace().join(page)).unwrap();
    let manual = read("docs/language.md") + &read("docs/controllers.md");
    let blocks: Vec<&str> = manual.split("```toml").skip(1).collect();
    assert!(blocks.len() > 5);
    for block in blocks {
        let text = block.split_once('\n').unwrap().1.split_once("```").unwrap().0;
        let start = if text.contains("format = ") { "" } else { "format = 1\n" };
        validator.judge(&format!("{start}{text}")).unwrap();
    }
}

#[test]
fn refuses_a_slip_and_accepts_its_correction() {
    let validator = Validator::new();
    let step = |step: &str| format!("sequences.init = [{step}]");
    let cases = [
        ("panel.width = 122".into(), "width", "widht"),
        ("panel.width = '7Ah'".into(), "7Ah", "wide"),
        ("panel.height = 250".into(), "250", "-250"),
        ("panel.inks = ['black']".into(), "black", "blakc"),
        ("planes.new.codes = { white = 1 }".into(), "white", "whte"),
        ("modes.full.refresh = []".into(), "modes", "mode"),
        ("ratings.supply = { max = '3 V' }".into(), "max", "maximum"),
        ("ratings.supply = '3.3 V'".into(), " V", ""),
        ("tables.vsh.named.off = { code = 0, doc = '' }".into(), "doc", "docs"),
        (step("{ reset = { low = '2 ms', settle = '1 ms' } }"), "settle", "setle"),
        (step("{ wait = { timeout = '1 s', until = 'busy' } }"), "busy", "high"),
        (step("{ raw = '71', waive = { unknown-opcode = 'Why.' } }"), "opcode", "code"),
        (step("{ each_row = [{ delay = '5 ms' }] }"), "'5 ms'", "5"),
        (step("{ alternate = [[], []] }"), "[], []", "[]"),
        (step("{ read = { command = 't', cases = [{ max = 9, steps = [] }] } }"), "max", "to"),
        (step("{ vcom = { level = '-2 V' } }"), "vcom", "repeat"),
    ];
    for (right, part, slip) in cases {
        validator.judge(&format!("format = 1\n{right}")).unwrap();
        let wrong = right.replace(part, slip);
        assert!(validator.judge(&format!("format = 1\n{wrong}")).is_err(), "{wrong}");
    }
    assert!(validator.judge("panel.width = 122").is_err(), "`format` is needed");
}

#[test]
fn replaces_only_its_own_file() {
    let project = Project::new();
    project.write("mine.json", "{}");
    project.run("schema -o mine.json").unwrap_err();
    project.write("old.json", project.run("schema").unwrap().replace("opcode", "older"));
    project.run("schema -o old.json").unwrap();
    assert_eq!(project.read("mine.json"), "{}");
    assert_eq!(project.read("old.json"), project.run("schema").unwrap());
}

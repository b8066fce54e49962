//! `list`, `check`, `source`, and the help.

use serde_json::{Value, json};

use crate::sandbox::*;

fn listed(text: &str) -> Vec<Value> {
    serde_json::from_str(&Sandbox::new().ok(&format!("list {text} --json")).out).unwrap()
}

fn lists(text: &str, id: &str) -> bool {
    listed(text).iter().any(|panel| panel["id"] == id)
}

#[test]
fn list_gives_the_fixed_json_keys() {
    let expected = json!({
        "id": "epa128296a101a", "aliases": ["DEPG0290B01"], "controller": "ssd1675a",
        "width": 128, "height": 296, "inks": ["black", "white"], "modes": ["full", "partial"],
    });
    assert_eq!(listed("epa128296a101a"), [expected]);
}

#[test]
fn list_finds_a_panel_by_what_its_owner_knows() {
    for text in ["2.9", "2.9in", "depg0290b01", "SSD1675A", "il3897", "296x128", "2.9 partial"] {
        assert!(lists(text, "epa128296a101a"), "{text}");
    }
    assert!(lists("2.13", WINSTAR));
    assert!(!lists("2.13", "epa128296a101a"));
    assert!(!lists("2.13 red", WINSTAR));
}

#[test]
fn a_misspelt_name_leads_to_the_right_one() {
    let sandbox = Sandbox::new();
    assert!(sandbox.ok("list gdew0213c83").err.contains("did you mean `gdew0213c38`"));
    for command in ["check", "source", "generate", "show"] {
        sandbox.fails(&format!("{command} gdew0213c83"), 1, "did you mean `gdew0213c38`");
    }
}

#[test]
fn the_whole_catalogue_passes_without_warnings() {
    Sandbox::new().ok("check --deny-warnings");
}

#[test]
fn check_places_each_mistake_in_text_and_in_json() {
    let sandbox = Sandbox::new();
    sandbox.write("good.toml", OWN_PANEL);
    sandbox.write("bad.toml", OWN_PANEL.replace("40", "400"));
    sandbox.fails("check bad.toml good.toml", 1, "bad.toml:6:9");

    let found: Value =
        serde_json::from_str(&sandbox.fails("check bad.toml --json", 1, "").out).unwrap();
    let first = ["severity", "rule", "file", "line", "column"].map(|key| found[0][key].clone());
    assert_eq!(json!(first), json!(["error", "panel-too-large", "bad.toml", 6, 9]));
    assert_eq!(sandbox.ok("check good.toml --json").out.trim(), "[]");
}

#[test]
fn a_warning_fails_only_when_denied() {
    let sandbox = Sandbox::new();
    let unknown_opcode = "[sequences]\ninit = [{ run = \"super\" }, { raw = \"EE 01\" }]";
    sandbox.write("own.toml", format!("{OWN_PANEL}{unknown_opcode}"));
    assert!(sandbox.ok("check own.toml").err.contains("warning[unknown-opcode]"));
    sandbox.fails("check own.toml --deny-warnings", 1, "own.toml:10:");
}

#[test]
fn a_copy_of_the_source_generates_the_same_driver() {
    let sandbox = Sandbox::new();
    sandbox.write("copy.toml", sandbox.ok("source DEPG0290b01").out);
    assert_eq!(sandbox.ok("generate copy.toml").out, sandbox.ok("generate epa128296a101a").out);
}

#[test]
fn a_folder_can_stand_in_for_the_catalogue() {
    let sandbox = Sandbox::new();
    sandbox.copy_controllers_to("mine");
    sandbox.write("mine/maker/own.toml", OWN_PANEL);
    let list = |folder, status| {
        expect_status(sandbox.command("list").env("INKSPEC_CATALOGUE", folder), status)
    };
    let table = list("mine", 0).out;
    assert!(table.contains("40x60") && !table.contains(WINSTAR), "{table}");
    assert!(list("missing", 1).err.contains("`missing`"));
}

#[test]
fn wrong_usage_exits_2() {
    for line in ["", "frobnicate", "show", "list --jsno", "completions dos"] {
        Sandbox::new().fails(line, 2, "--help");
    }
}

#[test]
fn every_command_has_examples_and_completions() {
    let sandbox = Sandbox::new();
    let (help, script) = (sandbox.ok("--help").out, sandbox.ok("completions bash").out);
    let rows = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names: Vec<&str> = rows.map_while(|row| row.split_whitespace().next()).collect();
    assert!(names.contains(&"show"));
    for name in names.into_iter().filter(|name| *name != "help") {
        assert!(sandbox.ok(&format!("{name} --help")).out.contains("Example"), "{name}");
        assert!(script.contains(&format!("inkspec,{name})")), "{name}");
    }
}

#[test]
fn a_closed_pipe_is_no_fault() {
    for line in ["list", "source ssd16xx", "generate gdew0213c38", "completions zsh"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert_eq!(expect_status(Sandbox::new().command(line).stdout(writer), 0).err, "");
    }
}

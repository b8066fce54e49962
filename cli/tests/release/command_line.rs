//! The commands, their flags and the keys of their JSON.

use std::fs;
use std::process::Command;

use serde_json::Value;

use crate::record::Offer;

fn inkspec(arguments: &[&str]) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_inkspec"));
    let output = command.args(arguments).env_remove("INKSPEC_CATALOGUE").output().unwrap();
    String::from_utf8(output.stdout).unwrap()
}

/// The lines under a heading of the short help.
fn section(help: &str, is_wanted: impl Fn(&str) -> bool) -> Vec<&str> {
    let sections = help.split("\n\n").filter_map(|section| section.split_once(":\n"));
    sections.filter(|(heading, _)| is_wanted(heading)).flat_map(|(_, body)| body.lines()).collect()
}

fn add_flags(offer: &mut Offer, command: &str, help: &str) {
    let (mut flag, mut position) = (String::new(), 0);
    for line in section(help, |heading| !heading.starts_with("Example")) {
        let usage = line.trim_start().split("  ").next().unwrap_or_default();
        // A long help text goes on in lines that are indented further.
        let is_entry = !line.starts_with("        ");
        if is_entry && usage.starts_with('-') {
            let value = if usage.contains('<') { " VALUE" } else { "" };
            for name in usage.split([' ', ',']).filter(|word| word.starts_with('-')) {
                flag = name.into();
                offer.add(command, format!("{flag}{value}"));
            }
        } else if is_entry && usage.starts_with(['<', '[']) {
            position += 1;
            flag = format!("argument {position}");
            offer.add(command, &flag);
            let traits =
                [(usage.starts_with('['), "is optional"), (usage.ends_with("..."), "repeats")];
            for (_, what) in traits.iter().filter(|(holds, _)| *holds) {
                offer.add(command, format!("{flag} {what}"));
            }
        }
        let noted = |label: &str| Some(line.split_once(label)?.1.split_once(']')?.0);
        for value in noted("[possible values: ").into_iter().flat_map(|list| list.split(", ")) {
            offer.add(command, format!("{flag} takes {value}"));
        }
        // A default that is prose, or depends on the machine, may be put in other words.
        if let Some(value) = noted("[default: ").filter(|value| !value.contains([' ', '/'])) {
            offer.add(command, format!("{flag} defaults to {value}"));
        }
    }
}

fn add_keys(offer: &mut Offer, command: &str, path: &str, value: &Value) {
    let kind = match value {
        Value::Null => return,
        Value::Bool(_) => "a boolean",
        Value::Number(_) => "a number",
        Value::String(_) => "a string",
        Value::Array(items) => {
            items.iter().for_each(|item| add_keys(offer, command, &format!("{path}[]"), item));
            "an array"
        }
        Value::Object(entries) => {
            for (key, entry) in entries {
                add_keys(offer, command, &format!("{path}.{key}"), entry);
            }
            "an object"
        }
    };
    offer.add(command, format!("{path} is {kind}"));
}

#[test]
fn each_command_keeps_its_released_flags_and_keys() {
    let mut offer = Offer::default();
    let help = inkspec(&["-h"]);
    let commands = section(&help, |heading| heading == "Commands");
    for command in commands.iter().filter_map(|line| line.split_whitespace().next()) {
        offer.add("inkspec", command);
        add_flags(&mut offer, command, &inkspec(&[command, "-h"]));
        // The help does not list this other spelling of `--channels`.
        if !inkspec(&[command, "--channel", "dc=D0", "-h"]).is_empty() {
            offer.add(command, "--channel VALUE");
        }
    }
    add_flags(&mut offer, "inkspec", &help);

    // This mistake has a help and a related place, so that no key is null.
    let folder = tempfile::tempdir().unwrap();
    let faulty = folder.path().join("faulty.toml");
    let text = "format = 1\nextends = \"epa128296a101a\"\n[panel]\nid = \"a\"\n\
        [sequences]\ninit = [{ run = \"super\" }, { driver_output = { mux = 99 } }]\n";
    fs::write(&faulty, text).unwrap();
    let check = ["check", "--json", faulty.to_str().unwrap()];
    for run in [&["list", "--json"][..], &["boards", "--json"], &check] {
        add_keys(&mut offer, run[0], "json", &serde_json::from_str(&inkspec(run)).unwrap());
    }
    offer.assert_keeps("command-line");
}

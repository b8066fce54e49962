//! `new`.

use crate::sandbox::*;

#[test]
fn the_file_passes_check_with_its_examples_in_or_out() {
    let sandbox = Sandbox::new();
    let text = sandbox.ok("new").out;
    let is_toml = |line: &&str| {
        let first = line.split(' ').next().unwrap_or_default();
        line.starts_with('[') || line.starts_with(&format!("{first} = "))
    };
    let lines = text.lines().map(|line| line.strip_prefix("# ").filter(is_toml).unwrap_or(line));
    sandbox.write("full.toml", lines.collect::<Vec<_>>().join("\n"));
    sandbox.write("plain.toml", &text);
    assert!(sandbox.text("full.toml").contains("\n[sequences]\ninit"));
    sandbox.ok("check plain.toml full.toml --deny-warnings");
}

#[test]
fn it_takes_a_controller_a_size_and_inks() {
    let sandbox = Sandbox::new();
    sandbox
        .ok("new --controller UC8151C --width 128 --height 296 --inks black,white,red -o tag.toml");
    assert!(sandbox.text("tag.toml").contains("id = \"tag\""));
    sandbox.ok("show tag.toml --out card.png");
    let card = sandbox.image("card.png");
    assert_eq!(card.dimensions(), (128, 296));
    assert!(card.pixels().any(|pixel| pixel.0 == RED));
}

#[test]
fn a_controller_that_needs_a_makers_settings_starts_from_a_known_panel() {
    let sandbox = Sandbox::new();
    sandbox.copy_controllers_to("mine");
    let needy = "format = 1\nextends = 'ssd1680'\n[controller]\nid = 'needy'\n\
                 [sequences]\ninit = [{ run = 'super' }, { run = 'settings' }]";
    sandbox.write("mine/controllers/needy.toml", needy);
    let run = |line, status| {
        expect_status(sandbox.command(line).env("INKSPEC_CATALOGUE", "mine"), status)
    };
    assert!(run("new --controller needy", 1).err.contains("inkspec import"));

    let known =
        OWN_PANEL.replace("ssd1680", "needy") + "[sequences]\nsettings = [{ raw = '3C 01' }]";
    sandbox.write("mine/maker/own.toml", known);
    run("new --controller needy --width 80 -o heir.toml", 0);
    assert!(sandbox.text("heir.toml").contains("\nextends = \"own\""));
    run("check heir.toml --deny-warnings", 0);
}

#[test]
fn what_cannot_work_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.fails("new --width 4000 -o own.toml", 1, "panel-too-large");
    sandbox.fails("new --controller sd1680 -o own.toml", 1, "did you mean `ssd1680`");
    sandbox.fails("new --inks black,mauve", 2, "mauve");
    sandbox.fails("new own.toml", 2, "with -o");
    assert!(sandbox.names().is_empty());
}

#[test]
fn an_edited_file_is_kept() {
    let sandbox = Sandbox::new();
    sandbox.ok("new -o own.toml");
    sandbox.ok("new -o own.toml");
    let edited = sandbox.text("own.toml") + "# Mine.\n";
    sandbox.write("own.toml", &edited);
    sandbox.fails("new -o own.toml", 1, "--force");
    assert_eq!(sandbox.text("own.toml"), edited);
}

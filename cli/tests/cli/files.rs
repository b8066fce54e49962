//! What a command may and may not write over.

use crate::sandbox::*;

fn with_own_panel() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("own.toml", OWN_PANEL);
    sandbox
}

#[test]
fn a_command_replaces_its_own_earlier_output() {
    let sandbox = with_own_panel();
    for panel in [WINSTAR, "own.toml"] {
        sandbox.ok(&format!("generate {panel} -o panel.rs"));
        sandbox.ok(&format!("show {panel} --out glass.png --trace bus.trace"));
    }
    assert_eq!(sandbox.text("panel.rs"), sandbox.ok("generate own.toml").out);
    assert_eq!(sandbox.image("glass.png").dimensions(), (40, 60));
    assert_eq!(sandbox.names(), ["bus.trace", "glass.png", "own.toml", "panel.rs"]);
}

#[test]
fn another_kind_of_file_needs_force() {
    let sandbox = with_own_panel();
    for command in
        ["generate own.toml -o", "show own.toml --out", "show own.toml --trace", "new -o"]
    {
        sandbox.write("main.rs", "fn main() {}");
        sandbox.fails(&format!("{command} main.rs"), 1, "--force");
        assert_eq!(sandbox.text("main.rs"), "fn main() {}");
        sandbox.ok(&format!("{command} main.rs --force"));
        assert!(std::fs::metadata(sandbox.path("main.rs")).unwrap().len() > 100);
    }
}

#[test]
fn not_even_force_replaces_an_input() {
    let sandbox = with_own_panel();
    sandbox.write("heir.toml", "format = 1\nextends = \"own.toml\"\n[panel]\nid = \"heir\"");
    sandbox.ok("show own.toml --out card.png");
    sandbox.fails("generate heir.toml -o ./own.toml --force", 1, "inputs");
    sandbox.fails("show own.toml card.png --out card.png --force", 1, "inputs");
    assert_eq!(sandbox.text("own.toml"), OWN_PANEL);
}

#[test]
fn one_bad_output_stops_them_all() {
    let sandbox = with_own_panel();
    sandbox.fails("show own.toml --out a.png --trace missing/b.trace", 1, "no folder `missing`");
    sandbox.fails("show own.toml --out a.png --trace ./a.png", 1, "two outputs");
    sandbox.fails("show own.toml --out a.png --trace .", 1, "is a folder");
    assert_eq!(sandbox.names(), ["own.toml"]);
}

#[test]
fn a_faulty_description_leaves_the_old_driver() {
    let sandbox = with_own_panel();
    sandbox.ok("generate own.toml -o panel.rs");
    let before = sandbox.text("panel.rs");
    sandbox.write("own.toml", OWN_PANEL.replace("40", "400"));
    sandbox.fails("generate own.toml -o panel.rs", 1, "own.toml:6:9");
    assert_eq!(sandbox.text("panel.rs"), before);
}

#[cfg(unix)]
#[test]
fn links_and_permissions_are_kept() {
    use std::fs;
    use std::os::unix::fs::{PermissionsExt, symlink};

    let sandbox = with_own_panel();
    let mode = |name| fs::metadata(sandbox.path(name)).unwrap().permissions().mode() & 0o777;
    sandbox.ok(&format!("generate {WINSTAR} -o real.rs"));
    assert_eq!(mode("real.rs"), mode("own.toml"));

    fs::set_permissions(sandbox.path("real.rs"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("real.rs", sandbox.path("link.rs")).unwrap();
    sandbox.ok("generate own.toml -o link.rs");
    assert!(sandbox.path("link.rs").is_symlink());
    assert!(sandbox.text("real.rs").contains("from `own`"));
    assert_eq!(mode("real.rs"), 0o640);

    symlink("own.toml", sandbox.path("trap.rs")).unwrap();
    sandbox.fails("generate own.toml -o trap.rs --force", 1, "inputs");
}

//! The index's search and filters, in a browser.

use std::process::Command;
use std::{env, fs};

use crate::{DATASHEET_PANELS, Project};

/// The panels that stay in view once the page's script has read this query.
fn shown(project: &Project, query: &str) -> Vec<&'static str> {
    let mut chromium = Command::new(env::var_os("CHROMIUM").unwrap_or("chromium".into()));
    chromium.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--dump-dom",
    ]);
    chromium.args([
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
    ]);
    chromium.arg(format!("--user-data-dir={}", project.path("profile").display()));
    // Chromium does not start as root with its sandbox on.
    if fs::read_to_string("/proc/self/status").is_ok_and(|status| status.contains("\nUid:\t0\t")) {
        chromium.arg("--no-sandbox");
    }
    chromium.arg(format!("file://{}?{query}", project.path("out/index.html").display()));
    let page = String::from_utf8(chromium.output().unwrap().stdout).unwrap();
    let rows: Vec<&str> = page.split("<tr data-").skip(1).collect();
    assert_eq!(rows.len(), DATASHEET_PANELS.len());
    let is_shown = |id: &&str| {
        let tag = rows.iter().find(|row| row.contains(*id)).unwrap().split('>').next().unwrap();
        !tag.contains("hidden")
    };
    DATASHEET_PANELS.into_iter().filter(is_shown).collect()
}

#[test]
#[ignore = "needs Chromium, on PATH or named by CHROMIUM"]
fn the_index_searches_and_filters() {
    let project = Project::new();
    project.run(&format!("docs {} --out out --format html", DATASHEET_PANELS.join(" "))).unwrap();
    let [epa, gdew, microtips, seengreat, winstar] = DATASHEET_PANELS;
    let cases: [(&str, &[&str]); 8] = [
        ("", &DATASHEET_PANELS),
        ("q=depg-0290", &[epa]),
        ("q=250+x+122", &[seengreat, winstar]),
        ("q=nonesuch", &[]),
        ("size=2.13", &[gdew, seengreat, winstar]),
        ("inks=black,+white,+red", &[microtips, seengreat]),
        ("controller=SSD1680", &[winstar]),
        ("mode=partial&inks=black,+white", &[epa, winstar]),
    ];
    for (query, expected) in cases {
        assert_eq!(shown(&project, query), expected, "{query}");
    }
}

//! The index's search and filters, in a browser.

use std::process::Command;
use std::{env, fs};

use crate::search::{CASES, judge};
use crate::{DATASHEET_PANELS, Project};

/// A page of `out`, once its scripts have run.
fn open(project: &Project, address: &str) -> String {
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
    chromium.arg(format!("file://{}/{address}", project.path("out").display()));
    String::from_utf8(chromium.output().unwrap().stdout).unwrap()
}

/// The panels that stay in view once the page's script has read this query.
fn shown(project: &Project, query: &str) -> Vec<&'static str> {
    let page = open(project, &format!("index.html?{query}"));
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

/// Types each of `texts` into the search box, and leaves the ids of the rows in view as a line.
const TYPIST: &str = r#"<script>
const lines = texts.map((text) => {
  document.querySelector("[name=q]").value = text;
  document.getElementById("filter").dispatchEvent(new Event("input"));
  return [...document.querySelectorAll("tr[data-q]:not([hidden])")].map((row) => row.dataset.q).join(" ");
});
document.body.innerHTML = `<pre>${lines.map((line) => `> ${line}`).join("\n")}</pre>`;
</script>"#;

#[test]
#[ignore = "needs Chromium, on PATH or named by CHROMIUM"]
fn the_index_finds_what_the_command_line_does() {
    let project = Project::new();
    project.run("docs gdew0213c38 --full-index --out out --format html").unwrap();
    let texts: Vec<&str> =
        CASES.iter().map(|case| case.0).chain(["t-echo", "WFT0290CZ10"]).collect();
    let texts = format!("<script>const texts = {};</script>", serde_json::json!(texts));
    project.write("out/typed.html", project.read("out/index.html") + &texts + TYPIST);

    let page = open(&project, "typed.html");
    let lines = page.split_once("<pre>").unwrap().1.split_once("</pre>").unwrap().0.lines();
    let found: Vec<Vec<&str>> = lines.map(|line| line.split(' ').collect()).collect();
    let [.., board, cable] = found.as_slice() else { panic!("{page}") };
    assert_eq!(found.len(), CASES.len() + 2);
    CASES.iter().zip(&found).for_each(|(case, found)| judge(case, found));
    assert!(board.contains(&"lilygo-t-echo") && !board.contains(&"sqfmi-watchy"));
    assert!(cable.contains(&"gdew029z10") && cable.contains(&"GDEW029I6FD"));
}

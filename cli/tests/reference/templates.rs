//! A user's own templates.

use std::collections::BTreeSet;

use crate::{Project, assert_has, workspace};

const COMMAND: &str = "docs epa128296a101a --out out --templates mine";

fn manual() -> String {
    std::fs::read_to_string(workspace().join("docs/reference-pages.md")).unwrap().replace('\r', "")
}

#[test]
fn the_manuals_template_replaces_one_page_and_leaves_the_rest() {
    let project = Project::new();
    let manual = manual();
    project.write(
        "mine/panel.md",
        manual.split_once("```jinja\n").unwrap().1.split_once("```").unwrap().0,
    );
    project.run(COMMAND).unwrap();
    let page = project.read("out/epa128296a101a.md");
    assert_has(&page, &["# EPA128296A101A\n", "|---|---|\n| 9 | `busy` |\n| 10 | `reset` |"]);
    assert!(!page.contains("Sequences"));
    assert_has(&project.read("out/controllers/ssd1675a.md"), &["Command table"]);
}

#[test]
fn front_matter_stays_first_and_includes_work() {
    let project = Project::new();
    project.write(
        "mine/panel.md",
        "\u{FEFF}---\r\nid: {{ panel.id }}\r\n---\r\n{% include 'parts/end.md' %}",
    );
    for end in ["First.", "Second."] {
        project.write("mine/parts/end.md", end);
        project.run(COMMAND).unwrap();
        let page = project.read("out/epa128296a101a.md");
        assert!(page.starts_with("---\nid: epa128296a101a\n---\n") && page.contains(end), "{page}");
    }
}

#[test]
fn a_faulty_template_is_named_and_nothing_is_written() {
    let cases = [
        ("panel.md", "\n{{ panel.widht }}", "panel.md:2"),
        ("index.md", "{% for %}", "index.md:1"),
        ("panel.md", "{% include 'gone.md' %}", "gone.md"),
        ("panel.md", "{% include 'panel.md' %}", "recursion"),
        ("panel.html", "For the other format.", "holds no template"),
    ];
    for (name, template, cause) in cases {
        let project = Project::new();
        project.write(&format!("mine/{name}"), template);
        assert_has(&project.run(COMMAND).unwrap_err(), &[cause]);
        assert!(!project.path("out").exists());
    }
    assert_has(&Project::new().run(COMMAND).unwrap_err(), &["`mine` is not a folder"]);
}

#[test]
fn the_manual_lists_exactly_what_templates_see() {
    const KEYS: &str = "{% macro keys(value) %}
        {% if value is mapping %}
          {{ value | list | sort | join(' ') }}
          {% for key in value %}{{ keys(value[key]) }}{% endfor %}
        {% elif value is sequence and value is not string %}
          {% for item in value %}{{ keys(item) }}{% endfor %}
        {% endif %}
        {% endmacro %}";
    let project = Project::new();
    project.write("mine/panel.md", format!("{KEYS}{{{{ keys(panel) }}}}"));
    project.write(
        "mine/index.md",
        format!("{KEYS}{{{{ keys([panels, controllers, boards, lacking]) }}}}"),
    );
    project.run(&format!("{COMMAND} --full-index")).unwrap();
    let pages = project.read("out/epa128296a101a.md") + &project.read("out/index.md");
    let lines = pages.lines().filter(|line| !line.trim().is_empty() && !line.starts_with("<!--"));
    let seen: BTreeSet<BTreeSet<&str>> =
        lines.map(|line| line.split_whitespace().collect()).collect();

    let manual = manual();
    let rows = manual.split_once("| Object | Has |\n").unwrap().1.lines().skip(1);
    let rows = rows.take_while(|row| !row.is_empty());
    let mut listed: Vec<BTreeSet<&str>> =
        rows.map(|row| row.split('`').skip(1).step_by(2).collect()).collect();
    // A panel has all of an entry.
    listed[1] = &listed[1] | &listed[0];
    assert_eq!(seen, listed.into_iter().collect());
}

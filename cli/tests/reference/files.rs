//! Which files are written, and which are left alone.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use pulldown_cmark::{Options, Parser};

use crate::{Project, assert_has, files_under};

/// Each page as HTML, with the ids that GitHub gives to the headings of Markdown.
fn pages_as_html(folder: &Path) -> BTreeMap<PathBuf, String> {
    let mut pages = BTreeMap::new();
    for (path, content) in files_under(folder) {
        let text = String::from_utf8_lossy(&content);
        let mut html = String::new();
        match path.extension().unwrap().to_str().unwrap() {
            "html" => html += &text,
            "md" => {
                pulldown_cmark::html::push_html(
                    &mut html,
                    Parser::new_ext(&text, Options::ENABLE_TABLES),
                );
                for heading in
                    text.lines().filter_map(|line| line.strip_prefix('#')?.split_once(' '))
                {
                    let id = heading.1.to_lowercase().replace(' ', "-").replace(['.', ':'], "");
                    html += &format!(" id=\"{id}\"");
                }
            }
            _ => {}
        }
        pages.insert(folder.join(path).canonicalize().unwrap(), html);
    }
    pages
}

fn assert_links_lead_somewhere(folder: &Path) {
    let pages = pages_as_html(folder);
    let mut count = 0;
    for (path, html) in &pages {
        let values = |start: &'static str| {
            html.split(start).skip(1).filter_map(|rest| rest.split('"').next())
        };
        assert!(values(" src=\"").all(|source| source.starts_with("images/")), "needs no network");
        for link in values(" href=\"").chain(values(" src=\"")).filter(|link| !link.contains(':')) {
            let (file, id) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let target = target.canonicalize().ok().and_then(|target| pages.get(&target));
            let is_there = |page: &String| id.is_empty() || page.contains(&format!(" id=\"{id}\""));
            assert!(target.is_some_and(is_there), "{}: `{link}` leads nowhere", path.display());
            count += 1;
        }
    }
    assert!(count > 50);
}

#[test]
fn the_whole_catalogue_has_pages_whose_links_lead_somewhere() {
    let project = Project::new();
    let list: serde_json::Value =
        serde_json::from_str(&project.run("list --json").unwrap()).unwrap();
    for format in ["md", "html"] {
        project.run(&format!("docs --out {format} --format {format}")).unwrap();
        let index = project.read(&format!("{format}/index.{format}"));
        for panel in list.as_array().unwrap() {
            assert_has(&index, &[&format!("{}.{format}", panel["id"].as_str().unwrap())]);
        }
        assert_links_lead_somewhere(&project.path(format));
    }
}

#[test]
fn no_panel_id_clashes_with_another_page() {
    let project = Project::new();
    let ids = ["index", "controllers", "images", "uc8151c"];
    ids.iter().for_each(|id| project.extend(id, "gdew0213c38", ""));
    project.run(&format!("docs {}.toml --out out", ids.join(".toml "))).unwrap();
    for id in ids {
        assert_has(&project.read(&format!("out/{id}.md")), &["104 × 212", "_index.md)"]);
    }
    assert_has(&project.read("out/_index.md"), &["](index.md)", "](controllers/uc8151c.md)"]);
    assert_links_lead_somewhere(&project.path("out"));
}

#[test]
fn a_panel_that_adds_a_command_leaves_the_shared_controller_page_alone() {
    let project = Project::new();
    project.extend("a", "gdew0213c38", "[commands.my_extra]\nopcode = 0xEE");
    project.run("docs a.toml gdew0213c38 --out out").unwrap();
    assert_has(&project.read("out/controllers/uc8151c/a.md"), &["my_extra"]);
    assert!(!project.read("out/controllers/uc8151c.md").contains("my_extra"));
    assert_links_lead_somewhere(&project.path("out"));
}

#[test]
fn one_panel_may_be_named_twice_but_two_may_not_share_an_id() {
    let project = Project::new();
    project.run("docs epa128296a101a depg0290b01 --out out").unwrap();
    assert_eq!(project.read("out/index.md").matches("(epa128296a101a.md)").count(), 1);
    project.extend("gdew0213c38", "epa128296a101a", "");
    let error = project.run("docs gdew0213c38.toml gdew0213c38 --out other").unwrap_err();
    assert_has(&error, &["two panels have the id `gdew0213c38`"]);
}

#[test]
fn replaces_its_own_files_after_the_description_changes() {
    let project = Project::new();
    for (format, width) in [("md", 128), ("html", 128), ("md", 120), ("html", 120)] {
        let waveform = format!(
            "[waveforms.partial]\ngroups = [{{ frames = [{width}], levels.lut1 = 'vsl' }}]"
        );
        project.extend("mine", "epa128296a101a", &format!("width = {width}\n{waveform}"));
        project.run(&format!("docs mine.toml --out out --format {format}")).unwrap();
        assert_has(&project.read(&format!("out/mine.{format}")), &[&format!("{width} × 296")]);
    }
}

#[test]
fn a_file_of_the_users_stops_everything_unless_forced() {
    for name in ["out/index.md", "out/images/gdew0213c38/preview.png"] {
        let project = Project::new();
        project.write(name, "Mine.");
        assert_has(&project.run("docs gdew0213c38 --out out").unwrap_err(), &["--force"]);
        assert_eq!(Vec::from_iter(files_under(&project.path("out")).into_values()), [b"Mine."]);
        assert!(!project.path("out/controllers").exists());
        project.run("docs gdew0213c38 --out out --force").unwrap();
        assert_ne!(std::fs::read(project.path(name)).unwrap(), b"Mine.");
    }
}

#[test]
fn faulty_panels_are_all_reported_and_nothing_is_written() {
    let project = Project::new();
    project.extend("bad", "gdew0213c38", "widht = 1");
    let error = project.run("docs gdew0213c38 bad.toml nonesuch --out out").unwrap_err();
    assert_has(&error, &["widht", "nonesuch"]);
    assert!(!project.path("out").exists());
}

#[test]
fn a_full_index_lists_panels_that_have_no_page() {
    let project = Project::new();
    project.run("docs gdew0213c38 --out out").unwrap();
    assert!(!project.read("out/index.md").contains("DEPG0290B01"));
    project.run("docs gdew0213c38 --out out --full-index").unwrap();
    assert_has(&project.read("out/index.md"), &["| `epa128296a101a` |", "DEPG0290B01"]);
    assert_links_lead_somewhere(&project.path("out"));
}

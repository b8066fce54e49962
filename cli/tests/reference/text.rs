//! Text from a description stays text.

use pulldown_cmark::{Event, Options, Parser, Tag};

use crate::{Project, assert_has, files_under};

const AWKWARD: [&str; 10] = [
    "<script>alert(1)</script> | `tick ``` </td> \"q\" 'r' &amp;",
    "line\n# heading\n- item\n| a | b |\n```",
    "[a](javascript:alert(1)) ![b](x) <javascript:alert(1)> `<b>|`",
    "*a* _b_ ~~c~~ $d$ \\",
    "# a #",
    "12. a",
    "- a",
    "---",
    "> a",
    "{{ 7 * 7 }} --> \" onload=\"a",
];

/// The pages of a panel and a controller whose every text is this.
fn pages(text: &str, format: &str) -> Vec<String> {
    let t = toml::Value::from(text);
    let url = toml::Value::from(format!("javascript:<{text}"));
    let web = toml::Value::from(format!("https://example.com/{text}"));
    let about = format!("name = {t}\nmaker = {t}\ndoc = {t}\naliases = [{t}]");
    let evidence = format!(
        "ratings.other = {{ max = '1 V', doc = {t} }}
        errata = [{{ subject = {t}, datasheet = {t}, correction = {t}, reason = {t} }}]
        sources = [
          {{ kind = 'trace', title = {t}, url = {web} }},
          {{ id = 's', kind = 'trace', title = {t}, url = {url}, licence = {t}, notice = {t}, \
             differences = [{{ scenario = {t}, subject = {t}, reason = {t} }}] }},
        ]"
    );
    let project = Project::new();
    project.write(
        "chip.toml",
        format!(
            "format = 1\nextends = 'ssd1675a'\n{evidence}
            tables.t = {{ doc = {t}, named.n = {{ code = 0, doc = {t} }} }}
            [commands.extra]
            opcode = 0xEE\ndoc = {t}\nlayout = ['f[7:0]']
            fields.f = {{ doc = {t}, values.v = {{ code = 0, doc = {t} }} }}
            [controller]\nid = 'chip'\ninferred = {t}\n{about}"
        ),
    );
    project.write(
        "glass.toml",
        format!(
            "format = 1\nextends = 'epa128296a101a'\n{evidence}
            modes.full.doc = {t}
            sequences.init = [{{ run = 'super' }}, {{ raw = 'EF', note = {t}, waive.unknown-opcode = {t} }}]
            waveforms.partial = {{ doc = {t}, source = 's', bytes = '00*7 80 00*27 0A 00*34' }}
            connector = {{ doc = {t}, pins = [{{ number = 1, name = {t}, kind = 'input', mcu = 'dc', doc = {t} }}] }}
            [panel]\nid = 'glass'\ncontroller = 'chip.toml'\ndiagonal = {t}\n{about}"
        ),
    );
    project.run(&format!("docs glass.toml --out out --format {format}")).unwrap();
    let mut files = files_under(&project.path("out"));
    files.retain(|path, _| path.extension() == Some(format.as_ref()));
    assert_eq!(files.len(), 3);
    files.into_values().map(|content| String::from_utf8(content).unwrap()).collect()
}

/// A page's markup, and its text, as a Markdown parser sees them.
fn read_markdown(page: &str) -> (Vec<String>, String) {
    let options = Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_MATH;
    let (mut markup, mut text) = (Vec::new(), String::new());
    for event in Parser::new_ext(page, options) {
        match event {
            Event::Text(part) | Event::Code(part) => text += &part,
            Event::InlineHtml(tag) if matches!(&*tag, "<code>" | "</code>") => {}
            Event::Start(Tag::Link { dest_url, .. }) => {
                markup.push(format!("link {:?}", dest_url.split_once(':').map(|parts| parts.0)));
            }
            other => markup.push(format!("{other:?}")),
        }
    }
    (markup, text)
}

/// Each tag with its attributes' values left out, and the text between the tags.
fn read_html(page: &str) -> (Vec<String>, String) {
    let (mut markup, mut text) = (Vec::new(), String::new());
    for (tag, after) in page.split('<').filter_map(|part| part.split_once('>')) {
        markup.push(tag.split('"').step_by(2).collect());
        text += after;
    }
    let entities = [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&#39;", "'"), ("&amp;", "&")];
    (markup, entities.iter().fold(text, |text, (entity, letter)| text.replace(entity, letter)))
}

fn stays_text(format: &str, read: fn(&str) -> (Vec<String>, String)) {
    let plain = pages("Plain", format);
    for awkward in AWKWARD {
        for (page, plain) in pages(awkward, format).iter().zip(&plain) {
            let ((markup, text), (plain_markup, plain_text)) = (read(page), read(plain));
            assert!(markup == plain_markup, "{awkward:?} changes the markup of:\n{page}");
            let shown = text.matches(&awkward.replace('\n', " ")).count();
            assert!(shown >= plain_text.matches("Plain").count(), "{awkward:?} is lost:\n{page}");
            assert!(!page.contains("href=\"javascript"));
        }
    }
}

#[test]
fn stays_text_in_markdown() {
    stays_text("md", read_markdown);
}

#[test]
fn stays_text_in_html() {
    stays_text("html", read_html);
}

#[test]
fn a_doc_keeps_its_paragraphs_names_and_tables() {
    let project = Project::new();
    let doc = r#"doc = "Set `vcom`.\n\n| Hz | <b> |\n|---|--:|\n| 50 | `rate` |""#;
    project.extend("mine", "gdew0213c38", doc);
    project.run("docs mine.toml --out out").unwrap();
    project.run("docs mine.toml --out out --format html").unwrap();
    let markdown = "Set `vcom`.\n\n| Hz | &lt;b&gt; |\n|---|---|\n| 50 | `rate` |";
    assert_has(&project.read("out/mine.md"), &[markdown]);
    let html =
        ["<p>Set <code>vcom</code>.</p>", "<th>&lt;b&gt;</th>", "<td><code>rate</code></td>"];
    assert_has(&project.read("out/mine.html"), &html);
}

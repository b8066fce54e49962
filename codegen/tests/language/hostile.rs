//! No input panics or hangs. `INKSPEC_FUZZ_ROUNDS` makes the seeded fuzzing go on for longer.

use std::fmt::Write as _;
use std::fs;

use inkspec_codegen::diagnostic::{Rule, Span};
use inkspec_codegen::load::Loader;
use inkspec_codegen::{literal, text};

use crate::{broken_rules, folder};

/// SplitMix64, so that a seed means the same for good.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((mixed ^ mixed >> 31) % bound as u64) as usize
    }

    fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.below(items.len())]
    }
}

const FRAGMENTS: &[&str] = &[
    "0",
    "1",
    "7",
    "8",
    "63",
    "64",
    "255",
    "4096",
    "65535",
    "-1",
    "9223372036854775807",
    "0xFFFFFFFFFFFFFFFF",
    "0x",
    "FFh",
    "0b1",
    ".",
    ",",
    "-",
    "\u{2212}",
    "+",
    "*",
    "/",
    "//",
    "/*",
    "*/",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    ":",
    "=",
    ">=",
    " ",
    "\\n",
    "V",
    "mV",
    "MHz",
    "µs",
    "h",
    "°C",
    "é",
    "𝄞",
    "width",
    "x_end",
    "y_start",
    "super",
    "init",
    "true",
    "type",
    "",
];

fn rounds(default: usize) -> usize {
    std::env::var("INKSPEC_FUZZ_ROUNDS").map_or(default, |rounds| rounds.parse().unwrap())
}

#[test]
fn literals_that_parse_print_back_to_the_same_value() {
    let (mut random, span) = (Random(2), Span::default());
    let (mut quantities, mut lists) = (0, 0);
    for _ in 0..rounds(2_000) * 20 {
        let source: String = (0..=random.below(5)).map(|_| *random.pick(FRAGMENTS)).collect();
        if let Ok(value) = literal::quantity(&source, None, span) {
            assert_eq!(literal::quantity(&value.to_string(), None, span), Ok(value), "{source}");
            quantities += 1;
        }
        if let Ok(list) = literal::bytes(&source, span) {
            assert_eq!(literal::bytes(&literal::hex(&list), span), Ok(list), "{source}");
            lists += 1;
        }
        if let Err(error) = literal::expression(&source, &[("width", 8)], span) {
            assert!(!error.message().is_empty(), "{source}");
        }
    }
    assert!(quantities > 100 && lists > 100, "too few parsed: {quantities}, {lists}");
}

#[test]
fn any_bytes_decode_to_text_with_plain_line_ends() {
    let mut random = Random(3);
    for _ in 0..rounds(2_000) {
        let bytes: Vec<u8> = (0..random.below(9))
            .map(|_| *random.pick(b"\0\r\na\xFF\xFE\xEF\xBB\xBF\x81\xD8"))
            .collect();
        assert!(!text::decode(&bytes).contains('\r'), "{bytes:?}");
    }
}

/// Replaces a few of a file's words, and sometimes moves a line.
fn mutate(original: &str, random: &mut Random) -> String {
    let mut words: Vec<&str> =
        original.split_inclusive(|c: char| !c.is_alphanumeric() && c != '_').collect();
    let donors = words.clone();
    let mut replacements = Vec::new();
    for _ in 0..=random.below(3) {
        let index = random.below(words.len());
        let stem = |word: &str| word.trim_end_matches(|c: char| !c.is_alphanumeric()).len();
        let donor = *random.pick(&donors);
        let new = if random.below(2) == 0 { random.pick(FRAGMENTS) } else { &donor[..stem(donor)] };
        replacements.push((index, format!("{new}{}", &words[index][stem(words[index])..])));
    }
    for (index, replacement) in &replacements {
        words[*index] = replacement;
    }
    let text = words.concat();
    let mut lines: Vec<&str> = text.lines().collect();
    if random.below(3) == 0 {
        let line = lines.remove(random.below(lines.len()));
        lines.insert(random.below(lines.len() + 1), line);
    }
    lines.join("\n")
}

#[test]
fn a_mutated_description_gives_a_panel_or_errors_that_render() {
    let read = |path: &str| fs::read_to_string(folder(path)).unwrap();
    let mut seeds: Vec<String> = fs::read_dir(folder("ui"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|extension| extension == "toml"))
        .map(|path| fs::read_to_string(path).unwrap())
        .collect();
    seeds.sort();
    // A panel file may hold a whole command table, which puts that within reach too.
    let whole = |family: &str| {
        let panel = read(&format!("chips/{family}-panel.toml"))
            .replace(&format!("\"{family}."), &format!("\"../chips/{family}."));
        read(&format!("chips/{family}.toml"))
            + panel.split("[ratings]").next().unwrap().trim_start_matches("format = 1")
    };
    let wholes = [whole("ssd"), whole("uc")];

    let (mut loader, mut random, mut accepted) = (Loader::new(), Random(4), 0);
    for round in 0..rounds(1_500) {
        let seed = if round % 2 == 0 { random.pick(&seeds) } else { random.pick(&wholes) };
        let text = mutate(seed, &mut random);
        let loaded = loader.panel_from_text("mutant.toml", &text, &folder("ui"));
        assert_eq!(
            loaded.value.is_none(),
            loader.render(&loaded.diagnostics).contains("error["),
            "{text}"
        );
        accepted += usize::from(loaded.value.is_some());
    }
    assert!(accepted > 20, "only {accepted} mutants got through to the checker");
}

#[test]
fn sequences_that_multiply_are_refused() {
    let mut rest = String::from("[sequences]\ninit = [{ run = 's0' }]\ns30 = []\n");
    for level in 0..30 {
        writeln!(rest, "s{level} = [{{ run = 's{0}' }}, {{ run = 's{0}' }}]", level + 1).unwrap();
    }
    assert!(broken_rules("ssd", &rest).contains(&Rule::Limit));
}

#[test]
fn paths_that_multiply_are_refused() {
    let mut rest = String::from("[modes.full]\nsetup = [\n");
    for index in 0..40 {
        writeln!(rest, "{{ alternate = [[{{ c{index} = '00' }}], []] }},").unwrap();
    }
    rest.push_str("]\n[commands]\n");
    for index in 0..40 {
        writeln!(rest, "c{index} = {{ opcode = {}, length = 1 }}", 0x50 + index).unwrap();
    }
    assert_eq!(broken_rules("ssd", &rest), [Rule::Limit]);
}

#[test]
fn deep_nesting_is_refused() {
    let nested = format!("doc = {}{}", "[".repeat(50_000), "]".repeat(50_000));
    assert_eq!(broken_rules("ssd", &nested), [Rule::Syntax]);
    let expression = format!("{}1{}", "(".repeat(50_000), ")".repeat(50_000));
    let step = format!("[modes.full]\nsetup = [{{ gate_start = {{ gate = '{expression}' }} }}]");
    assert_eq!(broken_rules("ssd", &step), [Rule::Limit]);
}

#[test]
fn a_huge_file_and_a_long_chain_are_refused() {
    let scratch = tempfile::tempdir().unwrap();
    fs::write(scratch.path().join("huge.toml"), "#".repeat(2 << 20)).unwrap();
    for link in 0..20 {
        fs::write(
            scratch.path().join(format!("{link}.toml")),
            format!("format = 1\nextends = '{}.toml'", link + 1),
        )
        .unwrap();
    }
    for name in ["huge.toml", "0.toml"] {
        assert_eq!(
            Loader::new().panel(name, scratch.path()).diagnostics[0].rule,
            Rule::Limit,
            "{name}"
        );
    }
}

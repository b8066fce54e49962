//! Turns the Rust blocks of each page into a test. Doctests cannot follow on from each other.

use std::path::{Path, PathBuf};
use std::{env, error::Error, fs};

use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag};

fn rust_blocks(page: &str) -> Vec<String> {
    let (mut blocks, mut is_rust) = (Vec::new(), false);
    for event in Parser::new(page) {
        match (event, blocks.last_mut()) {
            (Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(language))), _)
                if &*language == "rust" =>
            {
                is_rust = true;
                blocks.push(String::new());
            }
            (Event::Text(text), Some(block)) if is_rust => *block += &text,
            _ => is_rust = false,
        }
    }
    blocks
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut pages = vec![PathBuf::from("../../README.md")];
    for folder in ["..", "../reference"] {
        let files: Vec<PathBuf> = fs::read_dir(folder)?
            .map(|file| Ok(file?.path()))
            .collect::<Result<_, std::io::Error>>()?;
        pages.extend(
            files
                .into_iter()
                .filter(|path| path.extension().is_some_and(|extension| extension == "md")),
        );
    }
    println!("cargo::rerun-if-changed=..\ncargo::rerun-if-changed=../../README.md");

    let mut tests = String::new();
    for page in pages {
        let name =
            page.file_stem().unwrap_or_default().to_string_lossy().to_lowercase().replace('-', "_");
        let (programs, parts): (Vec<_>, Vec<_>) = rust_blocks(&fs::read_to_string(&page)?)
            .into_iter()
            .partition(|block| block.contains("fn main("));
        let joined = (!parts.is_empty())
            .then(|| format!("fn main() -> crate::Outcome {{\n{}\nOk(())\n}}", parts.concat()));
        for (index, program) in programs.into_iter().chain(joined).enumerate() {
            tests += &format!(
                "mod page_{name}_{index} {{\n{program}\n#[test]\nfn runs() {{ crate::run(main) }}\n}}\n"
            );
        }
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("pages.rs"), tests)?)
}

//! Any text gives diagnostics that can be rendered, or a panel that can be lowered.
#![no_main]

use std::path::Path;

use inkspec_codegen::load::Loader;
use inkspec_codegen::{lower, text};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut loader = Loader::new();
    let loaded = loader.panel_from_text("fuzz.toml", &text::decode(bytes), Path::new("seeds"));
    let rendered = loader.render(&loaded.diagnostics);
    match loaded.value {
        Some(panel) => drop(lower::driver(&panel)),
        None => assert!(rendered.contains("error["), "a refusal with no error"),
    }
});

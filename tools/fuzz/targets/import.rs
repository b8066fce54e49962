//! Any trace imports to a description that passes the checker, or to an error.
#![no_main]

use std::path::Path;

use inkspec_codegen::load::Loader;
use inkspec_sim::Trace;
use inkspec_traces::Request;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(trace) = Trace::parse(bytes) else { return };
    // A small panel on one controller keeps a run short.
    let controller = Some(trace.header("controller").unwrap_or("ssd1680").into());
    let request = Request { width: Some(32), height: Some(16), controller, ..Request::default() };
    let mut loader = Loader::new();
    if let Ok(imported) = inkspec_traces::import(&mut loader, &trace, &request, "fuzz.toml") {
        let loaded = loader.panel_from_text("fuzz.toml", &imported.text, Path::new(""));
        assert!(loaded.value.is_some(), "{}", imported.text);
    }
});

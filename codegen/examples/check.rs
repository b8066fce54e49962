//! Checks every description in a catalogue folder.

use std::path::Path;

use inkspec_codegen::load::Loader;

fn main() -> std::io::Result<()> {
    let folder = std::env::args().nth(1).unwrap_or("panels".into());
    let mut loader = Loader::with_catalogue(Path::new(&folder))?;
    for id in [loader.controller_ids(), loader.panel_ids()].concat() {
        let loaded = loader.check(&id, Path::new("."));
        println!(
            "{id}: {} diagnostics\n{}",
            loaded.diagnostics.len(),
            loader.render(&loaded.diagnostics)
        );
    }
    Ok(())
}

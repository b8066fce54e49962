//! The C driver, held to the Rust one. Tests named `cross_` need other compilers, and run in CI.

mod archive;
mod arduino;
mod compiler;
mod programs;
mod rust_side;
mod same_wire;
mod script;
mod wires;

use std::path::Path;

use inkspec_codegen::load::Loader;
use inkspec_codegen::model::Panel;

fn panel(name: &str) -> Panel {
    Loader::new().panel(name, Path::new(env!("CARGO_MANIFEST_DIR"))).value.unwrap()
}

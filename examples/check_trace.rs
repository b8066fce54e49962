//! Tests firmware by its bus output: the trace must leave an image on the glass, with no misuse.
//!
//! `cargo run --example check_trace PANEL TRACE IMAGE`. The image is the panel's turned by a
//! quarter, as a frame with `Rotation::Deg90` sees it.

use std::error::Error;

use inkspec_sim::{Palette, Simulator, Trace};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [panel, trace, image] = arguments.as_slice() else {
        return Err("usage: check_trace PANEL TRACE IMAGE".into());
    };
    let sim = Simulator::new(panel)?;
    sim.replay(&Trace::read(trace)?);
    let shown = image::load_from_memory(&sim.picture().to_png(Palette::Pure))?;

    if let Some(misuse) = sim.finish().first() {
        Err(misuse.to_string().into())
    } else if shown.rotate270().to_rgb8() != image::open(image)?.to_rgb8() {
        Err(format!("the glass does not show {image}").into())
    } else if !sim.is_asleep() {
        Err("the panel is left awake".into())
    } else {
        println!("{trace} shows {image}, and leaves the panel asleep");
        Ok(())
    }
}

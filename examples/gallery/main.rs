//! Five drivers, generated at build time, each showing a screen on the simulator.
//!
//! `cargo run --example gallery` writes a PNG for each panel in target/gallery.

mod agenda;
mod air;
mod departures;
mod overview;
mod pen;
mod price;
mod weather;

use std::error::Error;
use std::fs;
use std::path::Path;

use inkspec::Rotation;
use inkspec_sim::{Palette, Simulator};

/// Draws a screen and shows it. Firmware does the same, with its HAL's parts for the simulator's.
macro_rules! show {
    ($screen:ident) => {{
        let sim = Simulator::new($screen::PANEL)?;
        let mut display =
            $screen::panel::Display::new(sim.spi(), sim.dc(), sim.reset(), sim.busy(), sim.delay());
        let mut frame = $screen::panel::Frame::new();
        $screen::draw(&mut frame);
        display.show(&frame)?;
        ($screen::PANEL, sim, frame.rotation() == Rotation::Deg90)
    }};
}

fn main() -> Result<(), Box<dyn Error>> {
    let folder = Path::new("target/gallery");
    fs::create_dir_all(folder)?;

    let mut upright = Vec::new();
    for (id, sim, is_turned) in
        [show!(agenda), show!(price), show!(weather), show!(departures), show!(air)]
    {
        if let Some(misuse) = sim.finish().first() {
            return Err(format!("{id}: {misuse}").into());
        }
        let path = folder.join(format!("{id}.png"));
        sim.picture().save_png(&path, Palette::Pure)?;
        println!("{}", path.display());
        upright.push(overview::upright(sim.picture(), is_turned));
    }

    let path = folder.with_extension("png");
    overview::arrange(&upright).save(&path)?;
    println!("{} has all five, upright", path.display());
    Ok(())
}

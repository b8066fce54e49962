//! What a small partial update costs on an 800 x 480 panel after deep sleep, on the simulator.
//!
//! `cargo run --example battery` prints the bytes sent and the time for which the chip is awake.

use std::error::Error;

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use inkspec_sim::{Simulator, Totals};

inkspec::panel!(mod panel = "gdey075t7");
use panel::{Color, Display, Frame, modes};

fn main() -> Result<(), Box<dyn Error>> {
    let sim = Simulator::new("gdey075t7")?;
    let boot = || Display::new(sim.spi(), sim.dc(), sim.reset(), sim.busy(), sim.delay());
    let mut old = Frame::new();
    old.fill_solid(&Rectangle::new(Point::new(3, 5), Size::new(300, 30)), Color::Black)?;
    let mut new = old.clone();
    new.fill_solid(&Rectangle::new(Point::new(16, 48), Size::new(32, 16)), Color::Black)?;

    let mut display = boot();
    display.show(&old)?;
    let (saved, first) = (display.state(), sim.totals());
    report("Full refresh", &Totals::default(), &first);

    let mut display = boot();
    display.resume(saved);
    display.update(modes::PARTIAL.changes(&old, &new))?;
    report("Partial update after deep sleep", &first, &sim.totals());
    match sim.finish().first() {
        Some(misuse) => Err(misuse.to_string().into()),
        None => Ok(()),
    }
}

fn report(update: &str, before: &Totals, after: &Totals) {
    let (bytes, awake) = (after.bytes - before.bytes, after.awake - before.awake);
    println!("{update}: {bytes} bytes, awake for {} ms", awake.as_millis());
}

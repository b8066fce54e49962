inkspec::panel!(mod panel = "waa0213a2aaa6nxxx000");

fn main() {
    let sim = inkspec_sim::Simulator::new("waa0213a2aaa6nxxx000").unwrap();
    let mut display = panel::Display::new(sim.spi(), sim.dc(), sim.reset(), sim.busy(), sim.delay());
    let _ = display.wake().unwrap().read::<panel::replies::Status>();
}

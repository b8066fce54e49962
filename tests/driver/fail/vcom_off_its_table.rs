inkspec::panel!(mod panel = "waa0213a2aaa6nxxx000");

fn main() {
    let _ = inkspec::checked!(panel::commands::Vcom { level: inkspec::units::volts(-5) });
}

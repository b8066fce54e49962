inkspec::panel!(mod panel = "waa0213a2aaa6nxxx000");

fn main() {
    let level = inkspec::units::volts(-2);
    let _ = inkspec::checked!(panel::commands::Vcom { level });
}

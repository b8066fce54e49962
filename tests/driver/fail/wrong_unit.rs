inkspec::panel!(mod panel = "waa0213a2aaa6nxxx000");

fn main() {
    let _ = panel::commands::Vcom { level: inkspec::units::hertz(-2) }.check();
}

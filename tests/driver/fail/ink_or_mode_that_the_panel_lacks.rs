inkspec::panel!(mod panel = "waa0213a2aaa6nxxx000");

fn main() {
    let _ = panel::Color::Red;
    let _ = panel::modes::GRAY4;
}

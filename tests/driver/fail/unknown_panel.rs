inkspec::panel!(mod panel = "waa0213a2aaa6nxxx00");

fn main() {}

use inkspec_sim::{Delay, Input, Output, Spi};

inkspec::panel!(mod panel = "waa0213a2aaa6nxxx000");

fn refresh(display: &mut panel::Display<Spi, Output, Output, Input, Delay>) {
    display.show(&panel::Frame::new()).unwrap();
}

fn main() {}

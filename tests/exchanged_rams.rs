//! Zephyr reports that a UC8253 exchanges its RAMs at each refresh, and its datasheet does not.

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use inkspec_sim::{Ink, Picture, Simulator};

inkspec::panel!(mod gdey037t03 = "gdey037t03");
inkspec::panel!(mod gdeq031t10 = "gdeq031t10");

/// Adds a square with each update. Eight of them take in the full refresh that follows the fifth.
macro_rules! assert_burst_is_right {
    ($panel:ident, $exchanges:expr) => {{
        let (id, exchanges) = (stringify!($panel), $exchanges);
        let glass = format!("[glass]\nalternates = {exchanges}");
        let text = format!("format = 2\nextends = '{id}'\n[panel]\nid = 'reading'\n{glass}");
        let sim = Simulator::from_toml(&text).unwrap();
        let mut display =
            $panel::Display::new(sim.spi(), sim.dc(), sim.reset(), sim.busy(), sim.delay());
        let (mut frame, mut squares) = ($panel::Frame::new(), Vec::new());
        let Size { width, height } = frame.size();
        display.show(&frame).unwrap();
        let mut burst = display.burst($panel::modes::PARTIAL);
        for step in 0..8 {
            let square = Rectangle::new(Point::new(5 + 20 * step, 30 * step), Size::new(32, 32));
            let Ok(()) = frame.fill_solid(&square, $panel::Color::Black);
            squares.push(square);
            burst.update($panel::modes::PARTIAL.area(&frame, square)).unwrap();
            let wanted = Picture::from_fn(width, height, |x, y| {
                let point = Point::new(x as i32, y as i32);
                if squares.iter().any(|one| one.contains(point)) { Ink::Black } else { Ink::White }
            });
            assert!(sim.picture() == wanted, "{id}, update {step}, exchanging: {exchanges}");
        }
        burst.finish().unwrap();
        assert_eq!(sim.finish(), []);
    }};
}

#[test]
fn a_burst_is_right_whether_or_not_the_chip_exchanges_its_rams() {
    for exchanges in [false, true] {
        assert_burst_is_right!(gdey037t03, exchanges);
        assert_burst_is_right!(gdeq031t10, exchanges);
    }
}

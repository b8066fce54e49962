//! A shelf label in black, white and red.

use self::panel::Color::{Black, Red, White};
use crate::pen::*;

pub const PANEL: &str = "seengreat-2in13-rbw";
inkspec::panel!(pub mod panel = "seengreat-2in13-rbw");

pub fn draw(frame: &mut panel::Frame) {
    frame.set_rotation(inkspec::Rotation::Deg90);
    frame.text("Espresso beans", (4, 19), Left, &BOLD, Black);
    frame.text("Dark roast, 500 g", (5, 36), Left, &SMALL, Black);
    frame.rounded((188, 4), (58, 26), 13, Black);
    frame.text("-25%", (217, 24), Center, &BOLD, White);

    frame.text("was 11.99", (5, 60), Left, &SMALL_BOLD, Black);
    frame.line((33, 55), (74, 55), 1, Red);
    frame.text("17.98 per kg", (5, 74), Left, &TINY, Black);
    barcode(frame, (5, 81), "2000417089917");

    frame.rounded((112, 44), (134, 74), 8, Red);
    frame.text("8.", (186, 102), Right, &HUGE, White);
    frame.text("99", (184, 84), Left, &TITLE, White);
    frame.text("a bag", (191, 102), Left, &TINY_BOLD, White);
}

/// EAN-13, with one pixel for each module.
fn barcode(frame: &mut panel::Frame, (left, top): (i32, i32), code: &str) {
    const ODD: [u8; 10] = [0x0D, 0x19, 0x13, 0x3D, 0x23, 0x31, 0x2F, 0x3B, 0x37, 0x0B];
    /// The first digit has no bars: it says which of the next six are drawn in the even set.
    const EVEN_PLACES: [u8; 10] = [0x00, 0x0B, 0x0D, 0x0E, 0x13, 0x19, 0x1C, 0x15, 0x16, 0x1A];
    let digits: Vec<usize> = code.bytes().map(|digit| usize::from(digit - b'0')).collect();
    let first_half = digits[1..7].iter().enumerate().map(|(place, digit)| {
        let is_even = EVEN_PLACES[digits[0]] >> (5 - place) & 1 == 1;
        (if is_even { (!ODD[*digit] << 1).reverse_bits() } else { ODD[*digit] }, 7)
    });
    let second_half = digits[7..].iter().map(|digit| (!ODD[*digit], 7));
    let (guard, middle) = ([(0b101, 3)], [(0b01010, 5)]);
    let groups = guard.into_iter().chain(first_half).chain(middle).chain(second_half).chain(guard);
    let modules = groups.flat_map(|(bits, count)| (0..count).rev().map(move |at| bits >> at & 1));
    for (x, module) in (left..).zip(modules) {
        frame.block((x, top), (1, 26), if module == 1 { Black } else { White });
    }
    frame.text(code, (left + 48, top + 37), Center, &TINY, Black);
}

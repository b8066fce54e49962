//! The pictures that a trace is made with.

use inkspec_sim::Ink;

/// The test picture that vendors' drivers are traced with, for a panel of this size and these inks.
pub fn picture_a(width: u32, height: u32, inks: &[Ink]) -> impl Fn(u32, u32) -> Ink + Copy {
    move |x, y| match (x, y) {
        (..16, ..8) => Ink::Black,
        _ if x == 0 || y == 0 || x == width - 1 || y == height - 1 => Ink::Black,
        (_, 24..40) => inks[x as usize / 8 % inks.len()],
        _ if x == y => Ink::Black,
        _ => Ink::White,
    }
}

/// Whether picture B has this pixel black, whatever picture A has there.
pub fn is_in_patch_b(x: u32, y: u32) -> bool {
    (16..48).contains(&x) && (48..64).contains(&y)
}

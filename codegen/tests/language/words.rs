//! The words for a picture that differs from the one that was drawn.

use inkspec_codegen::model::Ink::{self, Black, Red, White};
use inkspec_codegen::picture::compare;

/// An F with a red foot, 40 by 30, which no flip or shift maps onto itself.
fn drawn(x: u32, y: u32) -> Ink {
    match (x, y) {
        (10..14, 3..20) | (10..30, 3..6) | (10..22, 10..12) => Black,
        (10..17, 20..24) => Red,
        _ => White,
    }
}

fn swap(ink: Ink, one: Ink, other: Ink) -> Ink {
    [(one, other), (other, one)].into_iter().find(|pair| pair.0 == ink).map_or(ink, |pair| pair.1)
}

#[test]
fn each_flaw_has_its_words() {
    type Glass = fn(u32, u32) -> Ink;
    let cases: [(Glass, &str); 10] = [
        (|x, y| swap(drawn(x, y), Black, White), "a negative"),
        (|x, y| swap(drawn(x, y), Black, Red), "with red and black exchanged"),
        (|x, y| if drawn(x, y) == Black { Black } else { Red }, "with white as red"),
        (|x, y| drawn(x, 29 - y), "flipped top to bottom"),
        (|x, y| drawn(39 - x, y), "flipped left to right"),
        (|x, y| drawn(x + 8, y), "8 pixels to the left"),
        (|x, y| drawn(x, y.saturating_sub(1)), "1 pixel too low"),
        (|x, y| swap(drawn(x, 29 - y), Black, White), "a negative and flipped top to bottom"),
        (|x, y| if y < 15 { drawn(x, y) } else { White }, "with a part missing"),
        (|x, y| drawn((x + 3 * y) % 40, y), "scrambled"),
    ];
    for (shown, words) in cases {
        let flaws = compare(40, 30, drawn, shown).unwrap();
        assert_eq!(flaws.to_string(), format!("the picture comes out {words}"));
    }
    assert_eq!(compare(40, 30, drawn, drawn), None);
    let blank = compare(40, 30, drawn, |_, _| Black).unwrap().to_string();
    assert_eq!(blank, "the picture is never shown, and the glass comes out all black");
}

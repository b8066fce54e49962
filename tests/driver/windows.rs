//! Windows that two chips share, and windows that come with the pixels.

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use inkspec_sim::{Event, Trace};

use crate::support::bench;
use crate::{carried, cascade};

/// Rows 2 to 4, from one byte of a row to another.
fn bytes(first: i32, last: i32) -> Rectangle {
    Rectangle::with_corners(Point::new(8 * first, 2), Point::new(8 * last + 7, 4))
}

/// Shows noise, blackens an area in a partial update, and checks the glass. Gives that update's trace.
macro_rules! blackened {
    ($panel:ident, $area:expr) => {{
        let (sim, mut display, mut sheet) = bench!($panel);
        sheet.scribble_all(1);
        display.show(&sheet.frame).unwrap();
        let old = sheet.frame.clone();
        sheet.scribble($area, 1, &mut fastrand::Rng::with_seed(1));
        sim.take_trace();
        display.update($panel::modes::PARTIAL.changes(&old, &sheet.frame)).unwrap();
        sheet.assert_on(&sim);
        sim.take_trace()
    }};
}

fn last(trace: &Trace, wanted: u8) -> Vec<u8> {
    let data = |event: &Event| match event {
        Event::Command { opcode, data } if *opcode == wanted => Some(data.clone()),
        _ => None,
    };
    trace.events().iter().rev().find_map(data).unwrap()
}

#[test]
fn every_span_of_bytes_reaches_the_glass() {
    for (first, last) in (0..7).flat_map(|first| (first..7).map(move |last| (first, last))) {
        blackened!(carried, bytes(first, last));
        blackened!(cascade, bytes(first, last));
    }
}

#[test]
fn a_window_comes_before_its_pixels() {
    let trace = blackened!(carried, bytes(1, 2));
    // As in Waveshare's `TransmitPartialData` and `RefreshPartial`: x, y, width and height.
    let window = [0, 8, 0, 2, 0, 16, 0, 3];
    assert_eq!(last(&trace, 0x15), [&window[..], &[0; 6]].concat());
    assert_eq!(last(&trace, 0x16), [&[0x80], &window[1..]].concat());
}

#[test]
fn each_chip_gets_its_part_of_a_window() {
    // Both chips hold byte 3, at their address 3. The second counts down from there.
    for (first, end, windows, pixels) in [
        (1, 2, [[1, 2], [3, 3]], [6, 0]),
        (2, 5, [[2, 3], [3, 1]], [6, 9]),
        (5, 6, [[3, 3], [1, 0]], [0, 6]),
    ] {
        let trace = blackened!(cascade, bytes(first, end));
        assert_eq!([last(&trace, 0x44), last(&trace, 0xC4)], windows);
        assert_eq!([last(&trace, 0x24).len(), last(&trace, 0xA4).len()], pixels);
    }
}

/// Committed drivers hold these bytes, so the runtime must go on reading them.
#[test]
fn clamped_window_data_keeps_its_encoding() {
    let program = <cascade::modes::Partial as inkspec::Mode>::SPEC.program[0];
    // The command, then two bytes with two patches, clamped to columns 24 to 55.
    let second_x_window = [0, 0xC4, 0xB5, 2, 2, 1, 24, 0, 55, 0];
    assert!(program.windows(second_x_window.len()).any(|bytes| bytes == second_x_window));
}

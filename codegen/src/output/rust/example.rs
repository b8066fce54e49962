//! The example that a driver's documentation opens with.

use proc_macro2::TokenStream;
use quote::quote;

use super::frame::variant;
use super::text::doc;
use crate::lower::FrameLayout;
use crate::model::{Action, Ink, Panel, Step};

/// A larger frame would overflow many a stack, so its example draws in pages.
const LARGEST_FRAME_ON_STACK: usize = 16 * 1024;

/// Doc attributes for a code block that shows a disc on the panel.
///
/// A doctest in the user's crate could not name the module, so `cargo test` sees plain text.
pub fn block(panel: &Panel) -> TokenStream {
    let code = doc([code(panel) + "\n```"]);
    quote! {
        #[cfg_attr(doctest, doc = " ```text")]
        #[cfg_attr(not(doctest), doc = " ```")]
        #code
    }
}

fn code(panel: &Panel) -> String {
    let full = &panel.modes[0];
    let ink = variant(full.inks.iter().copied().find(|ink| ink.is_colour()).unwrap_or(Ink::Black));
    let (x, y, diameter) = (panel.width / 2, panel.height / 2, panel.width.min(panel.height) / 2);

    let frame_bytes = FrameLayout::new(panel, full).format.frame_bytes();
    let (imports, show) = if frame_bytes > LARGEST_FRAME_ON_STACK {
        let show = format!(
            "// A whole `Frame` takes {frame_bytes} bytes, so this draws eight rows at a time.\n\
            let mut rows = [0; 8 * ROW_BYTES];\n\
            display.update(modes::FULL.paged(&mut rows, |page| _ = disc.draw(page)))?;"
        );
        ("ROW_BYTES, modes", show)
    } else {
        let show = "let mut frame = Frame::new();\n\
            disc.draw(&mut frame)?;\n\
            display.show(&frame)?;";
        ("Frame", show.into())
    };
    let display = display(panel);
    format!(
        "use embedded_graphics::prelude::*;\n\
        use embedded_graphics::primitives::{{Circle, PrimitiveStyle}};\n\
        use panel::{{Color, Display, {imports}}}; // `panel` is this module\n\n\
        {display}\n\n\
        let style = PrimitiveStyle::with_fill(Color::{ink});\n\
        let disc = Circle::with_center(Point::new({x}, {y}), {diameter}).into_styled(style);\n\
        {show}"
    )
}

/// Makes a display on the simplest bus that can run the full refresh.
fn display(panel: &Panel) -> String {
    let needs_reading =
        |step: &Step| matches!(&step.action, Action::Read(read) if !read.cases.is_empty());
    let reads = panel.modes[0].all_steps().into_iter().any(needs_reading);
    let mut lines = vec!["// These parts come from your HAL."];
    if !panel.has_two_selects && !reads {
        lines.push("let mut display = Display::new(spi, dc, reset, busy, delay);");
        return lines.join("\n");
    }
    lines.push(if panel.has_two_selects {
        "let bus = inkspec::bus::TwoSelects::new(spi_bus, cs1, cs2, dc);"
    } else {
        "let bus = inkspec::bus::FourWire::new(spi, dc);"
    });
    if reads {
        lines.push("// The refresh depends on a byte from the chip, which this bus cannot read.");
        lines.push("let bus = inkspec::bus::Assumed::new(bus, reading);");
    }
    lines.push("let mut display = Display::with_bus(bus, reset, busy, delay);");
    lines.join("\n")
}

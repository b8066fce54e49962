//! The `logo!` and `screen!` macros. Depend on the `inkspec` crate with its `pictures` feature.

mod expand;
mod input;
mod target;

use proc_macro::TokenStream;

/// Turns an image file into an `inkspec::Logo`, which keeps its transparency and draws anywhere.
///
/// `logo!("logo.png")` is black and white, in `BinaryColor`, and suits any panel.
/// `logo!(weather = "gdew0213c38", "logo.png")` is in that panel's inks, where `weather` is the path
/// of its driver's module. Files are found from the package's root, and editing one rebuilds the crate.
///
/// | Option | Meaning | Default |
/// |---|---|---|
/// | `width = 48`, `height = 48` | Scales it to fit, and keeps its proportions | The image's size |
/// | `rotate = 90` | Turns it clockwise by 0, 90, 180 or 270 degrees | 0 |
/// | `dither = true` | Mixes inks, which suits a photo | The nearest ink |
/// | `mode = "gray4"` | Takes the inks and the colour type of that mode | `"full"` |
#[proc_macro]
pub fn logo(input: TokenStream) -> TokenStream {
    expand::logo(input.into()).unwrap_or_else(syn::Error::into_compile_error).into()
}

/// Turns an image file into a driver's `Image`: a whole frame that is sent straight from flash.
///
/// In `screen!(weather = "gdew0213c38", "photo.jpg")`, `weather` is the path of the driver's module,
/// and the text is the panel as `panel!` takes it. The bytes are those that `inkspec convert` writes.
///
/// | Option | Meaning | Default |
/// |---|---|---|
/// | `rotate = 90` | Turns it clockwise by 0, 90, 180 or 270 degrees | 90 where that suits the panel's shape |
/// | `crop = true` | Fills the panel, and loses the image's edges | White margins |
/// | `dither = false` | Takes the nearest ink, which suits text | Inks are mixed |
/// | `mode = "gray4"` | Takes the inks and the frame type of that mode | `"full"` |
#[proc_macro]
pub fn screen(input: TokenStream) -> TokenStream {
    expand::screen(input.into()).unwrap_or_else(syn::Error::into_compile_error).into()
}

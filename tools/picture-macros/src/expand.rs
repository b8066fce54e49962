//! The expressions that the macros give.

use std::path::PathBuf;

use inkspec_codegen::interpret::pack;
use inkspec_codegen::model::{Ink, Mounting};
use inkspec_photos::{Colours, Fitting, Logo, LogoFitting};
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use syn::Error;

use crate::input::Input;
use crate::target::{Target, package_root};

const BLACK_AND_WHITE: &[Ink] = &[Ink::Black, Ink::White];

pub fn logo(tokens: TokenStream) -> syn::Result<TokenStream> {
    let Input { driver, image, options } =
        &Input::new(tokens, &["width", "height", "rotate", "dither", "mode"])?;
    let target = match (driver, &options.mode) {
        (Some(driver), mode) => Some(Target::load(driver, mode.as_ref())?),
        (None, Some(mode)) => return Err(Error::new(mode.span(), "a `mode` needs a panel")),
        (None, None) => None,
    };
    let (inks, colours) = match &target {
        Some(target) => (&target.mode.inks[..], Colours::of(&target.panel)),
        None => (BLACK_AND_WHITE, Colours::usual(BLACK_AND_WHITE)),
    };
    let fitting = LogoFitting {
        width: options.width,
        height: options.height,
        rotation: options.rotation.unwrap_or_default(),
        dither: options.dither.unwrap_or(false),
    };
    let path = package_root().join(image.value());
    let pixels = inkspec_photos::read(&path).map_err(|cause| Error::new(image.span(), cause))?;
    let Logo { width, height, inks, bits, bytes } = Logo::new(pixels, inks, &colours, fitting)
        .map_err(|cause| Error::new(image.span(), cause))?;

    let inks = inks.iter().map(|ink| {
        let colour = match (ink, &target) {
            (None, _) => return quote!(::core::option::Option::None),
            (Some(ink), Some(target)) => target.colour(*ink),
            (Some(Ink::Black), None) => quote!(::inkspec::__v1::BinaryColor::On),
            (Some(_), None) => quote!(::inkspec::__v1::BinaryColor::Off),
        };
        quote!(::core::option::Option::Some(#colour))
    });
    let colour = target
        .as_ref()
        .map_or_else(|| quote!(::inkspec::__v1::BinaryColor), |target| target.type_path("color"));
    let (watch, bytes) = (watch(path, target.as_ref()), Literal::byte_string(&bytes));
    Ok(quote!({
        #watch
        ::inkspec::Logo::<#colour>::packed(#width, #height, &[#(#inks),*], #bits, #bytes)
    }))
}

pub fn screen(tokens: TokenStream) -> syn::Result<TokenStream> {
    let Input { driver, image, options } =
        &Input::new(tokens, &["rotate", "crop", "dither", "mode"])?;
    let driver = driver.as_ref().ok_or_else(|| {
        Error::new(image.span(), "a screen needs its panel first, as `module = \"panel\"`")
    })?;
    let target = Target::load(driver, options.mode.as_ref())?;
    let fitting = Fitting {
        rotation: options.rotation,
        crop: options.crop.unwrap_or(false),
        dither: options.dither.unwrap_or(true),
    };
    let path = package_root().join(image.value());
    let pixels = inkspec_photos::read(&path).map_err(|cause| Error::new(image.span(), cause))?;
    let picture =
        inkspec_photos::prepare(pixels, &target.panel, &target.mode, Mounting::default(), fitting);
    let bytes = Literal::byte_string(&pack(&target.layout, |x, y| picture.ink(x, y)));
    let (watch, check, frame) =
        (watch(path, Some(&target)), target.layout_check(), target.type_path("image"));
    Ok(quote!({
        #watch
        #check
        #frame::from_bytes(#bytes)
    }))
}

/// Makes the compiler watch the files. These constants are never linked.
fn watch(image: PathBuf, target: Option<&Target>) -> TokenStream {
    let descriptions = target.into_iter().flat_map(|target| &target.files);
    let files = descriptions.chain([&image]).map(|file| file.to_string_lossy());
    quote!(#(const _: &[u8] = ::core::include_bytes!(#files);)*)
}

#[cfg(test)]
mod tests {
    use super::{logo, screen};

    #[test]
    fn each_mistake_is_named() {
        const LOGO: &str = r#""../../docs/snippets/logo.png""#;
        const PANEL: &str = r#"label = "gdew0213c38""#;
        let of_logo = [
            (String::new(), "expected `module = "),
            (r#""missing.png""#.into(), "missing.png: "),
            (r#""Cargo.toml""#.into(), "it is not a PNG"),
            (format!(r#""gdew0213c38", {LOGO}"#), "a panel comes first"),
            (format!("{LOGO}, crop = true"), "unknown option `crop`; there are width"),
            (format!("{LOGO}, width = 8, width = 9"), "`width` is given twice"),
            (format!("{LOGO}, width = 0"), "from 1 up"),
            (format!("{LOGO}, height = 4000000000"), "no panel can hold"),
            (format!("{LOGO}, rotate = 45"), "0, 90, 180 or 270"),
            (format!(r#"{LOGO}, mode = "gray4""#), "needs a panel"),
        ];
        let of_screen = [
            (LOGO.into(), "needs its panel first"),
            (format!(r#"label = "gdew0213", {LOGO}"#), "unknown panel"),
            (format!(r#"{PANEL}, {LOGO}, mode = "gray4""#), "no `gray4` mode; it has full"),
        ];
        let outcomes = (of_logo.iter().map(|(text, fault)| (logo(text.parse().unwrap()), fault)))
            .chain(of_screen.iter().map(|(text, fault)| (screen(text.parse().unwrap()), fault)));
        for (outcome, fault) in outcomes {
            let message = outcome.unwrap_err().to_string();
            assert!(message.contains(fault), "{fault}: {message}");
        }
    }
}

//! What the macros are given.

use inkspec_runtime::Rotation;
use proc_macro2::TokenStream;
use syn::parse::{ParseStream, Parser};
use syn::{Error, Ident, LitBool, LitInt, LitStr, Path, Token};

pub struct Input {
    /// The module of a driver, and the panel that it was made from.
    pub driver: Option<(Path, LitStr)>,
    pub image: LitStr,
    pub options: Options,
}

#[derive(Default)]
pub struct Options {
    pub width: Option<u32>,
    pub height: Option<u32>,
    pub rotation: Option<Rotation>,
    pub crop: Option<bool>,
    pub dither: Option<bool>,
    pub mode: Option<LitStr>,
}

impl Input {
    /// `known` names the options that this macro takes.
    pub fn new(tokens: TokenStream, known: &[&str]) -> syn::Result<Self> {
        (|input: ParseStream| Self::parse(input, known)).parse2(tokens)
    }

    fn parse(input: ParseStream, known: &[&str]) -> syn::Result<Self> {
        let (driver, image) = head(input).map_err(|cause| {
            Error::new(cause.span(), "expected `module = \"panel\", \"image.png\"`")
        })?;
        let mut options = Options::default();
        let mut given = Vec::new();
        while !input.is_empty() {
            input.parse::<Token![,]>()?;
            if input.is_empty() {
                break;
            }
            let name: Ident = input.parse().map_err(|cause| {
                let message = "expected an option; a panel comes first, as `module = \"panel\"`";
                Error::new(cause.span(), message)
            })?;
            if !known.iter().any(|option| name == option) {
                let message = format!("unknown option `{name}`; there are {}", known.join(", "));
                return Err(Error::new(name.span(), message));
            } else if given.contains(&name) {
                return Err(Error::new(name.span(), format!("`{name}` is given twice")));
            }
            input.parse::<Token![=]>()?;
            options.set(&name.to_string(), input)?;
            given.push(name);
        }
        Ok(Self { driver, image, options })
    }
}

fn head(input: ParseStream) -> syn::Result<(Option<(Path, LitStr)>, LitStr)> {
    if input.peek(LitStr) {
        return Ok((None, input.parse()?));
    }
    let module = input.call(Path::parse_mod_style)?;
    input.parse::<Token![=]>()?;
    let panel = input.parse()?;
    input.parse::<Token![,]>()?;
    Ok((Some((module, panel)), input.parse()?))
}

impl Options {
    fn set(&mut self, name: &str, input: ParseStream) -> syn::Result<()> {
        match name {
            "width" => self.width = Some(pixels(&input.parse()?)?),
            "height" => self.height = Some(pixels(&input.parse()?)?),
            "rotate" => self.rotation = Some(rotation(&input.parse()?)?),
            "crop" => self.crop = Some(input.parse::<LitBool>()?.value),
            "dither" => self.dither = Some(input.parse::<LitBool>()?.value),
            _ => self.mode = Some(input.parse()?),
        }
        Ok(())
    }
}

fn pixels(number: &LitInt) -> syn::Result<u32> {
    let pixels = number.base10_parse().ok().filter(|pixels| *pixels > 0);
    pixels.ok_or_else(|| Error::new(number.span(), "expected a number of pixels, from 1 up"))
}

fn rotation(degrees: &LitInt) -> syn::Result<Rotation> {
    let rotation = degrees.base10_parse().ok().and_then(inkspec_photos::rotation);
    rotation.ok_or_else(|| Error::new(degrees.span(), "expected 0, 90, 180 or 270"))
}

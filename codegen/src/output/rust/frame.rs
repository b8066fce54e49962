//! A colour type, and the frames that hold it.

use inkspec_runtime::__v1::Format;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::names::Names;
use super::text::{doc, number};
use crate::lower::FrameLayout;
use crate::model::{Ink, Keyword};

/// The name of one of a frame's types. Those of a mode with other inks begin with that mode's name.
pub fn type_name(layout: &FrameLayout, name: &str) -> Ident {
    let prefix = if layout.is_main { "" } else { &layout.mode };
    Names::without(&[]).camel(&format!("{prefix}_{name}"))
}

/// The variant of a colour type that stands for an ink.
pub fn variant(ink: Ink) -> Ident {
    Names::without(&[]).camel(ink.name())
}

/// A frame's format, which can stand as a value or as a pattern.
pub fn format_literal(format: Format) -> TokenStream {
    let Format { width, height, columns, indent, flip_x, flip_y, planes, bits, white } = format;
    let [width, height, columns] = [width, height, columns].map(number);
    let [indent, planes, bits, white] = [indent, planes, bits, white].map(number);
    quote!(::inkspec::__v1::Format {
        width: #width,
        height: #height,
        columns: #columns,
        indent: #indent,
        flip_x: #flip_x,
        flip_y: #flip_y,
        planes: #planes,
        bits: #bits,
        white: #white,
    })
}

pub(super) fn items(layout: &FrameLayout) -> TokenStream {
    let [colour, frame, borrowed, image, page] =
        ["color", "frame", "borrowed_frame", "image", "page"].map(|name| type_name(layout, name));
    let constant = |name: &str| match layout.is_main {
        true => format_ident!("{name}"),
        false => Names::without(&[]).upper(&format!("{}_{name}", layout.mode)),
    };
    let (frame_bytes, row_bytes) = (constant("FRAME_BYTES"), constant("ROW_BYTES"));
    let [frame_size, row_size] =
        [layout.format.frame_bytes(), layout.page_row_bytes()].map(|size| number(size as u64));
    let palette = palette(layout, &colour);
    quote! {
        #palette

        /// The size of a frame's buffer.
        #[allow(dead_code)]
        pub const #frame_bytes: usize = #frame_size;

        /// What each row takes of a buffer for paged drawing.
        #[allow(dead_code)]
        pub const #row_bytes: usize = #row_size;

        /// A framebuffer to draw on with embedded-graphics. `new()` is white, and `const`.
        ///
        /// Its methods are on [`inkspec::Frame`], such as
        /// [`set_rotation`](::inkspec::Frame::set_rotation), [`nearest`](::inkspec::Frame::nearest)
        /// and [`dithered`](::inkspec::Frame::dithered). See [an example](::inkspec#showing-a-frame).
        #[allow(dead_code)]
        pub type #frame = ::inkspec::Frame<#colour, [u8; #frame_bytes]>;

        /// A frame in a buffer of the caller's, from [`in_buffer`](::inkspec::Frame::in_buffer).
        #[allow(dead_code)]
        pub type #borrowed<'a> = ::inkspec::Frame<#colour, &'a mut [u8; #frame_bytes]>;

        /// A finished frame that is sent from where it lies, from [`from_bytes`](::inkspec::Frame::from_bytes).
        #[allow(dead_code)]
        pub type #image<'a> = ::inkspec::Frame<#colour, &'a [u8; #frame_bytes]>;

        /// What [paged drawing](::inkspec::WholeMode::paged) draws on.
        #[allow(dead_code)]
        pub type #page<'a> = ::inkspec::Page<'a, #colour>;
    }
}

fn palette(layout: &FrameLayout, colour: &Ident) -> TokenStream {
    let variants = layout.values.iter().map(|(ink, value)| {
        let grey = if matches!(ink, Ink::Dark | Ink::Light) { " grey" } else { "" };
        let (name, value) = (variant(*ink), number(*value));
        let about = doc([format!("{name}{grey}.")]);
        let default = (*ink == Ink::White).then(|| quote!(#[default]));
        quote!(#about #default #name = #value)
    });
    let arms = layout.values.iter().filter(|(ink, _)| *ink != Ink::White).map(|(ink, value)| {
        let (name, value) = (variant(*ink), number(*value));
        quote!(#value => Self::#name)
    });
    let inks = layout.values.iter().map(|(ink, _)| variant(*ink));
    let inks = inks.map(|name| quote!(Self::#name => ::inkspec::__v1::Ink::#name));
    let format = &layout.format;
    let white_runs = (0..format.planes).map(|plane| number(format.pattern(plane, format.white)));
    let literal = format_literal(*format);
    let about = doc([
        format!("An ink of the `{}` refresh.", layout.mode),
        "`BinaryColor` converts to it. To draw in grey or RGB, use\n\
        [`nearest`](::inkspec::Frame::nearest) or [`dithered`](::inkspec::Frame::dithered)."
            .into(),
    ]);
    quote! {
        #about
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        pub enum #colour { #(#variants),* }

        impl ::inkspec::__v1::PixelColor for #colour {
            type Raw = ();
        }

        /// `On` is black.
        impl ::core::convert::From<::inkspec::__v1::BinaryColor> for #colour {
            fn from(color: ::inkspec::__v1::BinaryColor) -> Self {
                if color.is_on() { Self::Black } else { Self::White }
            }
        }

        impl ::inkspec::__v1::Palette for #colour {
            type Panel = Panel;
            const FORMAT: ::inkspec::__v1::Format = #literal;
            const WHITE: &'static [[u8; 16]] = &[#([#white_runs; 16]),*];

            #[inline(always)]
            fn value(self) -> u8 {
                self as u8
            }

            fn from_value(value: u8) -> Self {
                match value {
                    #(#arms,)*
                    _ => Self::White,
                }
            }

            fn ink(self) -> ::inkspec::__v1::Ink {
                match self { #(#inks),* }
            }
        }
    }
}

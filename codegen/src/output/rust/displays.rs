//! The names of a panel's displays.
//!
//! rustdoc lists no methods for an alias of another crate's type, so the docs link to them.

use proc_macro2::TokenStream;
use quote::quote;

pub fn items() -> TokenStream {
    quote! {
        /// The blocking driver. Make one with `Display::new(spi, dc, reset, busy, delay)`.
        ///
        /// Its methods are on [`inkspec::Display`], such as
        /// [`show`](::inkspec::Display::show), [`update`](::inkspec::Display::update) and
        /// [`burst`](::inkspec::Display::burst). See [an example](::inkspec#showing-a-frame).
        ///
        /// `BUS` is a whole [bus](::inkspec::bus), with its D/C pin. To name what `new` makes, as in
        /// a struct's field, write [`SpiDisplay`].
        #[allow(dead_code)]
        pub type Display<BUS, RST, BUSY, DELAY, SETTINGS = ()> =
            ::inkspec::Display<Panel, BUS, RST, BUSY, DELAY, SETTINGS>;

        /// A [`Display`] on ordinary 4-wire SPI, with the parts that `new` takes.
        ///
        /// Its methods are on [`inkspec::Display`], and its error is
        /// [`inkspec::SpiError`]. See [an example](::inkspec#naming-the-display).
        #[allow(dead_code)]
        pub type SpiDisplay<SPI, DC, RST, BUSY, DELAY, SETTINGS = ()> =
            ::inkspec::SpiDisplay<Panel, SPI, DC, RST, BUSY, DELAY, SETTINGS>;

        /// The async driver, which sends the same bytes as [`Display`].
        ///
        /// Its methods are on [`inkspec::AsyncDisplay`]. To name what `new`
        /// makes, write [`AsyncSpiDisplay`].
        #[allow(dead_code)]
        pub type AsyncDisplay<BUS, RST, BUSY, DELAY, SETTINGS = ()> =
            ::inkspec::AsyncDisplay<Panel, BUS, RST, BUSY, DELAY, SETTINGS>;

        /// An [`AsyncDisplay`] on ordinary 4-wire SPI, with the parts that `new` takes.
        ///
        /// Its methods are on [`inkspec::AsyncDisplay`], and its error is
        /// [`inkspec::AsyncSpiError`].
        #[allow(dead_code)]
        pub type AsyncSpiDisplay<SPI, DC, RST, BUSY, DELAY, SETTINGS = ()> =
            ::inkspec::AsyncSpiDisplay<Panel, SPI, DC, RST, BUSY, DELAY, SETTINGS>;
    }
}

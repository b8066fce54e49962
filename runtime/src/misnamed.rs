//! A readable error for `Display<Spi, Dc, Reset, Busy, Delay>`, which is not what `new` makes.
//!
//! That type has a delay where the settings belong, and so no methods. rustc would list four
//! unsatisfied bounds, and shows no custom message for those. It does go on to look through `Deref`,
//! where it finds these methods, whose one bound nothing satisfies.

use core::convert::Infallible;
use core::future::{Ready, ready};
use core::ops::Deref;

use embedded_hal::delay::DelayNs;
use embedded_hal_async::delay::DelayNs as AsyncDelayNs;

use crate::asynch::AsyncDisplay;
use crate::blocking::Display;

#[diagnostic::on_unimplemented(
    message = "the type parameters of this display are not the arguments of `new`",
    label = "this display has no methods",
    note = "write `SpiDisplay<Spi, Dc, Reset, Busy, Delay>` or `AsyncSpiDisplay<...>` for its type",
    note = "`Display` and `AsyncDisplay` take a whole bus, which holds both `Spi` and `Dc`"
)]
pub trait WellNamed {}

pub struct Misnamed<const IS_ASYNC: bool>;

type Done = Result<(), Infallible>;

impl Misnamed<false> {
    pub fn show<T: WellNamed>(&self, _: T) -> Done {
        Ok(())
    }

    pub fn update<T: WellNamed>(&self, _: T) -> Done {
        Ok(())
    }
}

impl Misnamed<true> {
    pub fn show<T: WellNamed>(&self, _: T) -> Ready<Done> {
        ready(Ok(()))
    }

    pub fn update<T: WellNamed>(&self, _: T) -> Ready<Done> {
        ready(Ok(()))
    }
}

#[doc(hidden)]
impl<P, SPI, DC, RST, BUSY, DELAY: DelayNs> Deref for Display<P, SPI, DC, RST, BUSY, DELAY> {
    type Target = Misnamed<false>;

    fn deref(&self) -> &Self::Target {
        &Misnamed
    }
}

#[doc(hidden)]
impl<P, SPI, DC, RST, BUSY, DELAY: AsyncDelayNs> Deref
    for AsyncDisplay<P, SPI, DC, RST, BUSY, DELAY>
{
    type Target = Misnamed<true>;

    fn deref(&self) -> &Self::Target {
        &Misnamed
    }
}

//! The reset, power and BUSY lines, and boards that differ in them.
//!
//! A plain embedded-hal pin is the usual case and needs nothing from here.

use core::convert::Infallible;

use embedded_hal::digital::{InputPin, OutputPin};
use embedded_hal_async::digital::Wait;

/// Stands in for a reset or BUSY line that the board lacks.
///
/// With no BUSY line, each wait becomes the description's fixed pause. With no reset line nothing
/// could end deep sleep, so the driver turns the supplies off and leaves the chip awake.
#[derive(Clone, Copy, Debug, Default)]
pub struct NoPin;

/// An output pin, [`NoPin`], [`ResetPulse`] or [`PowerEnable`].
pub trait ResetLine: sealed::Reset {
    /// How it fails.
    type Error;
    #[doc(hidden)]
    const HAS_RESET: bool = true;
    #[doc(hidden)]
    const CUTS_POWER: bool = false;

    /// Sets the level, and returns how long to hold it.
    #[doc(hidden)]
    fn set(&mut self, high: bool, micros: u32) -> Result<u32, Self::Error>;

    /// Switches the panel's supply, and returns how long it takes to rise.
    #[doc(hidden)]
    fn supply(&mut self, _on: bool) -> Result<u32, Self::Error> {
        Ok(0)
    }

    /// How long the supply stays on after the chip has been shut down.
    #[doc(hidden)]
    fn micros_before_cut(&self) -> u32 {
        0
    }
}

/// An input pin or [`NoPin`].
pub trait BusyLine: sealed::Busy {
    /// How it fails.
    type Error;
    #[doc(hidden)]
    const EXISTS: bool = true;

    #[doc(hidden)]
    fn is_at(&mut self, high: bool) -> Result<bool, Self::Error>;
}

/// A pin that implements [`Wait`], or [`NoPin`].
pub trait AsyncBusyLine: sealed::AsyncBusy {
    /// How it fails.
    type Error;
    #[doc(hidden)]
    const EXISTS: bool = true;

    #[doc(hidden)]
    fn until(&mut self, high: bool) -> impl Future<Output = Result<(), Self::Error>>;
}

mod sealed {
    use super::{InputPin, NoPin, OutputPin, PowerEnable, ResetPulse, Wait};

    pub trait Reset {}
    impl<T: OutputPin> Reset for T {}
    impl Reset for NoPin {}
    impl<R> Reset for ResetPulse<R> {}
    impl<R, P> Reset for PowerEnable<R, P> {}

    pub trait Busy {}
    impl<T: InputPin> Busy for T {}
    impl Busy for NoPin {}

    pub trait AsyncBusy {}
    impl<T: Wait> AsyncBusy for T {}
    impl AsyncBusy for NoPin {}
}

impl<T: OutputPin> ResetLine for T {
    type Error = T::Error;

    fn set(&mut self, high: bool, micros: u32) -> Result<u32, T::Error> {
        self.set_state(high.into()).map(|()| micros)
    }
}

impl ResetLine for NoPin {
    type Error = Infallible;
    const HAS_RESET: bool = false;

    fn set(&mut self, _: bool, _: u32) -> Result<u32, Infallible> {
        Ok(0)
    }
}

impl<T: InputPin> BusyLine for T {
    type Error = T::Error;

    fn is_at(&mut self, high: bool) -> Result<bool, T::Error> {
        self.is_high().map(|level| level == high)
    }
}

impl BusyLine for NoPin {
    type Error = Infallible;
    const EXISTS: bool = false;

    fn is_at(&mut self, _: bool) -> Result<bool, Infallible> {
        Ok(false)
    }
}

impl<T: Wait> AsyncBusyLine for T {
    type Error = T::Error;

    async fn until(&mut self, high: bool) -> Result<(), T::Error> {
        if high { self.wait_for_high().await } else { self.wait_for_low().await }
    }
}

impl AsyncBusyLine for NoPin {
    type Error = Infallible;
    const EXISTS: bool = false;

    fn until(&mut self, _: bool) -> impl Future<Output = Result<(), Infallible>> {
        core::future::pending()
    }
}

/// A reset pin whose pulse the board sets. Some HATs cut the panel's power when it exceeds 2 ms.
#[derive(Debug)]
pub struct ResetPulse<R> {
    pin: R,
    micros: u32,
}

impl<R: OutputPin> ResetPulse<R> {
    /// Holds `pin` low for this many microseconds, whatever the description says.
    pub fn new(pin: R, micros: u32) -> Self {
        Self { pin, micros }
    }

    /// Gives the pin back.
    pub fn release(self) -> R {
        self.pin
    }
}

impl<R: OutputPin> ResetLine for ResetPulse<R> {
    type Error = R::Error;

    fn set(&mut self, high: bool, micros: u32) -> Result<u32, R::Error> {
        self.pin.set(high, if high { micros } else { self.micros })
    }
}

/// A reset line, and a pin that powers the panel while it is high.
///
/// The panel has power only during a call or a guard, so it keeps no RAM between updates. Once
/// it is cut, reset and D/C stay low, so that neither feeds the chip.
#[derive(Debug)]
pub struct PowerEnable<R, P> {
    reset: R,
    power: P,
    rise_micros: u32,
    cut_micros: u32,
}

/// Which pin of a [`PowerEnable`] failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum PowerEnableError<R, P> {
    /// The reset line.
    Reset(R),
    /// The power-enable pin.
    Power(P),
}

impl<R: ResetLine, P: OutputPin> PowerEnable<R, P> {
    /// The supply takes `rise_micros` to settle. The SSD16xx datasheets ask for 10 ms.
    pub fn new(reset: R, power: P, rise_micros: u32) -> Self {
        Self { reset, power, rise_micros, cut_micros: 0 }
    }

    /// Waits this many microseconds between shutting the chip down and cutting its power.
    ///
    /// Waveshare's programs wait 2 s on their HAT. A dropped future cannot wait, and cuts at once.
    #[must_use]
    pub fn cut_after(self, micros: u32) -> Self {
        Self { cut_micros: micros, ..self }
    }

    /// Gives the reset line and the power pin back.
    pub fn release(self) -> (R, P) {
        (self.reset, self.power)
    }
}

impl<R: ResetLine, P: OutputPin> ResetLine for PowerEnable<R, P> {
    type Error = PowerEnableError<R::Error, P::Error>;
    const HAS_RESET: bool = R::HAS_RESET;
    const CUTS_POWER: bool = true;

    fn set(&mut self, high: bool, micros: u32) -> Result<u32, Self::Error> {
        self.reset.set(high, micros).map_err(PowerEnableError::Reset)
    }

    fn supply(&mut self, on: bool) -> Result<u32, Self::Error> {
        self.power.set_state(on.into()).map_err(PowerEnableError::Power)?;
        // A high input would feed the chip through its protection diode.
        if on { Ok(self.rise_micros) } else { self.set(false, 0) }
    }

    fn micros_before_cut(&self) -> u32 {
        self.cut_micros
    }
}

//! Exact physical values for typed commands. A value in the wrong unit does not compile.

use core::marker::PhantomData;

/// A value in the unit `U`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Quantity<U>(i64, PhantomData<U>);

impl<U> Quantity<U> {
    /// From billionths of the unit.
    pub const fn from_nanos(nanos: i64) -> Self {
        Self(nanos, PhantomData)
    }

    /// In billionths of the unit.
    pub const fn nanos(self) -> i64 {
        self.0
    }

    /// In thousandths of the unit, rounded towards zero.
    pub const fn millis(self) -> i64 {
        self.0 / 1_000_000
    }
}

macro_rules! units {
    ($($unit:ident { $($make:ident = $nanos:literal),* })*) => {$(
        #[doc = concat!("Marks a [`Quantity`] as measured in the unit ", stringify!($unit), ".")]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum $unit {}

        $(
            #[doc = concat!("A value in ", stringify!($make), ".")]
            pub const fn $make(count: i32) -> Quantity<$unit> {
                Quantity::from_nanos(count as i64 * $nanos)
            }
        )*
    )*};
}

units! {
    Volt { volts = 1_000_000_000, millivolts = 1_000_000, microvolts = 1_000 }
    Second { seconds = 1_000_000_000, milliseconds = 1_000_000, microseconds = 1_000 }
    Hertz { hertz = 1_000_000_000, millihertz = 1_000_000 }
    Celsius { celsius = 1_000_000_000 }
    Ampere {}
    Watt {}
    Metre {}
    Gram {}
    Ohm {}
    Percent {}
}

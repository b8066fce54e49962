//! A panel's typed commands. Only generated code implements the traits.

use core::fmt;

use crate::last_update::LastUpdate;

/// The fields of a command, and the bytes that they become.
#[doc(hidden)]
pub trait Data {
    type Panel;
    type Bytes: AsRef<[u8]> + Copy + fmt::Debug;
    const OPCODE: u8;
    const ASSERTS_BUSY: bool;
}

/// A command that firmware may send to its panel.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be sent this way",
    note = "a command that programs OTP goes only through `program_otp_irreversibly`"
)]
pub trait Command: Data {}

/// A command that only sets a register, so that it can be sent on every wake.
pub trait Setting: Command {}

/// A command that programs OTP, which cannot be undone.
pub trait OtpCommand: Data {}

/// A command whose values the chip and the panel's ratings allow.
///
/// It comes from [`checked!`](crate::checked) for constants, and from the command's `check` method
/// for values that are known only at run time.
#[derive(Clone, Copy, Debug)]
pub struct Checked<C: Data> {
    bytes: C::Bytes,
    length: usize,
}

impl<C: Data> Checked<C> {
    /// The bytes that follow the opcode.
    pub fn data(&self) -> &[u8] {
        self.bytes.as_ref().get(..self.length).unwrap_or_default()
    }
}

#[doc(hidden)]
pub const fn checked<C: Data>(bytes: C::Bytes, length: usize) -> Checked<C> {
    Checked { bytes, length }
}

/// Checks a command at compile time: `checked!(commands::Vcom { level: millivolts(-2000) })`.
///
/// It expands to a `const` item. So a wrong value fails under `cargo check` too, and cannot become a
/// panic at run time.
#[macro_export]
macro_rules! checked {
    ($($command:ident)::+ $({ $($fields:tt)* })?) => {{
        const CHECKED: $crate::Checked<$($command)::+> = match ($($command)::+ { $($($fields)*)? }).check() {
            ::core::result::Result::Ok(checked) => checked,
            ::core::result::Result::Err(error) => ::core::panic!("{}", error.0),
        };
        CHECKED
    }};
}

/// A value that a command cannot take. It prints which field, and what would do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct OutOfRange(#[doc(hidden)] pub &'static str);

impl fmt::Display for OutOfRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

impl core::error::Error for OutOfRange {}

/// What the chip answers to a command.
pub trait Reply {
    #[doc(hidden)]
    type Panel;
    #[doc(hidden)]
    const OPCODE: u8;
    #[doc(hidden)]
    const ASSERTS_BUSY: bool;
    #[doc(hidden)]
    const BLANK: Self;

    #[doc(hidden)]
    fn buffer(&mut self) -> &mut [u8];
}

/// What a display sends on every wake: `()`, a checked [`Setting`], or a tuple of up to eight.
pub trait Settings<P> {
    /// Each setting has two parts: its opcode and its data.
    #[doc(hidden)]
    const PARTS: u8;
    #[doc(hidden)]
    const IS_TRACKED: bool = false;

    #[doc(hidden)]
    fn part(&self, index: u8) -> &[u8];

    /// Only a tracked display keeps this.
    #[doc(hidden)]
    fn last_update(&mut self) -> Option<&mut LastUpdate> {
        None
    }
}

impl<P> Settings<P> for () {
    const PARTS: u8 = 0;

    fn part(&self, _: u8) -> &[u8] {
        &[]
    }
}

impl<S: Setting> Settings<S::Panel> for Checked<S> {
    const PARTS: u8 = 2;

    fn part(&self, index: u8) -> &[u8] {
        if index & 1 == 0 { const { &[S::OPCODE] } } else { self.data() }
    }
}

macro_rules! tuples {
    ($(($($name:ident $place:tt),+))+) => {$(
        impl<P, $($name: Setting<Panel = P>),+> Settings<P> for ($(Checked<$name>,)+) {
            const PARTS: u8 = 2 * [$($place),+].len() as u8;

            fn part(&self, index: u8) -> &[u8] {
                match index / 2 {
                    $($place => self.$place.part(index),)+
                    _ => &[],
                }
            }
        }
    )+};
}

tuples! {
    (A 0, B 1)
    (A 0, B 1, C 2)
    (A 0, B 1, C 2, D 3)
    (A 0, B 1, C 2, D 3, E 4)
    (A 0, B 1, C 2, D 3, E 4, F 5)
    (A 0, B 1, C 2, D 3, E 4, F 5, G 6)
    (A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7)
}

//! The Rust driver's pins. They behave, and keep a log, just as those of `programs/player.c` do.

use std::cell::RefCell;
use std::convert::Infallible;
use std::fmt::Write;
use std::rc::Rc;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{ErrorType, InputPin, OutputPin};
use inkspec::bus::{Bus, Kind};
use inkspec::{Error, TimeoutCause, TimeoutStep};

use crate::script::Fault;

#[derive(Default)]
struct State {
    log: String,
    /// The length and the hash of the data since the last event.
    data: (u32, u32),
    /// The last value of reset, power and the chip selects.
    levels: [Option<u8>; 3],
    random: u32,
    fault: Fault,
    reading: Option<u8>,
    /// The opcode and the pause of a read that is under way.
    read: Option<(u8, u32)>,
}

#[derive(Clone, Default)]
pub struct Wires(Rc<RefCell<State>>);

pub struct Pin(Wires, usize);

impl Wires {
    pub fn reset(&self) -> Pin {
        Pin(self.clone(), 0)
    }

    pub fn power(&self) -> Pin {
        Pin(self.clone(), 1)
    }

    pub fn prepare(&self, fault: Fault, reading: Option<u8>) {
        let mut state = self.0.borrow_mut();
        (state.fault, state.reading) = (fault, reading);
    }

    pub fn event(&self, event: std::fmt::Arguments) {
        let state = &mut *self.0.borrow_mut();
        if let (count @ 1.., hash) = std::mem::take(&mut state.data) {
            writeln!(state.log, "data {count} {hash}").unwrap();
        }
        writeln!(state.log, "{event}").unwrap();
    }

    /// Logs a result by its numbers in C.
    pub fn result<B, R, W>(&self, result: Result<(), Error<B, R, W>>) {
        let (status, step, byte) = match result {
            Ok(()) => (0, 0, 0),
            Err(Error::Bus(_)) => (5, 0, 0),
            Err(Error::Timeout(timeout)) => {
                let status = if timeout.cause() == TimeoutCause::NeverMoved { 6 } else { 7 };
                match timeout.step() {
                    TimeoutStep::Reset => (status, 1, 0),
                    TimeoutStep::Command(opcode) => (status, 2, opcode),
                    _ => (status, 3, 0),
                }
            }
            Err(Error::NoReading) => (8, 0, 0),
            Err(Error::UnexpectedReading(byte)) => (9, 0, byte),
            Err(_) => panic!("C has no such error"),
        };
        self.event(format_args!("result {status} {step} {byte}"));
    }

    pub fn log(&self) -> String {
        std::mem::take(&mut self.0.borrow_mut().log)
    }

    fn set(&self, line: usize, level: u8) {
        if self.0.borrow_mut().levels[line].replace(level) != Some(level) {
            self.event(format_args!("{} {level}", ["reset", "power", "select"][line]));
        }
    }
}

impl Bus for Wires {
    type Error = ();

    fn write(&mut self, kind: Kind, bytes: &[u8]) -> Result<(), ()> {
        let mut state = self.0.borrow_mut();
        let mut sent = bytes;
        if let Fault::Bus(left) = state.fault {
            sent = &bytes[..bytes.len().min(left as usize)];
            state.fault = left.checked_sub(bytes.len() as u32).map_or(Fault::None, Fault::Bus);
        }
        if kind == Kind::Data {
            let (count, mut hash) = state.data;
            for byte in sent {
                hash = (hash ^ *byte as u32).wrapping_mul(0x0100_0193).wrapping_add(1);
            }
            state.data = (count + sent.len() as u32, hash);
        } else {
            drop(state);
            sent.iter().for_each(|opcode| self.event(format_args!("cmd {opcode}")));
        }
        if sent.len() == bytes.len() { Ok(()) } else { Err(()) }
    }

    fn begin_read(&mut self, opcode: u8) -> Result<bool, ()> {
        let mut state = self.0.borrow_mut();
        state.read = state.reading.map(|_| (opcode, 0));
        Ok(state.read.is_some())
    }

    fn finish_read(&mut self, reply: &mut [u8]) -> Result<(), ()> {
        let (opcode, pause) = self.0.borrow_mut().read.take().unwrap();
        self.event(format_args!("read {opcode} {pause}"));
        reply[0] = self.0.borrow().reading.unwrap();
        Ok(())
    }

    fn select(&mut self, chips: u8) -> Result<bool, ()> {
        self.0.borrow_mut().levels[2].get_or_insert(0);
        self.set(2, chips);
        Ok(true)
    }
}

impl DelayNs for Wires {
    fn delay_ns(&mut self, _: u32) {
        unreachable!("the driver counts in microseconds");
    }

    fn delay_us(&mut self, micros: u32) {
        if let Some((_, pause)) = &mut self.0.borrow_mut().read {
            return *pause += micros;
        }
        self.event(format_args!("delay {micros}"));
    }
}

impl ErrorType for Wires {
    type Error = Infallible;
}

/// BUSY is random, so that each wait takes some looks whichever level it is for.
impl InputPin for Wires {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        self.event(format_args!("look"));
        let mut state = self.0.borrow_mut();
        state.random = state.random.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        match &mut state.fault {
            Fault::Stuck { looks: 0, is_high } => return Ok(*is_high),
            Fault::Stuck { looks, .. } => *looks -= 1,
            _ => {}
        }
        Ok(state.random >> 31 == 1)
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        self.is_high().map(|is_high| !is_high)
    }
}

impl ErrorType for Pin {
    type Error = Infallible;
}

impl OutputPin for Pin {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.0.set(self.1, 0);
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.0.set(self.1, 1);
        Ok(())
    }
}

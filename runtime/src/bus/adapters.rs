//! Wrappers that fit a bus to what its HAL can do.

use core::num::NonZeroUsize;

use super::{AsyncBus, Bus, CanRead, Kind};

/// Splits writes for a HAL that limits their size, as Linux spidev does at 4,096 bytes.
#[derive(Debug)]
pub struct Capped<B> {
    bus: B,
    most: NonZeroUsize,
}

impl<B> Capped<B> {
    /// No write is longer than `most_bytes`, or than one byte if that is zero.
    pub fn new(bus: B, most_bytes: usize) -> Self {
        Self { bus, most: NonZeroUsize::new(most_bytes).unwrap_or(NonZeroUsize::MIN) }
    }

    /// Gives the bus back.
    pub fn release(self) -> B {
        self.bus
    }
}

/// Copies each write through a small buffer, for a HAL whose DMA cannot read flash.
#[derive(Debug)]
pub struct ViaRam<B> {
    bus: B,
}

impl<B> ViaRam<B> {
    const BUFFER_BYTES: usize = 64;

    /// Wraps a bus.
    pub fn new(bus: B) -> Self {
        Self { bus }
    }

    /// Gives the bus back.
    pub fn release(self) -> B {
        self.bus
    }
}

fn copy<'a>(bytes: &[u8], buffer: &'a mut [u8]) -> &'a [u8] {
    buffer.iter_mut().zip(bytes).for_each(|(target, byte)| *target = *byte);
    // Otherwise the optimiser may see through the copy and hand the HAL the original.
    core::hint::black_box(buffer).get(..bytes.len()).unwrap_or_default()
}

/// Forwards `select` and `lower_lines` to the bus inside a wrapper.
macro_rules! forward_lines {
    () => {
        fn select(&mut self, chips: u8) -> Result<bool, B::Error> {
            self.bus.select(chips)
        }

        fn lower_lines(&mut self) -> Result<(), B::Error> {
            self.bus.lower_lines()
        }
    };
}

/// Forwards a wrapper's reads to the bus inside it.
macro_rules! forward_reads {
    () => {
        fn begin_read(&mut self, opcode: u8) -> Result<bool, B::Error> {
            self.bus.begin_read(opcode)
        }

        fn finish_read(&mut self, reply: &mut [u8]) -> Result<(), B::Error> {
            self.bus.finish_read(reply)
        }
    };
    (async) => {
        async fn begin_read(&mut self, opcode: u8) -> Result<bool, B::Error> {
            self.bus.begin_read(opcode).await
        }

        async fn finish_read(&mut self, reply: &mut [u8]) -> Result<(), B::Error> {
            self.bus.finish_read(reply).await
        }
    };
}

impl<B: CanRead> CanRead for Capped<B> {}

impl<B: Bus> Bus for Capped<B> {
    type Error = B::Error;

    fn write(&mut self, kind: Kind, bytes: &[u8]) -> Result<(), B::Error> {
        bytes.chunks(self.most.get()).try_for_each(|part| self.bus.write(kind, part))
    }

    forward_reads!();
    forward_lines!();
}

impl<B: AsyncBus> AsyncBus for Capped<B> {
    type Error = B::Error;

    async fn write(&mut self, kind: Kind, bytes: &[u8]) -> Result<(), B::Error> {
        for part in bytes.chunks(self.most.get()) {
            self.bus.write(kind, part).await?;
        }
        Ok(())
    }

    forward_reads!(async);
    forward_lines!();
}

impl<B: CanRead> CanRead for ViaRam<B> {}

impl<B: Bus> Bus for ViaRam<B> {
    type Error = B::Error;

    fn write(&mut self, kind: Kind, bytes: &[u8]) -> Result<(), B::Error> {
        let mut buffer = [0; ViaRam::<()>::BUFFER_BYTES];
        bytes
            .chunks(Self::BUFFER_BYTES)
            .try_for_each(|part| self.bus.write(kind, copy(part, &mut buffer)))
    }

    forward_reads!();
    forward_lines!();
}

impl<B: AsyncBus> AsyncBus for ViaRam<B> {
    type Error = B::Error;

    async fn write(&mut self, kind: Kind, bytes: &[u8]) -> Result<(), B::Error> {
        let mut buffer = [0; ViaRam::<()>::BUFFER_BYTES];
        for part in bytes.chunks(Self::BUFFER_BYTES) {
            self.bus.write(kind, copy(part, &mut buffer)).await?;
        }
        Ok(())
    }

    forward_reads!(async);
    forward_lines!();
}

/// Supplies what a description would have read, such as a temperature, on a bus that cannot read.
#[derive(Debug)]
pub struct Assumed<B> {
    bus: B,
    reading: u8,
}

impl<B> Assumed<B> {
    /// Every `read` step gets this byte, and puts nothing on the wire.
    pub fn new(bus: B, reading: u8) -> Self {
        Self { bus, reading }
    }

    /// Changes the byte.
    pub fn set_reading(&mut self, reading: u8) {
        self.reading = reading;
    }

    /// Gives the bus back.
    pub fn release(self) -> B {
        self.bus
    }
}

impl<B: Bus> Bus for Assumed<B> {
    type Error = B::Error;

    fn write(&mut self, kind: Kind, bytes: &[u8]) -> Result<(), B::Error> {
        self.bus.write(kind, bytes)
    }

    fn begin_read(&mut self, _: u8) -> Result<bool, B::Error> {
        Ok(true)
    }

    fn finish_read(&mut self, reply: &mut [u8]) -> Result<(), B::Error> {
        reply.fill(self.reading);
        Ok(())
    }

    forward_lines!();
}

impl<B: AsyncBus> AsyncBus for Assumed<B> {
    type Error = B::Error;

    async fn write(&mut self, kind: Kind, bytes: &[u8]) -> Result<(), B::Error> {
        self.bus.write(kind, bytes).await
    }

    async fn begin_read(&mut self, _: u8) -> Result<bool, B::Error> {
        Ok(true)
    }

    async fn finish_read(&mut self, reply: &mut [u8]) -> Result<(), B::Error> {
        reply.fill(self.reading);
        Ok(())
    }

    forward_lines!();
}

//! The bus, in 4-wire and 3-wire framing.

use std::marker::PhantomData;
use std::time::Duration;

use embedded_hal::spi::{ErrorType, Operation, SpiDevice};

use super::timer::Timer;
use crate::board::Board;
use crate::{Line, MisuseKind, PartError, Simulator};

/// The bit of a 3-wire word that stands in for a high D/C line.
const DATA_BIT: u16 = 0x100;

/// A blocking and async `SpiDevice`. A read gives the reply to the last command.
#[derive(Debug)]
pub struct Spi<Word = u8> {
    simulator: Simulator,
    is_3wire: bool,
    word: PhantomData<Word>,
}

/// The bus.
impl Simulator {
    /// A 4-wire bus, on which [`dc`](Self::dc) tells commands from data.
    pub fn spi(&self) -> Spi {
        Spi { simulator: self.clone(), is_3wire: false, word: PhantomData }
    }

    /// A 3-wire bus, with 9-bit words packed into bytes, most significant bit first.
    ///
    /// Bits that are left over when a transaction ends are dropped.
    pub fn spi_3wire(&self) -> Spi {
        Spi { is_3wire: true, ..self.spi() }
    }

    /// A 3-wire bus with one 9-bit word in each `u16`.
    pub fn spi_9bit(&self) -> Spi<u16> {
        Spi { simulator: self.clone(), is_3wire: true, word: PhantomData }
    }
}

impl<Word> Spi<Word> {
    /// One transaction. `send` puts words on the wire, and tells how many bytes they make.
    fn run(
        &self,
        operations: &mut [Operation<'_, Word>],
        mut send: impl FnMut(&mut Board, &[Word]) -> usize,
    ) -> Result<(), PartError>
    where
        Word: From<u8>,
    {
        let board = &mut *self.simulator.board();
        board.count_operation(Line::Spi)?;
        let (mut length, mut sent) = (0, 0);
        for operation in operations {
            // What the host clocks out during a reply is padding.
            let is_reply = board.device.is_answering() && board.dc_is_high && !self.is_3wire;
            length += match operation {
                Operation::Read(words) => receive(board, words),
                Operation::Transfer(words, _) | Operation::TransferInPlace(words) if is_reply => {
                    receive(board, words)
                }
                Operation::Write(words) => {
                    sent += send(board, words);
                    words.len()
                }
                Operation::Transfer(read, words) => {
                    sent += send(board, words);
                    read.fill_with(|| 0.into());
                    words.len()
                }
                Operation::TransferInPlace(words) => {
                    sent += send(board, words);
                    words.fill_with(|| 0.into());
                    words.len()
                }
                Operation::DelayNs(ns) => {
                    board.delay_from_now(Duration::from_nanos((*ns).into()));
                    0
                }
            };
        }
        board.count_transaction(length);
        if sent > 1 && board.device.panel.controller.select_each_byte {
            let message = "this controller needs chip select raised after each byte";
            board.device.log.report(MisuseKind::ChipSelectHeld, message);
        }
        Ok(())
    }
}

fn receive<Word: From<u8>>(board: &mut Board, words: &mut [Word]) -> usize {
    let mut bytes = vec![0; words.len()];
    board.read(&mut bytes);
    words.iter_mut().zip(bytes).for_each(|(word, byte)| *word = byte.into());
    words.len()
}

fn send_bytes(board: &mut Board, bytes: &[u8]) -> usize {
    if board.dc_is_high {
        board.data(bytes);
    } else {
        bytes.iter().for_each(|opcode| board.command(*opcode));
    }
    bytes.len()
}

fn send_words(board: &mut Board, words: &[u16]) -> usize {
    for run in words.chunk_by(|one, next| one & next & DATA_BIT != 0) {
        if run[0] & DATA_BIT == 0 {
            board.command(run[0] as u8);
        } else {
            board.data(&run.iter().map(|word| *word as u8).collect::<Vec<_>>());
        }
    }
    words.len()
}

/// Cuts a stream of bytes into 9-bit words.
#[derive(Default)]
struct Unpacker {
    bits: u32,
    count: u32,
}

impl Unpacker {
    fn push(&mut self, byte: u8) -> Option<u16> {
        self.bits = self.bits << 8 | u32::from(byte);
        self.count += 8;
        self.count = self.count.checked_sub(9)?;
        Some((self.bits >> self.count & 0x1FF) as u16)
    }
}

impl<Word> ErrorType for Spi<Word> {
    type Error = PartError;
}

impl SpiDevice for Spi {
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), PartError> {
        if !self.is_3wire {
            return self.run(operations, send_bytes);
        }
        let mut unpacker = Unpacker::default();
        self.run(operations, |board, bytes| {
            let words: Vec<u16> = bytes.iter().filter_map(|byte| unpacker.push(*byte)).collect();
            send_words(board, &words)
        })
    }
}

impl SpiDevice<u16> for Spi<u16> {
    fn transaction(&mut self, operations: &mut [Operation<'_, u16>]) -> Result<(), PartError> {
        self.run(operations, send_words)
    }
}

impl<Word: Copy + 'static> embedded_hal_async::spi::SpiDevice<Word> for Spi<Word>
where
    Self: SpiDevice<Word, Error = PartError>,
{
    async fn transaction(
        &mut self,
        operations: &mut [Operation<'_, Word>],
    ) -> Result<(), PartError> {
        Timer::at_once(&self.simulator).await;
        SpiDevice::transaction(self, operations)
    }
}

//! An uptime clock on a Raspberry Pi Pico, with Embassy: async, and updated in part.
//!
//! | Panel | CLK  | DIN  | CS  | DC  | RST  | BUSY | VCC | GND |
//! |-------|------|------|-----|-----|------|------|-----|-----|
//! | Pico  | GP10 | GP11 | GP9 | GP8 | GP12 | GP13 | 3V3 | GND |
#![no_std]
#![no_main]

use core::fmt::Write;

use embassy_executor::Spawner;
use embassy_rp::gpio::{Input, Level, Output, Pull};
use embassy_rp::peripherals::DMA_CH0;
use embassy_rp::spi::{Config, Spi};
use embassy_rp::{bind_interrupts, dma};
use embassy_time::{Delay, Instant, Timer};
use embedded_graphics::mono_font::MonoTextStyle;
use embedded_graphics::mono_font::ascii::FONT_10X20;
use embedded_graphics::prelude::*;
use embedded_graphics::text::Text;
use embedded_hal_bus::spi::ExclusiveDevice;
use panic_halt as _;
use static_cell::ConstStaticCell;

inkspec::panel!(mod panel = "waa0213a2aaa6nxxx000");

bind_interrupts!(struct Irqs {
    DMA_IRQ_0 => dma::InterruptHandler<DMA_CH0>;
});

/// The picture on the glass and the next one. New frames are all zeros, so these take no flash.
static FRAMES: ConstStaticCell<[panel::Frame; 2]> =
    ConstStaticCell::new([panel::Frame::new(), panel::Frame::new()]);

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    let chip = embassy_rp::init(Default::default());
    let mut config = Config::default();
    config.frequency = 4_000_000;
    let bus = Spi::new_txonly(chip.SPI1, chip.PIN_10, chip.PIN_11, chip.DMA_CH0, Irqs, config);
    let Ok(spi) = ExclusiveDevice::new(bus, Output::new(chip.PIN_9, Level::High), Delay);
    let dc = Output::new(chip.PIN_8, Level::Low);
    let reset = Output::new(chip.PIN_12, Level::High);
    let busy = Input::new(chip.PIN_13, Pull::None);
    let mut display = panel::AsyncDisplay::new(spi, dc, reset, busy, Delay);
    let mut led = Output::new(chip.PIN_25, Level::Low);

    let [mut old, mut new] = FRAMES.take().each_mut();
    loop {
        draw(new, Instant::now().as_secs() / 60);
        // The driver makes this a full refresh the first time, after an error, and when one is due.
        let outcome = display.update(panel::modes::PARTIAL.changes(old, new)).await;
        led.set_level(outcome.is_err().into());
        (old, new) = (new, old);
        Timer::after_secs(300).await;
    }
}

fn draw(frame: &mut panel::Frame, minutes: u64) {
    let mut text = heapless::String::<32>::new();
    let _ = write!(text, "Up {} h {:02} min", minutes / 60, minutes % 60);
    frame.set_rotation(inkspec::Rotation::Deg90);
    let Ok(()) = frame.clear(panel::Color::White);
    let style = MonoTextStyle::new(&FONT_10X20, panel::Color::Black);
    let Ok(_) = Text::new(&text, Point::new(20, 66), style).draw(frame);
}

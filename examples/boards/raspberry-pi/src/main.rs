//! Shows its arguments, one to a line, on a Raspberry Pi with a Waveshare HAT's wiring.
//!
//! | Panel | CLK | DIN | CS | DC | RST | BUSY | PWR | VCC | GND |
//! |-------|-----|-----|----|----|-----|------|-----|-----|-----|
//! | GPIO  | 11  | 10  | 8  | 25 | 17  | 24   | 18  | 3V3 | GND |

use std::error::Error;

use embedded_graphics::mono_font::MonoTextStyle;
use embedded_graphics::mono_font::iso_8859_1::FONT_10X20;
use embedded_graphics::prelude::*;
use embedded_graphics::text::Text;
use inkspec::bus::{Capped, FourWire};
use inkspec::lines::{PowerEnable, ResetPulse};
use linux_embedded_hal::gpio_cdev::{Chip, LineRequestFlags};
use linux_embedded_hal::spidev::{SpiModeFlags, SpidevOptions};
use linux_embedded_hal::{CdevPin, Delay, SpidevDevice};

inkspec::panel!(mod panel = "seengreat-2in13-rbw");

fn main() -> Result<(), Box<dyn Error>> {
    let mut spi = SpidevDevice::open("/dev/spidev0.0")?;
    spi.configure(SpidevOptions::new().mode(SpiModeFlags::SPI_MODE_0).max_speed_hz(4_000_000))?;
    let mut gpio = Chip::new("/dev/gpiochip0")?;
    let mut pin =
        |line, direction| CdevPin::new(gpio.get_line(line)?.request(direction, 0, "e-paper")?);
    let dc = pin(25, LineRequestFlags::OUTPUT)?;
    let reset = pin(17, LineRequestFlags::OUTPUT)?;
    let power = pin(18, LineRequestFlags::OUTPUT)?;
    let busy = pin(24, LineRequestFlags::INPUT)?;

    // spidev takes 4,096 bytes at a time, and some HATs cut the power on a reset of over 2 ms.
    let bus = Capped::new(FourWire::new(spi, dc), 4096);
    let reset = PowerEnable::new(ResetPulse::new(reset, 2_000), power, 10_000);
    let mut display = panel::Display::with_bus(bus, reset, busy, Delay);

    let mut frame = panel::Frame::new();
    frame.set_rotation(inkspec::Rotation::Deg90);
    for (row, text) in (0..).zip(std::env::args().skip(1)) {
        let style = match row {
            0 => MonoTextStyle::new(&FONT_10X20, panel::Color::Red),
            _ => MonoTextStyle::new(&FONT_10X20, panel::Color::Black),
        };
        Text::new(&text, Point::new(4, 20 + 24 * row), style).draw(&mut frame)?;
    }
    Ok(display.show(&frame)?)
}

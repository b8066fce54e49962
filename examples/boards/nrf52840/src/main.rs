//! A thermometer on an nRF52840 DK: blocking, with a 648 x 480 panel drawn eight rows at a time.
//!
//! | Panel | CLK   | DIN   | CS    | DC    | RST   | BUSY  | VCC | GND |
//! |-------|-------|-------|-------|-------|-------|-------|-----|-----|
//! | DK    | P1.15 | P1.13 | P1.12 | P1.11 | P1.10 | P1.08 | VDD | GND |
#![no_std]
#![no_main]

use core::fmt::Write;

use embedded_graphics::mono_font::MonoTextStyle;
use embedded_graphics::mono_font::ascii::FONT_10X20;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use embedded_graphics::text::Text;
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_hal_bus::spi::ExclusiveDevice;
use inkspec::bus::{FourWire, ViaRam};
use nrf52840_hal::gpio::{Level, p0, p1};
use nrf52840_hal::{Spim, Temp, Timer, pac, spim};
use panic_halt as _;

inkspec::panel!(mod panel = "mt-depg0583rwu790f2");

#[cortex_m_rt::entry]
fn main() -> ! {
    let chip = pac::Peripherals::take().expect("nothing else has taken them");
    let port = p1::Parts::new(chip.P1);
    let pins = spim::Pins {
        sck: Some(port.p1_15.into_push_pull_output(Level::Low).degrade()),
        mosi: Some(port.p1_13.into_push_pull_output(Level::Low).degrade()),
        miso: None,
    };
    let bus = Spim::new(chip.SPIM2, pins, spim::Frequency::M4, spim::MODE_0, 0);
    let cs = port.p1_12.into_push_pull_output(Level::High);
    let Ok(spi) = ExclusiveDevice::new(bus, cs, Timer::new(chip.TIMER0));
    let dc = port.p1_11.into_push_pull_output(Level::Low);
    let reset = port.p1_10.into_push_pull_output(Level::High);
    let busy = port.p1_08.into_floating_input();
    // EasyDMA cannot read flash, where the driver's commands are.
    let bus = ViaRam::new(FourWire::new(spi, dc));
    let mut display = panel::Display::with_bus(bus, reset, busy, Timer::new(chip.TIMER1));

    let mut led = p0::Parts::new(chip.P0).p0_13.into_push_pull_output(Level::High);
    let (mut sensor, mut pause) = (Temp::new(chip.TEMP), Timer::new(chip.TIMER2));
    let mut rows = [0; 8 * panel::ROW_BYTES];
    loop {
        let celsius: i16 = sensor.measure().to_num();
        if panel::RATINGS.allows_temperature(celsius) {
            let outcome =
                display.update(panel::modes::FULL.paged(&mut rows, |page| draw(page, celsius)));
            // The LED lights when its pin is low.
            let Ok(()) = led.set_state(outcome.is_ok().into());
        }
        pause.delay_ms(600_000);
    }
}

fn draw(page: &mut panel::Page, celsius: i16) {
    let mut text = heapless::String::<16>::new();
    let _ = write!(text, "{celsius} C");
    let style = MonoTextStyle::new(&FONT_10X20, panel::Color::Black);
    let Ok(_) = Text::new(&text, Point::new(24, 200), style).draw(page);
    let length = 12 * u32::from(celsius.max(0).unsigned_abs());
    let bar = Rectangle::new(Point::new(24, 220), Size::new(length, 60));
    let Ok(()) = page.fill_solid(&bar, panel::Color::Red);
}

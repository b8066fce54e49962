//! Cutting the panel's power.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use embedded_hal::digital::{ErrorType, OutputPin};
use inkspec::bus::{Assumed, Capped, FourWire, ViaRam};
use inkspec::lines::PowerEnable;
use inkspec_sim::{Event, Output, PartError, Simulator, block_on};

use crate::faults::drop_after;
use crate::support::Glass;
use crate::winstar::{AsyncDisplay, Color, Display, Frame, modes};

/// What Waveshare's programs leave between deep sleep and cutting the power.
const HOLD: Duration = Duration::from_secs(2);

/// A pin whose level a test can read. It starts high.
struct Watched(Output, Arc<Mutex<bool>>);

impl ErrorType for Watched {
    type Error = PartError;
}

impl OutputPin for Watched {
    fn set_low(&mut self) -> Result<(), PartError> {
        self.0.set_low().map(|()| *self.1.lock().unwrap() = false)
    }

    fn set_high(&mut self) -> Result<(), PartError> {
        self.0.set_high().map(|()| *self.1.lock().unwrap() = true)
    }
}

/// Whether the power has been cut, and if so after how long a pause.
fn pause_before_cut(sim: &Simulator) -> Option<Duration> {
    let trace = sim.take_trace();
    let cut = trace.events().iter().rposition(|event| *event == Event::Power(false))?;
    Some(if let Event::Delay(time) = trace.events()[cut - 1] { time } else { Duration::ZERO })
}

#[test]
fn however_a_call_ends_dc_is_left_low_and_the_power_is_cut_after_the_boards_time() {
    let (sim, frame, dc_is_high) = (Color::simulator(), Frame::new(), Arc::new(Mutex::new(true)));
    let bus = || {
        let wires = FourWire::new(sim.spi(), Watched(sim.dc(), dc_is_high.clone()));
        Assumed::new(ViaRam::new(Capped::new(wires, 64)), 0)
    };
    let lines = || PowerEnable::new(sim.reset(), sim.power(), 10_000).cut_after(2_000_000);
    let mut display = Display::with_bus(bus(), lines(), sim.busy(), sim.delay());
    let mut asynch = AsyncDisplay::with_bus(bus(), lines(), sim.busy(), sim.delay());
    let ending = || (pause_before_cut(&sim), *dc_is_high.lock().unwrap());

    display.show(&frame).unwrap();
    assert_eq!(ending(), (Some(HOLD), false));
    block_on(asynch.show(&frame)).unwrap();
    assert_eq!(ending(), (Some(HOLD), false));
    assert_eq!(sim.finish(), []);

    // Both fall within the first plane, with D/C high.
    sim.fail_after(100);
    display.show(&frame).unwrap_err();
    assert_eq!(ending(), (Some(HOLD), false));
    sim.fail_after(100);
    block_on(asynch.show(&frame)).unwrap_err();
    assert_eq!(ending(), (Some(HOLD), false));

    // A drop cannot wait.
    assert!(drop_after(100, asynch.show(&frame)));
    assert_eq!(ending(), (Some(Duration::ZERO), false));
    block_on(asynch.burst(modes::PARTIAL).update(modes::PARTIAL.changes(&frame, &frame))).unwrap();
    assert_eq!(ending(), (Some(Duration::ZERO), false));
}

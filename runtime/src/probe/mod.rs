//! Asking the chip which of a product's panels is fitted.

mod error;
mod question;

use embedded_hal::delay::DelayNs;
use embedded_hal_async::delay::DelayNs as AsyncDelayNs;

pub use self::error::{Answer, ProbeError};
pub use self::question::Question;
use crate::bus::{AsyncBus, Bus, CanRead};
use crate::lines::ResetLine;

/// A product's rule for telling its panels apart. `board!` makes one, as `PROBE`.
///
/// It resets the chip and only reads from it, so the high-voltage supplies stay off. The parts are
/// borrowed, to make the display from afterwards.
#[derive(Clone, Copy, Debug)]
pub struct Probe<T: 'static> {
    /// Each level of the reset line, and for how many microseconds.
    pulse: [(bool, u32); 3],
    questions: &'static [Question<T>],
}

#[doc(hidden)]
pub const fn probe<T>(
    [high, low, settle]: [u32; 3],
    questions: &'static [Question<T>],
) -> Probe<T> {
    Probe { pulse: [(true, high), (false, low), (true, settle)], questions }
}

impl<T: Copy> Probe<T> {
    /// Finds which revision is fitted. Only a reset ends deep sleep, so this needs a reset line.
    pub fn identify<BUS: Bus + CanRead, RST: ResetLine>(
        &self,
        bus: &mut BUS,
        reset: &mut RST,
        delay: &mut impl DelayNs,
    ) -> Result<T, ProbeError<BUS::Error, RST::Error>> {
        const { assert!(RST::HAS_RESET, "a probe needs a reset line") };
        // Some HALs take a delay of zero for their timer's whole range.
        let mut pause = |micros: u32| {
            if micros > 0 {
                delay.delay_us(micros);
            }
        };
        let mut ask = || {
            pause(reset.supply(true).map_err(ProbeError::Reset)?);
            for (high, micros) in self.pulse {
                pause(reset.set(high, micros).map_err(ProbeError::Reset)?);
            }
            let mut answer = Answer::default();
            for question in self.questions {
                let reply = answer.extend(question.length);
                bus.begin_read(question.opcode).map_err(ProbeError::Bus)?;
                pause(question.pause_micros);
                bus.finish_read(reply).map_err(ProbeError::Bus)?;
                if let Some(revision) = question.revision_for(reply) {
                    return Ok(revision);
                }
            }
            Err(ProbeError::Unknown(answer))
        };
        let found = ask();
        if !RST::CUTS_POWER {
            return found;
        }
        pause(reset.micros_before_cut());
        cut_power(found, bus.lower_lines(), reset)
    }

    /// The same with async parts.
    pub async fn identify_async<BUS: AsyncBus + CanRead, RST: ResetLine>(
        &self,
        bus: &mut BUS,
        reset: &mut RST,
        delay: &mut impl AsyncDelayNs,
    ) -> Result<T, ProbeError<BUS::Error, RST::Error>> {
        const { assert!(RST::HAS_RESET, "a probe needs a reset line") };
        let ask = async {
            pause(delay, reset.supply(true).map_err(ProbeError::Reset)?).await;
            for (high, micros) in self.pulse {
                pause(delay, reset.set(high, micros).map_err(ProbeError::Reset)?).await;
            }
            let mut answer = Answer::default();
            for question in self.questions {
                let reply = answer.extend(question.length);
                bus.begin_read(question.opcode).await.map_err(ProbeError::Bus)?;
                pause(delay, question.pause_micros).await;
                bus.finish_read(reply).await.map_err(ProbeError::Bus)?;
                if let Some(revision) = question.revision_for(reply) {
                    return Ok(revision);
                }
            }
            Err(ProbeError::Unknown(answer))
        };
        let found = ask.await;
        if !RST::CUTS_POWER {
            return found;
        }
        pause(delay, reset.micros_before_cut()).await;
        cut_power(found, bus.lower_lines(), reset)
    }
}

async fn pause(delay: &mut impl AsyncDelayNs, micros: u32) {
    if micros > 0 {
        delay.delay_us(micros).await;
    }
}

/// Cuts the power whatever has failed, and keeps the first error.
fn cut_power<T, B, RST: ResetLine>(
    found: Result<T, ProbeError<B, RST::Error>>,
    lowered: Result<(), B>,
    reset: &mut RST,
) -> Result<T, ProbeError<B, RST::Error>> {
    let cut = reset.supply(false).map_err(ProbeError::Reset);
    found.and_then(|revision| lowered.map_err(ProbeError::Bus).and(cut).map(|_| revision))
}

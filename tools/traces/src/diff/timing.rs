//! Compares reset pulses, waits for BUSY and fixed pauses.

use std::collections::BTreeMap;
use std::time::Duration;

use inkspec_codegen::model::{Panel, Role};

use super::steps::{Act, Gap, Pulse, Step};
use crate::difference::{Difference, Moment, Part, Subject, Value};
use crate::settings::least_time;

/// A smaller gap between two pauses is within what a host's own scheduling adds.
const NOISE: Duration = Duration::from_millis(5);
/// With a wait for BUSY, this is enough after a reset of either kind. It is the SSD1680's figure, and
/// GxEPD2's for every chip.
const RESET_PAUSE: Duration = Duration::from_millis(10);
/// Working drivers hold reset low for no less.
const SHORTEST_PULSE: Duration = Duration::from_millis(1);
/// Waveshare's boards cut the panel's supply while reset is low, and its drivers keep within this.
const LONGEST_SAFE_PULSE: Duration = Duration::from_millis(5);

/// The most that a driver waits at each moment.
#[derive(Clone, Default)]
pub struct Timing {
    pulse: Option<Pulse>,
    after: BTreeMap<Moment, Gap>,
    /// The pause before work begins, whatever it follows.
    before: BTreeMap<Moment, Duration>,
    /// The same where it follows a setting, and so can only be there for the work's sake.
    lead: BTreeMap<Moment, Duration>,
    /// The last moment that was no setting.
    latest: Option<Moment>,
}

impl Timing {
    pub fn add(&mut self, moment: Moment, step: &Step, previous: Option<(Moment, Gap)>) {
        if let Act::Reset(pulse) = step.act {
            self.pulse = Some(pulse);
        }
        // What follows deep sleep is the board's affair, such as when it cuts the power.
        if moment != Moment::DeepSleep {
            self.after
                .entry(moment)
                .and_modify(|gap| *gap = gap.most(step.gap))
                .or_insert(step.gap);
        }
        // Some drivers go on with their settings while the chip works, and wait afterwards.
        match (moment, self.latest) {
            (Moment::Setting, Some(work @ Moment::Work(_))) => {
                self.after.entry(work).and_modify(|gap| gap.wait = gap.wait.or(step.gap.wait));
            }
            (Moment::Setting, _) => {}
            _ => self.latest = Some(moment),
        }
        if let (Moment::Work(_) | Moment::Refresh, Some((previous, gap))) = (moment, previous) {
            let keep = |pauses: &mut BTreeMap<Moment, Duration>| {
                let longest = pauses.entry(moment).or_default();
                *longest = gap.pause.max(*longest);
            };
            keep(&mut self.before);
            if previous == Moment::Setting {
                keep(&mut self.lead);
            }
        }
    }

    pub fn forget_refresh(&mut self) {
        self.after.remove(&Moment::Refresh);
        self.before.remove(&Moment::Refresh);
        self.lead.remove(&Moment::Refresh);
    }
}

/// Waits are compared only if the trace has any, since a capture may lack the BUSY channel.
pub fn compare(panel: &Panel, has_waits: bool, traced: &Timing, own: &Timing) -> Vec<Difference> {
    let mut found = Vec::new();
    if let (Some(theirs), Some(ours)) = (traced.pulse, own.pulse) {
        found.extend(pulse(panel, theirs.low, ours.low));
        let before = shorter(Subject::PauseBefore(Moment::Reset), theirs.high, ours.high);
        // It lets the supply come up, for which GxEPD2 and the SSD1680 allow the same time.
        found.extend(before.map(|difference| difference.note_if(ours.high >= RESET_PAUSE)));
    }
    for (&moment, theirs) in &traced.after {
        let Some(ours) = own.after.get(&moment) else { continue };
        if let (Some(theirs), Some(ours)) = (traced.lead.get(&moment), own.before.get(&moment)) {
            found.extend(shorter(Subject::PauseBefore(moment), *theirs, *ours));
        }
        let role =
            if let Moment::Work(opcode) = moment { panel.controller.role(opcode) } else { None };
        let gaps = Gaps { moment, role, traced: *theirs, own: *ours };
        found.extend(gaps.wait().filter(|_| has_waits));
        found.extend(gaps.pause());
    }
    found
}

fn pulse(panel: &Panel, traced: Duration, own: Duration) -> Option<Difference> {
    let shortest = SHORTEST_PULSE.max(least_time(panel, "reset_low"));
    let is_harmless = match () {
        // The trace does not time this pulse. A printed log times none.
        () if traced.is_zero() => return None,
        () if own <= traced / 2 => own >= shortest && own >= traced / 10,
        () if traced <= own / 2 => own <= LONGEST_SAFE_PULSE,
        () => return None,
    };
    let difference = Difference::new(Subject::ResetPulse, Value::Low(traced), Value::Low(own));
    Some(difference.note_if(is_harmless))
}

/// A pause of half the trace's or less.
fn shorter(subject: Subject, traced: Duration, own: Duration) -> Option<Difference> {
    (own <= traced / 2 && traced - own >= NOISE)
        .then(|| Difference::new(subject, Value::Pause(traced), Value::Pause(own)))
}

/// What both sides do after one moment.
struct Gaps {
    moment: Moment,
    role: Option<Role>,
    traced: Gap,
    own: Gap,
}

impl Gaps {
    fn follows_reset(&self) -> bool {
        self.moment == Moment::Reset || self.role == Some(Role::SoftReset)
    }

    fn wait(&self) -> Option<Difference> {
        let is_harmless = match (self.traced.wait, self.own.wait) {
            (theirs, ours) if theirs == ours => return None,
            // Nothing has made the chip busy.
            _ if matches!(self.moment, Moment::Setting | Moment::Pixels) => true,
            (Some(_), _) => false,
            // On some chips BUSY stays low once the supplies are off, so that a wait times out.
            (None, _) if self.role == Some(Role::PowerOff) => false,
            (None, _) => {
                self.follows_reset()
                    || self.moment == Moment::Refresh
                    || !self.traced.pause.is_zero()
            }
        };
        let [theirs, ours] = [self.traced.wait, self.own.wait].map(Value::Wait);
        Some(Difference::new(Subject::WaitAfter(self.moment), theirs, ours).note_if(is_harmless))
    }

    fn pause(&self) -> Option<Difference> {
        let (Self { traced, own, .. }, subject) = (self, Subject::PauseAfter(self.moment));
        let in_all = shorter(subject, traced.pause, own.pause);
        let once_idle = shorter(subject, traced.pause_after_wait, own.pause_after_wait)
            .map(|difference| difference.in_part(Part::OnceBusyEnds));
        match self.moment {
            _ if self.follows_reset() => {
                let is_enough = own.wait.is_some() && own.pause >= RESET_PAUSE;
                in_all.map(|difference| difference.note_if(is_enough))
            }
            // A host pauses here to draw its picture, or to let other tasks run.
            Moment::Setting | Moment::Pixels => in_all.map(|difference| difference.note_if(true)),
            // The trace's pause stands in for the wait.
            _ if traced.wait.is_none() && own.wait.is_some() => None,
            // A pause before the wait is for a late BUSY, and the driver sees BUSY assert instead.
            // One after it may be the application's own.
            Moment::Refresh => once_idle.map(|difference| difference.note_if(true)),
            _ => once_idle.or(in_all),
        }
    }
}

//! Nothing is sent to a chip that cannot listen, and no wait or reset is too short.

use std::time::Duration;

use super::chip::{Chip, Pending, RatedTime, Wakefulness, Work};
use super::context::Walk;
use crate::diagnostic::{Rule, Severity};
use crate::model::{BusyState, ModeKind, Quantity, Rating, Role, SOFT_RESET_TIME, Step, Wait};

/// Near the shortest power-off that GxEPD2 records for real glass.
const POWER_OFF_TIME: Duration = Duration::from_millis(20);

pub fn pass<'a>(step: &'a Step, chip: &mut Chip<'a>, time: Duration) {
    let busy = chip.busy.as_mut().map(|(pending, _)| pending);
    for pending in busy.into_iter().chain(&mut chip.settling) {
        pending.elapsed += time;
        pending.delay = Some(step);
    }
}

impl<'a> Walk<'a, '_, '_> {
    /// How long the mode's own refresh is rated to take.
    pub(super) fn rated_refresh(&self) -> Option<RatedTime> {
        let of_any_full =
            || self.panel.rating("full_refresh").filter(|_| self.mode.kind == ModeKind::Full);
        let rating =
            self.panel.rating(&format!("{}_refresh", self.mode.name)).or_else(of_any_full)?;
        let longest = rating.most().or(rating.min)?.duration()?;
        let typical = rating.typical.and_then(Quantity::duration).unwrap_or(longest);
        self.is_updating.then_some(RatedTime { typical, longest })
    }

    pub(super) fn reset(
        &mut self,
        step: &'a Step,
        chip: &mut Chip<'a>,
        low: Duration,
        settle: Duration,
        release: bool,
    ) {
        if matches!(chip.busy, Some((_, Work::Refresh(_)))) {
            self.is_idle(step, chip, "the reset");
        }
        let (message, help) =
            (format!("reset is low for only {}", Quantity::from(low)), "raise `low`");
        if let Some((rating, least)) = self.unmet("reset_low", low) {
            let error =
                Rule::ShortReset.at(step.span, message).help(format!("{help} to {least} or more"));
            self.findings.at(step, error.related(rating.span, "rated here"));
        } else if low.is_zero() && release {
            self.findings.at(step, Rule::ShortReset.at(step.span, message).help(help));
        }

        self.reset_registers(step, chip);
        chip.busy = None;
        chip.settling = release.then_some(Pending { elapsed: settle, ..Pending::new(step) });
        chip.wakefulness =
            if release { Wakefulness::Awake } else { Wakefulness::HeldInReset(step) };
    }

    /// A rating and its least value, if this time falls short of it.
    fn unmet(&self, rating: &str, time: Duration) -> Option<(&'a Rating, Quantity)> {
        let rating = self.panel.rating(rating)?;
        rating.least().filter(|least| Quantity::from(time) < *least).map(|least| (rating, least))
    }

    pub(super) fn wait(&mut self, step: &'a Step, chip: &mut Chip<'a>, wait: &Wait) {
        self.is_awake(step, chip, "a wait for BUSY");
        if self.controller.family.busy_is_high() {
            // An SSD16xx shows BUSY while it starts up. A UC81xx only ignores commands.
            chip.settling = None;
        }
        // Seeing BUSY assert ends nothing, but some chips rest at that level once the supplies are off.
        if wait.until == BusyState::Busy {
            if let Some((pending, work)) = &mut chip.busy
                && self.panel.role_of(pending.origin) == Some(Role::PowerOff)
            {
                *work = Work::PoweringOff;
            }
            return;
        }
        let Some((pending, Work::Refresh(rated))) = chip.busy.take() else { return };
        if chip.sleeps_when_idle {
            self.deep_sleep(pending.origin, chip, None);
        }
        let Some(rated) = rated else { return };
        let (what, given, needed) = if pending.elapsed + wait.timeout < rated.longest {
            ("this wait gives up after", wait.timeout, rated.longest)
        } else if pending.elapsed + wait.pause < rated.typical {
            ("with no BUSY line, this wait pauses for only", wait.pause, rated.typical)
        } else {
            return;
        };
        let (given, needed) = (Quantity::from(given), Quantity::from(needed));
        let message = format!("{what} {given}, and the refresh is rated at {needed}");
        let help = format!("allow well over {needed}: cold glass is slower");
        self.findings.at(step, Rule::ShortWait.at(step.span, message).help(help));
    }

    /// Checks that the chip will take a command now.
    pub(super) fn can_listen(&mut self, step: &'a Step, chip: &mut Chip<'a>, opcode: u8) {
        let what = self.name(opcode);
        self.is_awake(step, chip, &what);
        let role = self.controller.role(opcode);
        // Drivers ask for the refresh that their data stop has just started.
        chip.busy.take_if(|(_, work)| *work == Work::EarlyRefresh && role == Some(Role::Refresh));
        if !matches!(role, Some(Role::Status | Role::Nop)) {
            self.is_idle(step, chip, &what);
        }
        if let Some(Pending { origin: reset, elapsed, .. }) = chip.settling.take()
            && let Some((rating, least)) = self.unmet("reset_settle", elapsed)
        {
            let message = format!(
                "the first command comes only {} after this reset",
                Quantity::from(elapsed)
            );
            let error = Rule::ShortReset.at(reset.span, message).related(rating.span, "rated here");
            self.findings.at(reset, error.help(format!("raise `settle` to {least} or more")));
        }
    }

    /// Goes on as if the chip were awake, so that one slip is one error.
    fn is_awake(&mut self, step: &'a Step, chip: &mut Chip<'a>, what: &str) {
        let error = |state: &str| {
            Rule::WhileAsleep.at(step.span, format!("{what} comes while the chip is {state}"))
        };
        let here = (step, "this comes too late");
        match chip.wakefulness {
            Wakefulness::Awake => {}
            Wakefulness::StillAsleep => {
                let error = error("still in the last update's deep sleep");
                self.findings.at(
                    step,
                    error.help("start `init` with a `reset` step: nothing else wakes it"),
                );
                chip.wakefulness = Wakefulness::Awake;
            }
            Wakefulness::Asleep(cause) => {
                let error =
                    error("in deep sleep").help("remove it, or move it before the deep sleep");
                self.findings.between(here, (cause, "the chip sleeps from here"), error);
                if self.is_updating || !self.mode.sleep.iter().any(|last| last.span == cause.span) {
                    chip.wakefulness = Wakefulness::Awake;
                }
            }
            Wakefulness::HeldInReset(cause) => {
                let error = error("held in reset").help("remove `release = false`");
                self.findings.between(here, (cause, "reset stays low from here"), error);
                chip.wakefulness = Wakefulness::Awake;
            }
        }
    }

    pub(super) fn is_idle(&mut self, step: &'a Step, chip: &mut Chip<'a>, what: &str) {
        let Some((Pending { origin: cause, elapsed, delay }, work)) = chip.busy.take() else {
            return;
        };
        let may_be_over = match work {
            Work::SoftReset if elapsed >= SOFT_RESET_TIME => return,
            Work::Refresh(rated) => rated.is_some_and(|rated| elapsed >= rated.longest),
            Work::PoweringOff if elapsed >= POWER_OFF_TIME => return,
            Work::EarlyRefresh | Work::PoweringOff => false,
            Work::SoftReset | Work::Other => elapsed >= SOFT_RESET_TIME,
        };
        // A waiver on the delay goes when the delay does, and covers nothing worse.
        if may_be_over && delay.is_some_and(|delay| self.findings.waives(delay, Rule::WhileBusy)) {
            return;
        }
        let message = match may_be_over {
            true => format!("{what} follows only a fixed delay, so the chip may still be busy"),
            false => format!("{what} comes while the chip is busy"),
        };
        let mut diagnostic = Rule::WhileBusy.at(step.span, message);
        if matches!(work, Work::EarlyRefresh | Work::PoweringOff) {
            diagnostic = diagnostic.strict();
        } else if may_be_over {
            diagnostic.severity = Severity::Warning;
        }
        let diagnostic = diagnostic.help(match work {
            Work::PoweringOff => {
                "a wait for BUSY to assert ends at once, so add a `delay` of 20 ms or more"
            }
            _ => "put a step such as `{ wait = \"30 s\" }` between them",
        });
        self.findings.between(
            (step, "this does not wait for it"),
            (cause, "BUSY asserts here"),
            diagnostic,
        );
    }
}

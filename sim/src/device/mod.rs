//! A panel as its wires see it: power, reset, sleep and BUSY on a virtual clock.
//!
//! `commands` decodes the bus, `ssd` and `uc` hold what the two families do, and `refresh` hands
//! the outcome to the glass.

mod chip;
mod commands;
mod reads;
mod refresh;
mod ssd;
mod ssd_addressing;
mod uc;
mod uc_addressing;

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use inkspec_codegen::model::{Family, Panel};

use self::chip::Chip;
use self::commands::OpenCommand;
use crate::history::{History, Refresh};
use crate::misuse::MisuseLog;
use crate::ram::Ram;
use crate::{Handover, Misuse, MisuseKind, Picture};

/// How long a UC81xx takes to start after a reset, from the UC8179c datasheet.
const START_UP: Duration = Duration::from_millis(1);

/// The ways in which one real panel differs from the next.
pub(crate) struct Settings {
    pub handover: Option<Handover>,
    pub busy_lag: Duration,
    pub temperature: i8,
    pub replies: BTreeMap<u8, Vec<u8>>,
}

/// Work that keeps BUSY asserted.
#[derive(Default)]
struct Job {
    /// What it is, as in "during a refresh".
    name: String,
    asserts_at: Duration,
    ends_at: Duration,
    /// The glass afterwards, if it is a refresh.
    picture: Option<Picture>,
    /// Commands are dropped meanwhile.
    deaf: bool,
    /// It is the start after a reset. Unless the chip is deaf then, commands are no misuse.
    is_start_up: bool,
    /// It is a refresh that started without being asked for.
    automatic: bool,
    stops_supplies: bool,
    then_sleeps: bool,
}

impl Job {
    fn named(name: impl Into<String>) -> Self {
        Self { name: name.into(), ..Self::default() }
    }
}

pub(crate) struct Device {
    pub panel: Arc<Panel>,
    pub settings: Settings,
    pub log: MisuseLog,
    pub picture: Picture,
    pub now: Duration,
    pub awake: Duration,
    pub refreshes: u64,
    pub supplies_on: bool,
    pub asleep: bool,
    /// A bit for each chip whose select line is low. With one line, that is both.
    pub selected_by_line: u8,
    /// The refreshes so far, if they are being kept.
    pub history: Option<Vec<Refresh>>,
    has_power: bool,
    in_reset: bool,
    slept_with_supplies_on: bool,
    chips: Vec<Chip>,
    /// A bit for each chip that a command has told to listen.
    selected_by_command: u8,
    job: Option<Job>,
    open: Option<OpenCommand>,
}

impl Device {
    pub fn new(panel: Arc<Panel>) -> Self {
        Self {
            settings: Settings {
                handover: None,
                busy_lag: Duration::ZERO,
                temperature: 25,
                replies: BTreeMap::new(),
            },
            log: MisuseLog::default(),
            picture: Picture::white(panel.width, panel.height),
            now: Duration::ZERO,
            awake: Duration::ZERO,
            refreshes: 0,
            supplies_on: false,
            asleep: false,
            selected_by_line: 0b11,
            has_power: true,
            in_reset: false,
            slept_with_supplies_on: false,
            chips: (0..panel.chips.len().max(1)).map(|index| Chip::new(&panel, index)).collect(),
            selected_by_command: u8::MAX,
            job: None,
            open: None,
            history: None,
            panel,
        }
    }

    pub fn family(&self) -> Family {
        self.panel.controller.family
    }

    /// Moves the clock on to `time`.
    pub fn advance_to(&mut self, time: Duration) {
        if let Some(job) = self.job.take_if(|job| job.ends_at <= time) {
            self.pass_time_until(job.ends_at);
            self.complete(job);
        }
        self.pass_time_until(time);
    }

    pub fn advance(&mut self, time: Duration) {
        self.advance_to(self.now.saturating_add(time));
    }

    /// Moves the clock on to the end of any work in hand.
    pub fn wait_for_job(&mut self) {
        self.advance_to(self.works_until().unwrap_or(self.now));
    }

    /// When the work in hand ends, whether or not BUSY shows it yet.
    pub fn works_until(&self) -> Option<Duration> {
        self.job.as_ref().map(|job| job.ends_at)
    }

    pub fn shows_busy(&self) -> bool {
        self.next_shows_busy(true) == Some(self.now)
    }

    /// The first time from now on at which BUSY shows busy, or idle.
    pub fn next_shows_busy(&self, busy: bool) -> Option<Duration> {
        let is_ssd = self.family() == Family::Ssd16xx;
        let steady = match &self.job {
            Some(job) if busy => return Some(job.asserts_at.max(self.now)),
            Some(job) if job.asserts_at <= self.now => return Some(job.ends_at),
            // A chip that is not running leaves the line low.
            _ if !self.has_power || self.in_reset => !is_ssd,
            _ => self.asleep && is_ssd,
        };
        (steady == busy).then_some(self.now)
    }

    pub fn set_reset(&mut self, high: bool) {
        if self.in_reset != high {
            return;
        }
        self.in_reset = !high;
        if !high {
            return self.stop("a reset");
        }
        let is_ssd = self.family() == Family::Ssd16xx;
        for chip in &mut self.chips {
            if is_ssd && !self.asleep {
                chip.reset_but_remember();
            } else {
                chip.reset();
            }
            if !is_ssd {
                chip.rams.iter_mut().for_each(Ram::mark_unknown);
            }
        }
        (self.asleep, self.selected_by_command) = (false, u8::MAX);
        if !is_ssd && self.has_power {
            let (asserts_at, ends_at) = (self.now, self.now.saturating_add(START_UP));
            let name = "the first millisecond after a reset".into();
            let deaf = self.panel.controller.deaf_after_reset;
            self.job =
                Some(Job { name, asserts_at, ends_at, deaf, is_start_up: true, ..Job::default() });
        }
    }

    /// How much longer the chip ignores commands because it has just been reset.
    pub fn dead_time(&self) -> Option<Duration> {
        let job = self.job.as_ref().filter(|job| job.is_start_up && job.deaf)?;
        Some(job.ends_at.saturating_sub(self.now))
    }

    /// Ends that time, on evidence that the real chip was listening.
    pub fn end_dead_time(&mut self) {
        self.job.take_if(|job| job.is_start_up);
    }

    pub fn set_power(&mut self, on: bool) {
        if self.has_power && !on {
            self.stop("a loss of power");
            for chip in &mut self.chips {
                chip.reset();
                chip.lose_ram();
            }
            (self.asleep, self.selected_by_command) = (false, u8::MAX);
        }
        self.has_power = on;
    }

    /// The misuse so far, and what would be wrong with ending here.
    pub fn final_misuse(&self) -> Vec<Misuse> {
        let mut log = self.log.clone();
        if let Some(open) = &self.open {
            open.check_length(&mut log);
        }
        if self.supplies_on && !self.job.as_ref().is_some_and(|job| job.stops_supplies) {
            let message = "the high-voltage supplies are still on at the end";
            log.report(MisuseKind::SuppliesLeftOn, message);
        }
        log.found
    }

    pub fn take_history(&mut self) -> History {
        let refreshes = self.history.take().unwrap_or_default();
        History {
            omitted: self.refreshes - refreshes.len() as u64,
            refreshes,
            supplies_on: self.supplies_on,
            asleep: self.asleep,
            slept_with_supplies_on: self.slept_with_supplies_on,
            last_registers: self.chips.iter().map(|chip| chip.registers.all()).collect(),
            misuse: self.final_misuse(),
            doubts: self.log.doubts.clone(),
        }
    }

    /// Starts work that takes `time`. What is in hand, which is never a refresh, ends first.
    fn start(&mut self, time: Duration, job: Job) {
        self.end_job_early();
        let asserts_at = self.now.saturating_add(self.settings.busy_lag);
        self.job = Some(Job { asserts_at, ends_at: asserts_at.saturating_add(time), ..job });
    }

    /// Ends the work in hand at once.
    fn end_job_early(&mut self) {
        if let Some(job) = self.job.take() {
            self.complete(job);
        }
    }

    fn complete(&mut self, job: Job) {
        if let Some(picture) = job.picture {
            self.picture = picture;
        }
        self.supplies_on &= !job.stops_supplies;
        if job.then_sleeps {
            self.fall_asleep(false);
        }
    }

    fn fall_asleep(&mut self, keeps_ram: bool) {
        self.end_job_early();
        self.slept_with_supplies_on = self.supplies_on;
        if self.supplies_on && self.panel.controller.power_off_before_sleep {
            let message = "deep sleep begins with the high-voltage supplies on";
            self.log.report(MisuseKind::SuppliesLeftOn, message);
        }
        (self.asleep, self.supplies_on) = (true, false);
        if !keeps_ram {
            self.chips.iter_mut().for_each(Chip::lose_ram);
        }
    }

    /// Drops whatever the chip is doing.
    fn stop(&mut self, cause: &str) {
        self.end_command();
        if let Some(goal) = self.job.take().and_then(|job| job.picture) {
            self.picture.stop_short_of(&goal);
            self.log
                .report(MisuseKind::InterruptedRefresh, format!("{cause} cuts a refresh short"));
        }
        self.supplies_on = false;
    }

    fn pass_time_until(&mut self, time: Duration) {
        if self.has_power && !self.asleep {
            self.awake = self.awake.saturating_add(time.saturating_sub(self.now));
        }
        self.now = self.now.max(time);
    }
}
